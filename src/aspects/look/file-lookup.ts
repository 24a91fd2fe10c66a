import { contentHash } from '../../base/hash.js';
import { clip } from '../../base/text.js';
import { type FileLookup, MISSING } from '../../look/drawn-pair.js';
import { nameOf } from '../assets/home.js';
import type { Recording } from './recording.js';

export function lookupIn({ base, files }: Recording): FileLookup {
  return (url) => {
    if (!/^https?:/.test(url))
      return { name: clip(url, 40), content: url.startsWith('data:') ? `image ${contentHash(url).slice(0, 8)}` : '' };
    const { hash: fragment } = new URL(url);
    const name = nameOf(new URL(url), new URL(base));
    const file = files[name];
    return { name, content: (file ? ('hash' in file ? `image ${file.hash.slice(0, 8)}` : MISSING) : '') + fragment };
  };
}
