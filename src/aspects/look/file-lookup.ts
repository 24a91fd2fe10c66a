import { contentHash } from '../../base/hash.js';
import { clip } from '../../base/text.js';
import type { Recording } from '../../replay/recording.js';
import { nameOf } from '../../subresources/url-resolver.js';
import { type FileLookup, MISSING } from './aligned-pages.js';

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
