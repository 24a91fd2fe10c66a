import { bothSides, type Pair } from '../../base/sides.js';
import type { Change } from '../../compare/change.js';
import { collectChanges } from '../../compare/collect-changes.js';
import type { ComparePagesOptions, PageDifference } from '../../compare/compare-pages.js';
import { kindsOf } from '../../compare/forms.js';
import { diffLines } from '../../compare/line-diff.js';
import type { Rules } from '../../sanitize/rules.js';
import type { Content } from '../../site/page.js';
import type { HeaderChoice } from '../responses/normalize-headers.js';
import { assetEdits } from './asset-edits.js';
import type { Loads } from './asset-list.js';
import { inlineEdits } from './diffs/inline-code-edits.js';
import { jsonEdits } from './diffs/json-edits.js';
import type { FileShelf } from './file-cache.js';
import { PageAssets } from './page-assets.js';
import { renamedPage, renamesFor, wordsOf } from './renames/apply-renames.js';
import { candidatesIn } from './renames/find-renames.js';
import { FileRules } from './sanitize-files.js';

interface Subject {
  path: string;
  pages: Pair<Content>;
  loads: Pair<Loads>;
  rules: Pair<Rules>;
  shelf: FileShelf;
  headers?: HeaderChoice;
  options: ComparePagesOptions;
}

/** With assets, code and data in the page itself are read as they would be in a file. */
const READS_CODE: ComparePagesOptions = { refine: inlineEdits, valueEdits: jsonEdits };

/** Whether a value of a change has one hash in place of another. */
export function swapsHashes({ before, after }: Change): boolean {
  const withoutColours = (text: string | null): string[] => wordsOf(text?.replace(/#\w+/g, '') ?? '');
  return candidatesIn({ before: withoutColours(before), after: withoutColours(after) }).length > 0;
}

/** How two versions of a page differ, with all that they load. A pure function. */
export function compareWithAssets(
  { path, pages, loads, rules, shelf, options, headers }: Subject,
  comparePage: (path: string, pages: Pair<Content>, options: ComparePagesOptions) => PageDifference | undefined,
): PageDifference | undefined {
  const compareAs = (after: Content): PageDifference | undefined =>
    comparePage(path, { ...pages, after }, { ...options, ...READS_CODE });
  if (Object.values(kindsOf(pages)).some((kind) => kind !== 'html')) return compareAs(pages.after);

  const assets = new PageAssets(pages, loads, shelf);
  let renames = assets.renames(false);
  let own = compareAs(renamedPage(pages.after, renames));
  const mayHaveMoreNames = own?.changes.some((change) => change.isCut || change.summary || swapsHashes(change));
  const all = mayHaveMoreNames || Object.keys(renames).length > 0 ? assets.renames(true) : renames;
  if (JSON.stringify(all) !== JSON.stringify(renames)) {
    renames = all;
    own = compareAs(renamedPage(pages.after, renames));
  }

  const isShown = (text: string): boolean =>
    !!text && !!own?.changes.some(({ before, after }) => !!before?.includes(text) !== !!after?.includes(text));
  const edits = assetEdits({
    assets,
    shelf,
    rules: new FileRules(path, pages, rules, options),
    renames,
    isShown,
    headers,
  });
  if (!own && edits.length === 0) return undefined;

  const nothing = bothSides(() => '');
  const files = collectChanges(edits, nothing);
  const changes = [...files.changes];
  const spots = [...files.spots];
  // The same edit may be in a file and in the page's own copy of it.
  for (const [index, change] of own?.changes.entries() ?? []) {
    const known = files.changes.length > 0 ? files.changes.findIndex(({ id }) => id === change.id) : -1;
    if (known < 0) changes.push(change);
    const at = known < 0 ? changes.length - 1 : known;
    spots[at] = [...(spots[at] ?? []), ...(own?.spots[index] ?? [])];
  }
  const used = Object.keys(renames).length > 0 ? renamesFor(renames, assets.pageWords().after) : undefined;
  return { diff: diffLines(nothing, false), isHtml: true, passages: {}, ...own, changes, spots, renames: used };
}
