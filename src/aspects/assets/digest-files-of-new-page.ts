import type { Comparison } from '../../compare/compare-pages.js';
import { fingerprint } from '../../compare/locate-change.js';
import { type ContentStore, loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import type { DigestPage } from '../aspect.js';
import { digestFiles } from './add-new-file-digests-to-changes.js';
import { FileRules } from './apply-rules-to-files.js';
import { isAnswering } from './diff-feed-form-media-statuses.js';
import { FileCache } from './file-analysis-cache.js';
import { readAssetLists } from './read-stored-asset-lists.js';

/** Digests the files that a page loads, and whether its feeds, form targets and media answer. */
export function createFileDigester(comparison: Comparison, store: ContentStore): DigestPage {
  const cache = new FileCache((record) => loadContent(store, record));
  return (path, page, options) => {
    const pages = { before: page, after: page };
    const { links, files, targets = [] } = readAssetLists(pages, comparison, cache).after;
    const rules = new FileRules(path, pages, comparison.rules, options);
    const answers = targets.map(({ answer }) => !answer || isAnswering(answer));
    return fingerprint(digestFiles(links, { files, cache, rules }), answers);
  };
}
