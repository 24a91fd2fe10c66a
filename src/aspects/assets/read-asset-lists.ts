// Reads the files that count for a page from its stored records.

import type { Pair } from '../../base/sides.js';
import { bothSides, SIDES } from '../../base/sides.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { RECORDING } from '../../replay/recording.js';
import type { ContentRecord } from '../../site/fetched-page.js';
import { EMPTY_ALLOWLIST } from '../../subresources/allowlist.js';
import type { AssetList } from './asset-list.js';
import { ASSET_LIST, filterByAllowlist } from './asset-list.js';
import { addBrowserLoadedFiles, listRecordingHashes } from './browser-loaded-files.js';
import type { FileCache } from './file-cache.js';
import { matchRevisions } from './older-lists.js';

/** Throws a `PageError` if a record is gone or damaged. */
export function readAssetLists(pages: Pair<ContentRecord>, comparison: Comparison, cache: FileCache): Pair<AssetList> {
  const allowlist = comparison.assets ?? EMPTY_ALLOWLIST;
  const readBody = (hash = ''): Uint8Array => cache.load({ hash, type: '' }).body;
  const stored = bothSides((side) => ASSET_LIST.decode(readBody(pages[side].gathered?.assets)));
  const areListed = SIDES.every((side) => stored[side].listed);
  const named = matchRevisions(bothSides((side) => filterByAllowlist(stored[side], allowlist, areListed)));
  const recordings = bothSides((side) =>
    listRecordingHashes(pages[side], comparison).map((hash) => RECORDING.decode(readBody(hash))),
  );
  return addBrowserLoadedFiles(named, recordings, allowlist, cache);
}
