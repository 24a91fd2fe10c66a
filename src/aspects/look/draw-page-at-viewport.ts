// Compares two open pages at one viewport: at rest, and then in each state in which they can differ otherwise.

import type { Pair } from '../../base/sides.js';
import type { Tab } from '../../browser/tab.js';
import { type Edit, toChange } from '../../compare/change.js';
import type { DrawnState } from '../../compare/drawn-states.js';
import type { Observation } from '../aspect.js';
import type { FileLookup, VisualCause } from './aligned-pages.js';
import { LOOK_LOCATION } from './causes/changed-fonts-and-client-redirects.js';
import { VisualComparison } from './compare-at-one-viewport.js';
import { describeDamage } from './damage/describe-damage.js';
import { type Damage, findDamage } from './damage/find-new-damage.js';
import type { PageInputs } from './states/compare-page-inputs.js';
import { KnownCauses, nameState } from './states/name-state-of-causes.js';
import type { PagePictures, ReportScreenshots } from './take-report-screenshots.js';

/** With all menus open at once, or a header over the text, much is covered that a visitor never finds so. */
const harmsInState = ({ kind }: Damage): boolean => /^(?:contrast|transparent|blank)$/.test(kind);

export class PageDrawing implements Required<Observation> {
  readonly edits: Edit[] = [];
  readonly shots: Required<Observation>['shots'] = [];
  /** A cause, such as a font, cannot be masked, so the pixels may hide a second one. */
  mayHideMore = false;
  private readonly shown = new KnownCauses();
  /** Layout that differs at rest belongs to no state, except that a sticky position shows only by scrolling. */
  private readonly layoutAtRest = new KnownCauses();
  private looksSameAtRest = true;

  constructor(
    private readonly viewport: string,
    private readonly files: Pair<FileLookup>,
    private readonly inputs: PageInputs,
    private readonly screenshots: ReportScreenshots | undefined,
  ) {}

  /** `known` are causes that lie in no node, such as a font. */
  async compareAtRest(tabs: Pair<Tab>, known: VisualCause[], differOnlyInSheets: boolean): Promise<void> {
    const comparison = new VisualComparison(tabs, this.files, this.inputs.readForeignSheets);
    // The scan comes first, as comparing pixels leaves scroll containers expanded.
    const damage = await findDamage(tabs);
    const found = await comparison.findCauses(known, differOnlyInSheets);
    const causes = [...(await describeDamage(tabs, damage, found, comparison.drawn)), ...putVisibleFirst(found)];
    this.mayHideMore = comparison.mayHideMore;
    this.looksSameAtRest = found.length === 0;
    this.shown.add(causes);
    this.layoutAtRest.add(comparison.layoutCauses);
    await this.report(tabs, this.viewport, causes);
    await comparison.restorePages();
  }

  async compareInState(state: DrawnState, tabs: Pair<Tab>): Promise<void> {
    const comparison = new VisualComparison(tabs, this.files, this.inputs.readForeignSheets);
    const damage = (await findDamage(tabs)).filter(harmsInState);
    const isNew = (cause: VisualCause): boolean =>
      !this.shown.has(cause) && (state === 'scrolled' || !this.layoutAtRest.has(cause));
    const found = await comparison.findNewCauses(isNew, this.looksSameAtRest);
    const harms = (await describeDamage(tabs, damage, found, comparison.drawn)).filter((harm) => !this.shown.has(harm));
    const causes = [...harms, ...putVisibleFirst(found)];
    this.shown.add(causes);
    await this.report(tabs, `${this.viewport} ${state}`, nameState(causes, state));
    await comparison.restorePages();
  }

  private async report(tabs: Pair<Tab>, view: string, causes: VisualCause[]): Promise<void> {
    const pictures = await this.screenshots?.take(tabs, view, causes);
    this.edits.push(...toEdits(causes, pictures?.crops));
    this.shots.push(...(pictures?.shots ?? []));
  }
}

/** A rule is one edit wherever it applies. Any other cause counts as often as it occurs. */
function toEdits(causes: VisualCause[], crops: PagePictures['crops'] | undefined): Edit[] {
  const ids = new Set<string>();
  return causes.flatMap(({ edit }) => {
    const { id } = toChange(edit);
    if (edit.identity && ids.has(id)) return [];
    ids.add(id);
    return [{ spot: LOOK_LOCATION, ...edit, pictures: crops?.get(id) }];
  });
}

/** A change is photographed at its first cause, which must take up some room. */
function putVisibleFirst(causes: VisualCause[]): VisualCause[] {
  const isVisible = ({ before, after }: VisualCause): number =>
    Number([...before, ...after].some(([, , width, height]) => width * height > 0));
  return causes.toSorted((a, b) => isVisible(b) - isVisible(a));
}
