// Looks up a URL from a drawn page in the page's recording, so that files are compared by content.

import { contentHash } from '../../base/hash.js';
import { clip } from '../../base/text-helpers.js';
import { findRecordedFile } from '../../replay/find-recorded-file.js';
import type { Recording } from '../../replay/recording-format.js';
import { toResourceName } from '../../subresources/resolve-and-fetch-asset-urls.js';
import { type FileLookup, MISSING } from './aligned-pages.js';

export function createFileLookup({ base, files }: Recording): FileLookup {
  return (url) => {
    if (!/^https?:/.test(url))
      return { name: clip(url, 40), content: url.startsWith('data:') ? `image ${contentHash(url).slice(0, 8)}` : '' };
    const { hash: fragment } = new URL(url);
    const name = toResourceName(new URL(url), new URL(base));
    const file = findRecordedFile(files, name);
    return { name, content: (file ? ('hash' in file ? `image ${file.hash.slice(0, 8)}` : MISSING) : '') + fragment };
  };
}
