// Reads the files that count for a page from its stored records.

import type { Pair } from '../../base/sides.js';
import { bothSides, SIDES } from '../../base/sides.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { withoutOtherHosts } from '../../replay/apply-and-report-blocked-hosts.js';
import { reconcileRecordings } from '../../replay/reconcile-old-recordings.js';
import { RECORDING, type Recording } from '../../replay/recording-format.js';
import type { ContentRecord } from '../../site/page-and-failure-types.js';
import { EMPTY_ALLOWLIST } from '../../subresources/host-allowlist-and-excludes.js';
import { addBrowserLoadedFiles, listRecordingHashes } from './add-browser-loaded-files.js';
import type { AssetList } from './asset-list-format.js';
import { ASSET_LIST, filterByAllowlist } from './asset-list-format.js';
import type { FileCache } from './file-analysis-cache.js';
import { matchRevisions } from './reconcile-old-asset-lists.js';
import { matchWokenPages } from './reconcile-woken-pages.js';

/** Without `assets`, only what a browser loaded is listed. Throws a `PageError` if a record is gone or damaged. */
export function readAssetLists(pages: Pair<ContentRecord>, comparison: Comparison, cache: FileCache): Pair<AssetList> {
  const allowlist = comparison.assets ?? EMPTY_ALLOWLIST;
  const readBody = (hash = ''): Uint8Array => cache.load({ hash, type: '' }).body;
  const stored = bothSides(
    (side): AssetList =>
      comparison.also?.includes('assets')
        ? ASSET_LIST.decode(readBody(pages[side].gathered?.assets))
        : { links: [], files: {} },
  );
  const areListed = SIDES.every((side) => stored[side].listed);
  const hashes = bothSides((side) => listRecordingHashes(pages[side], comparison));
  const readRecording = (hash: string): Recording => RECORDING.decode(readBody(hash));
  const areRendered = comparison.isRendered && SIDES.every((side) => hashes[side].length > 0);
  const lists = areRendered
    ? matchWokenPages(
        stored,
        bothSides((side) => readRecording(hashes[side][0])),
        cache,
      )
    : stored;
  const named = matchRevisions(bothSides((side) => filterByAllowlist(lists[side], allowlist, areListed)));
  const pairs = hashes.before
    .slice(0, hashes.after.length)
    .map((_, index) => reconcileRecordings(bothSides((side) => readRecording(hashes[side][index]))));
  const recordings = bothSides((side) => pairs.map((pair) => withoutOtherHosts(pair[side], allowlist)));
  return addBrowserLoadedFiles(named, recordings, allowlist, cache);
}
