import { once } from '../../../base/lazy-load.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import type { Change, Edit } from '../../../compare/change.js';
import { isMet } from '../../../css/requirement.js';
import { withLostClasses } from '../../../groups/group-lost-classes.js';
import { decodePage } from '../../../site/decode-body.js';
import type { Content } from '../../../site/page-and-failure-types.js';
import type { AssetList } from '../asset-list-format.js';
import { unlessTooDeep } from '../diffs/catch-stack-overflow.js';
import { inSection, type StyleEdit } from '../diffs/style-edit.js';
import type { FileCache } from '../file-analysis-cache.js';
import type { Renames } from '../renames/restore-old-generated-names.js';
import { createNameTest } from './create-name-test.js';
import { readPageMarkup } from './read-page-markup.js';
import { readStyleSources, type StyleSources } from './read-style-sources.js';

/** Notes what the edits of stylesheets mean on one page: which match nothing, and which leave a class without a rule. */
export class PageStyles {
  /** What earlier releases reported in place of the edits that were annotated. */
  readonly formerChanges = new Set<Change>();
  private readonly nameTests = new Map<Renames, (name: string) => boolean>();

  constructor(
    private readonly pages: Pair<Content>,
    private readonly loads: Pair<AssetList>,
    private readonly cache: FileCache,
  ) {}

  private readonly sources = once(() => {
    const before = readPageMarkup(decodePage(this.pages.before));
    const html = decodePage(this.pages.after);
    const markup = { before, after: html === before.html ? before : readPageMarkup(html) };
    return unlessTooDeep(() => bothSides((side) => readStyleSources(markup[side], this.loads[side], this.cache)));
  });

  annotate(edits: StyleEdit[], renames: Renames): Edit[] {
    for (const { formerChanges = [] } of edits) for (const change of formerChanges) this.formerChanges.add(change);
    const sources = edits.some(({ requirement, removals }) => requirement || removals) && this.sources();
    if (!sources) return edits;
    const has = this.nameTests.get(renames) ?? createNameTest(sources, renames);
    this.nameTests.set(renames, has);
    const annotateEdit = (edit: StyleEdit): Edit => {
      const { requirement, styledClasses = [], spot } = edit;
      if (!requirement || !spot) return edit;
      if (!isMet(requirement, has)) return sources.after.isOpenEnded ? edit : { ...edit, traits: ['matches-nothing'] };
      const lost = styledClasses.filter(([name, needed]) => isLost(name, sources) && isMet(needed, has));
      return lost.length > 0
        ? {
            ...edit,
            spot: withLostClasses(
              spot,
              lost.map(([name]) => name),
            ),
          }
        : edit;
    };
    const listLosses = ({ removals = [], file, spot: whole }: StyleEdit): Edit[] =>
      removals
        .map(annotateEdit)
        .flatMap(({ spot, ...edit }) =>
          spot?.lostClass ? { ...edit, file, spot: inSection(spot, whole?.section ?? '', whole) } : [],
        );
    return unlessTooDeep(() => edits.flatMap((edit) => [annotateEdit(edit), ...listLosses(edit)])) ?? edits;
  }
}

/** The names are those in the files, so a generated class that was renamed along with its rule is not lost. */
function isLost(name: string, { before, after }: Pair<StyleSources>): boolean {
  return (
    after.markup.classes.has(name) &&
    !after.sheets.some(({ classes }) => classes.has(name)) &&
    // The rule may have moved into a script, or into a stylesheet that was not read.
    !after.scripts.some(({ styledClasses }) => styledClasses.has(name)) &&
    after.unreadSheets.every((sheet) => before.unreadSheets.includes(sheet))
  );
}
