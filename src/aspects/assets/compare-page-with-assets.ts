import { bothSides, type Pair } from '../../base/sides.js';
import type { Change } from '../../compare/change.js';
import type { ComparePagesOptions, PageDifference } from '../../compare/compare-pages.js';
import { diffLines } from '../../compare/line-diff.js';
import { collectChanges } from '../../compare/merge-edits-into-changes.js';
import { detectContentKinds } from '../../compare/sanitize-page-pair.js';
import type { Rules } from '../../sanitize/rule-types.js';
import type { Content } from '../../site/page-and-failure-types.js';
import type { HeaderChoice } from '../responses/normalize-headers.js';
import { tieToNewFiles } from './add-new-file-digests-to-changes.js';
import { FileRules } from './apply-rules-to-files.js';
import type { AssetList } from './asset-list-format.js';
import { PageAssets } from './collect-rename-evidence.js';
import { diffAssets } from './diff-files-of-page.js';
import { diffInlineCode } from './diffs/diff-inline-scripts-and-styles.js';
import { diffJson } from './diffs/diff-json.js';
import type { FileCache } from './file-analysis-cache.js';
import { findRenameCandidates } from './renames/find-rename-candidates.js';
import { extractWords, type Renames, renameInPage, selectUsedRenames } from './renames/restore-old-generated-names.js';
import { PageStyles } from './styles/annotate-style-edits.js';

interface PageWithAssets {
  path: string;
  pages: Pair<Content>;
  loads: Pair<AssetList>;
  rules: Pair<Rules>;
  cache: FileCache;
  headers?: HeaderChoice;
  options: ComparePagesOptions;
}

/** Whether the change replaces one hash with another, as from `app.3f2a91bc.js` to `app.77c0d1e2.js`. */
export function swapsHashes({ before, after }: Change): boolean {
  const withoutColours = (text: string | null): string[] => extractWords(text?.replace(/#\w+/g, '') ?? '');
  return findRenameCandidates({ before: withoutColours(before), after: withoutColours(after) }).length > 0;
}

/** How two versions of a page differ, with all that they load. A pure function. */
export function compareWithAssets(
  { path, pages, loads, rules, cache, options, headers }: PageWithAssets,
  comparePage: (path: string, pages: Pair<Content>, options: ComparePagesOptions) => PageDifference | undefined,
): PageDifference | undefined {
  const styles = new PageStyles(pages, loads, cache);
  // With assets on, inline styles, scripts and JSON are compared as they would be in a file.
  const compareAs = (renames: Renames): PageDifference | undefined =>
    comparePage(
      path,
      { ...pages, after: renameInPage(pages.after, renames) },
      { ...options, refine: (edit) => styles.annotate(diffInlineCode(edit), renames), valueEdits: diffJson },
    );
  if (Object.values(detectContentKinds(pages)).some((kind) => kind !== 'html')) return compareAs({});

  const assets = new PageAssets(pages, loads, cache);
  let renames = assets.renames(false);
  let htmlDifference = compareAs(renames);
  const mayHaveMoreNames = htmlDifference?.changes.some(
    (change) => change.isCut || change.summary || change.kind === 'style' || swapsHashes(change),
  );
  const allRenames = mayHaveMoreNames || Object.keys(renames).length > 0 ? assets.renames(true) : renames;
  if (JSON.stringify(allRenames) !== JSON.stringify(renames)) {
    renames = allRenames;
    htmlDifference = compareAs(renames);
  }

  const isShown = (text: string): boolean =>
    !!text &&
    !!htmlDifference?.changes.some(({ before, after }) => !!before?.includes(text) !== !!after?.includes(text));
  const context = { assets, cache, rules: new FileRules(path, pages, rules, options), renames, isShown, headers };
  let edits = diffAssets(context);
  if (!htmlDifference && edits.length === 0 && assets.pairs.some(({ before, after }) => !before || !after))
    edits = diffAssets({ ...context, reportsComputedFiles: true });
  if (!htmlDifference && edits.length === 0) return undefined;

  const emptyTexts = bothSides(() => '');
  const files = collectChanges(styles.annotate(edits, renames), emptyTexts);
  const changes = [...files.changes];
  const spots = [...files.spots];
  // The same edit may be in a file and in the page's own copy of it.
  for (const [index, change] of htmlDifference?.changes.entries() ?? []) {
    const known = files.changes.length > 0 ? files.changes.findIndex(({ id }) => id === change.id) : -1;
    if (known < 0) changes.push(change);
    const at = known < 0 ? changes.length - 1 : known;
    spots[at] = [...(spots[at] ?? []), ...(htmlDifference?.spots[index] ?? [])];
  }
  const usedRenames =
    Object.keys(renames).length > 0 ? selectUsedRenames(renames, assets.pageWords().after) : undefined;
  return {
    diff: diffLines(emptyTexts, false),
    isHtml: true,
    passages: {},
    ...htmlDifference,
    changes,
    spots: tieToNewFiles({ changes, spots }, context, styles.formerChanges),
    renames: usedRenames,
  };
}
