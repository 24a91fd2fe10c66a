// The `assets` aspect: compares the stylesheets, scripts, images and fonts that pages load.
import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import { findRecord, loadContent } from '../../snapshot/stored-records.js';
import { EMPTY_ALLOWLIST, readAllowlist } from '../../subresources/allowlist.js';
import type { Aspect, StoredFileList } from '../aspect.js';
import { ASSET_LIST, type AssetList, allLinks, filterByAllowlist, isPresent } from './asset-list.js';
import { compareWithAssets } from './compare-assets.js';
import { FileCache } from './file-cache.js';
import { AssetGatherer } from './gatherer.js';
import { assetGroups, lostFileGroups } from './groups.js';
import { adviseOnRebuild, renamesFile } from './rebuild-advice.js';
import { renameInPage } from './renames/apply-renames.js';
import { offerAssetRules } from './rule-offers.js';
import { describeSkippedFiles } from './skipped-files.js';

export const assets: Aspect = {
  covers: 'stylesheets, scripts and images',

  settings: (input) => ({ assets: readAllowlist(input) }),

  gatherer: (gathering) => new AssetGatherer(gathering, gathering.config.comparison.assets ?? EMPTY_ALLOWLIST),

  comparer(inner, { rules, headers, assets: allowlist = EMPTY_ALLOWLIST }, store) {
    const cache = new FileCache((record) => loadContent(store, record));
    return (path, pages, options) => {
      const stored = bothSides((side) =>
        ASSET_LIST.decode(cache.load({ hash: pages[side].gathered?.assets ?? '', type: '' }).body),
      );
      const areListed = SIDES.every((side) => stored[side].listed);
      const loads = bothSides((side) => filterByAllowlist(stored[side], allowlist, areListed));
      return compareWithAssets({ path, pages, loads, rules, cache, options, headers }, inner);
    };
  },

  groupers: [lostFileGroups, assetGroups],
  advise: adviseOnRebuild,
  absorbs: renamesFile,
  offerRules: offerAssetRules,
  asCompared: (after, { renames }) => renameInPage(after, renames),

  listFiles(hash, store) {
    const loads = findRecord(store, ASSET_LIST, hash);
    if (!loads) return undefined;
    const files = allLinks(loads).flatMap((link): StoredFileList['files'] => {
      const file = loads.files[link.name];
      if (!isPresent(file)) return file ? [{ link, links: [] }] : [];
      return [{ link, content: { hash: file.hash, type: file.type }, links: file.links ?? [] }];
    });
    return { links: loads.links, files };
  },

  leftOut(gathered, { assets: allowlist = EMPTY_ALLOWLIST }, store) {
    const read = (hash: string): AssetList | undefined => findRecord(store, ASSET_LIST, hash);
    function* readable(): Iterable<Pair<AssetList>> {
      for (const hashes of gathered) {
        const before = read(hashes.before);
        const after = hashes.after === hashes.before ? before : read(hashes.after);
        if (before && after) yield { before, after };
      }
    }
    return describeSkippedFiles(readable(), allowlist);
  },
};
