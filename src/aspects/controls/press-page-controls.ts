import { type Pair, SIDES } from '../../base/sides.js';
import type { Control, PageControls } from '../../browser/control-types.js';
import { type ControlQuery, listControls } from '../../browser/in-page/controls/list-controls.js';
import type { ObserveContext } from '../aspect.js';
import { onBothSides } from '../look/compare-screenshots.js';
import {
  comparePresses,
  findsDifference,
  haveSameFindings,
  type PressComparison,
  UnfinishedPress,
  withoutVerdict,
} from './compare-presses.js';
import { nameControl } from './create-control-edit.js';
import type { OpenPage, OpenPagePair } from './open-page-pair.js';
import { type ControlPair, choosePairsToPress, isComplete, pairControls } from './pair-controls.js';
import { undoFieldPress } from './press-control.js';
import { CodeWords } from './read-page-code.js';
import { PressInputs, SharedPresses } from './share-presses.js';

export interface PressedPage {
  lists: Pair<PageControls>;
  pairs: ControlPair[];
  /** Of the pairs that were pressed, here or on a page that stands for this one. */
  comparisons: Map<ControlPair, PressComparison>;
}

interface PressPlan extends PressedPage {
  inputs: PressInputs;
  chosen: Pair<Control>[];
  isVolatile: boolean;
}

/** Finds the controls of a page at one viewport, and presses those for which no earlier press can stand. */
export class PagePresser {
  /** The label of each control that was pressed, once for each press. */
  readonly pressed: string[] = [];
  private readonly shared = new SharedPresses();
  private readonly codeWords: CodeWords;
  private readonly drawsPages: boolean;
  /** The kinds of style whose changes on the page at rest are reported. */
  private readonly query: ControlQuery;

  constructor(private readonly context: ObserveContext) {
    const { also = [] } = context.comparison;
    this.codeWords = new CodeWords(context.store);
    this.drawsPages = also.includes('look');
    // `look` leaves out an edit of the layout that moves nothing at rest.
    this.query = this.drawsPages ? { styleGroups: also.includes('assets') ? ['paint', 'layout'] : ['paint'] } : {};
  }

  async pressAll(open: OpenPagePair, viewport: string): Promise<PressedPage> {
    let plan!: PressPlan;
    await open(async (pages) => {
      plan = await this.makePlan(pages, viewport);
      await this.pressWhileFresh(pages, plan);
    }).catch(toComparison);
    while (this.findUnpressed(plan)) await open((pages) => this.pressWhileFresh(pages, plan)).catch(toComparison);
    for (const pair of plan.chosen.filter((one) => !plan.comparisons.has(one))) {
      const press = (): Promise<PressComparison> => this.pressOnFreshPages(open, pair, plan.isVolatile);
      plan.comparisons.set(pair, await this.shared.findOrPress(plan.inputs, pair, press));
    }
    return plan;
  }

  private async makePlan(pages: Pair<OpenPage>, viewport: string): Promise<PressPlan> {
    const lists = await onBothSides((side) => pages[side].tab.run(listControls, this.query));
    const pairs = await pairControls(pages, lists);
    const chosen = choosePairsToPress(pairs.filter(isComplete), lists.before.elementHashes.length);
    return {
      lists,
      pairs,
      comparisons: new Map(),
      inputs: new PressInputs(pages, lists, viewport, this.codeWords),
      chosen: chosen.sort((a, b) => Number(b.before.isField) - Number(a.before.isField)),
      isVolatile: SIDES.some((side) => lists[side].isVolatile),
    };
  }

  /** A control that no page has pressed yet. On a volatile page each press may have to be repeated, so none is given. */
  private findUnpressed({ chosen, inputs, isVolatile }: PressPlan): Pair<Control> | undefined {
    return isVolatile ? undefined : chosen.find((pair) => this.shared.isNew(inputs, pair));
  }

  /** Loading takes most of the time. A page is still fresh once its controls are listed, or a plain field is put back. */
  private async pressWhileFresh(pages: Pair<OpenPage>, plan: PressPlan): Promise<void> {
    const pair = this.findUnpressed(plan);
    if (!pair) return;
    this.pressed.push(nameControl(pair.before));
    const pressing = this.compare(pages, pair);
    plan.comparisons.set(pair, await this.shared.findOrPress(plan.inputs, pair, () => pressing.catch(toComparison)));
    // An unfinished press throws here, which closes its windows.
    const comparison = await pressing;
    if (!pair.before.isField || !comparison.behaviours || findsDifference(comparison)) return;
    const { before, after } = await onBothSides((side) => undoFieldPress(pages[side]));
    if (before && after) await this.pressWhileFresh(pages, plan);
  }

  private async pressOnFreshPages(
    open: OpenPagePair,
    pair: Pair<Control>,
    isVolatile: boolean,
  ): Promise<PressComparison> {
    const press = (): Promise<PressComparison> => open((pages) => this.compare(pages, pair)).catch(toComparison);
    this.pressed.push(nameControl(pair.before));
    const comparison = await press();
    // On a page that keeps moving, a difference may be chance.
    const isSteady = !isVolatile || !findsDifference(comparison) || haveSameFindings(comparison, await press());
    return isSteady ? comparison : withoutVerdict('it does something else each time');
  }

  private compare(pages: Pair<OpenPage>, pair: Pair<Control>): Promise<PressComparison> {
    // A control that a cookie banner always covered is still worth comparing, and `look` reports a new cover.
    const byScript = pair.before.isCovered || (pair.after.isCovered && this.drawsPages);
    return comparePresses(pages, pair, byScript, this.context.keepPicture);
  }
}

function toComparison(error: unknown): PressComparison {
  if (error instanceof UnfinishedPress) return error.comparison;
  throw error;
}
