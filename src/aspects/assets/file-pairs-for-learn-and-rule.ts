// Shows `learn` and `rule` the files of a page, paired and read as they are for comparing.

import { bothSides, type Pair } from '../../base/sides.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { type ContentStore, loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import type { PairedFile, PairFiles } from '../aspect.js';
import { prepareTexts } from './apply-rules-to-files.js';
import type { PresentFile } from './asset-list-format.js';
import { PageAssets } from './collect-rename-evidence.js';
import { diffAssetFile } from './diffs/diff-file-by-type.js';
import { FileCache } from './file-analysis-cache.js';
import { readAssetLists } from './read-stored-asset-lists.js';

export function createAssetPairer(comparison: Comparison, store: ContentStore): PairFiles {
  const cache = new FileCache((record) => loadContent(store, record));
  return (path, pages) => {
    const assets = new PageAssets(pages, readAssetLists(pages, comparison, cache), cache);
    return assets.pairs.map((pair): PairedFile => {
      const names = bothSides((side) => pair[side]?.name);
      const { before, after } = bothSides((side) => assets.getFile(side, pair[side]));
      if (!before || !after) return { names, diff: () => [] };
      const links = pair as Pair<AssetLink>;
      const files: Pair<PresentFile> = { before, after };
      const { role } = links.before.role === 'script' ? links.before : links.after;
      const load = (side: keyof typeof files) => cache.load(files[side]);
      const isText = cache.isText(role, before) && cache.isText(role, after);
      return {
        names,
        texts: isText ? prepareTexts(path, links, files, load) : undefined,
        diff: (texts) => diffAssetFile(role, bothSides(load), () => texts),
      };
    });
  };
}
