// The `assets` aspect: compares the stylesheets, scripts, images and fonts that pages load.

import type { Pair } from '../../base/sides.js';
import { findRecord, loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import { EMPTY_ALLOWLIST, readAllowlist } from '../../subresources/host-allowlist-and-excludes.js';
import type { Aspect, StoredFileList } from '../aspect.js';
import { listBrowserLoadedNames } from './add-browser-loaded-files.js';
import { adviseOnRebuild, renamesFile } from './advise-on-hashed-names.js';
import { ASSET_LIST, type AssetList, allLinks, isPresent } from './asset-list-format.js';
import { compareWithAssets } from './compare-page-with-assets.js';
import { createFileDigester } from './digest-files-of-new-page.js';
import { FileCache } from './file-analysis-cache.js';
import { createAssetPairer } from './file-pairs-for-learn-and-rule.js';
import { AssetGatherer } from './gatherer.js';
import { assetGroups, lostFileGroups, lostTargetGroups } from './groups.js';
import { readAssetLists } from './read-stored-asset-lists.js';
import { renameInPage } from './renames/restore-old-generated-names.js';
import { groupUnmatchedStyleEdits } from './styles/group-style-edits.js';
import { offerAssetRules } from './suggest-rules-for-asset-change.js';
import { describeSkippedFiles } from './warn-of-uncompared-files.js';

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

  digester: createFileDigester,

  groupers: [lostFileGroups, lostTargetGroups, groupUnmatchedStyleEdits, assetGroups],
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
