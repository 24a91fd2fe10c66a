// The `assets` aspect: compares the stylesheets, scripts, images and fonts that pages load.

import type { Pair } from '../../base/sides.js';
import { findRecord, loadContent } from '../../snapshot/stored-records.js';
import { EMPTY_ALLOWLIST, readAllowlist } from '../../subresources/allowlist.js';
import type { Aspect, StoredFileList } from '../aspect.js';
import { ASSET_LIST, type AssetList, allLinks, isPresent } from './asset-list.js';
import { listBrowserLoadedNames } from './browser-loaded-files.js';
import { compareWithAssets } from './compare-assets.js';
import { FileCache } from './file-cache.js';
import { AssetGatherer } from './gatherer.js';
import { assetGroups, lostFileGroups, lostTargetGroups } from './groups.js';
import { createAssetPairer } from './paired-files.js';
import { readAssetLists } from './read-asset-lists.js';
import { adviseOnRebuild, renamesFile } from './rebuild-advice.js';
import { renameInPage } from './renames/apply-renames.js';
import { offerAssetRules } from './rule-offers.js';
import { FileRules } from './sanitize-files.js';
import { describeSkippedFiles } from './skipped-files.js';
import { digestFiles } from './tie-to-content.js';

export const assets: Aspect = {
  covers: 'stylesheets, scripts and images',

  settings: (input) => ({ assets: readAllowlist(input) }),

  gatherer: (gathering) => new AssetGatherer(gathering, gathering.config.comparison.assets ?? EMPTY_ALLOWLIST),

  comparer(inner, comparison, store) {
    const { rules, headers } = comparison;
    const cache = new FileCache((record) => loadContent(store, record));
    return (path, pages, options) => {
      const loads = readAssetLists(pages, comparison, cache);
      return compareWithAssets({ path, pages, loads, rules, cache, options, headers }, inner);
    };
  },

  digester(comparison, store) {
    const cache = new FileCache((record) => loadContent(store, record));
    return (path, page, options) => {
      const pages = { before: page, after: page };
      const { after } = readAssetLists(pages, comparison, cache);
      const rules = new FileRules(path, pages, comparison.rules, options);
      return digestFiles(after.links, { files: after.files, cache, rules });
    };
  },

  groupers: [lostFileGroups, lostTargetGroups, assetGroups],
  advise: adviseOnRebuild,
  absorbs: renamesFile,
  filePairer: createAssetPairer,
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

  leftOut(gathered, comparison, store, pages) {
    const read = (hash: string): AssetList | undefined => findRecord(store, ASSET_LIST, hash);
    function* readable(): Iterable<Pair<AssetList>> {
      for (const hashes of gathered) {
        const before = read(hashes.before);
        const after = hashes.after === hashes.before ? before : read(hashes.after);
        if (before && after) yield { before, after };
      }
    }
    return describeSkippedFiles(
      readable(),
      comparison.assets ?? EMPTY_ALLOWLIST,
      listBrowserLoadedNames(pages, comparison, store),
      store,
    );
  },
};
