// Lets screenshots settle what styles and content leave open.

import { groupBy } from '../../../base/group-by.js';
import type { Pair } from '../../../base/sides.js';
import type { Box } from '../../../browser/drawn-page-types.js';
import { maskElements, readCurrentBoxes, undoStyleOverrides } from '../../../browser/in-page/mask-known-differences.js';
import type { Tab } from '../../../browser/tab.js';
import { toChange } from '../../../compare/change.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { createUnexplainedCause } from '../causes/unexplained-pixels.js';
import { fingerprintPixels, onBothSides, ScreenshotComparer } from '../compare-screenshots.js';
import { findNeededMasks } from './find-needed-masks.js';
import { buildMasks, listForcedStyles } from './mask-known-differences.js';

const groupByChange = (causes: VisualCause[]): VisualCause[][] => [
  ...groupBy(causes, ({ edit }) => toChange(edit).id).values(),
];

export class RemainingCauseFinder {
  constructor(
    private readonly tabs: Pair<Tab>,
    private readonly drawn: AlignedPages,
  ) {}

  /** Masks the known causes. If pixels still differ, that is for some of the `doubtful` styles, or for no known cause. */
  async findBehindMasks(known: VisualCause[], doubtful: VisualCause[]): Promise<VisualCause[]> {
    const unexplained = await this.whileMasked(known, async (comparer) =>
      (await comparer.looksIdentical()) ? undefined : this.describeUnexplainedPixels(comparer),
    );
    if (!unexplained) return [];
    const candidates = groupByChange(doubtful);
    const isEnough = async (some: VisualCause[][]): Promise<boolean> =>
      !!(await this.whileMasked([...known, ...some.flat()], (comparer) => comparer.looksIdentical()));
    return candidates.length > 0 && (await isEnough(candidates))
      ? (await findNeededMasks(candidates, isEnough)).flat()
      : [unexplained];
  }

  /**
   * The `doubtful` styles that change a pixel of the before side's page. This needs no mask on content, so it also sees
   * a style of a replaced image, or on a page with a replaced font.
   */
  async findStylesThatPaint(known: VisualCause[], doubtful: VisualCause[]): Promise<VisualCause[]> {
    const candidates = groupByChange(doubtful.filter(({ differences }) => differences?.length));
    if (candidates.length === 0) return [];
    const tab = this.tabs.before;
    const drawWith = async (some: VisualCause[][]): Promise<string> => {
      const styles = listForcedStyles(this.drawn, 'before', [...known, ...some.flat()]);
      await tab.run(maskElements, JSON.stringify({ ...styles, withoutText: [] }));
      const pixels = await fingerprintPixels(tab);
      await tab.run(undoStyleOverrides, 1);
      return pixels;
    };
    const withAll = await drawWith(candidates);
    const isEnough = async (some: VisualCause[][]): Promise<boolean> => (await drawWith(some)) === withAll;
    return (await isEnough([])) ? [] : (await findNeededMasks(candidates, isEnough)).flat();
  }

  async describeUnexplainedPixels(comparer: ScreenshotComparer): Promise<VisualCause> {
    const places: Box[] = JSON.parse(await this.tabs.after.run(readCurrentBoxes));
    return createUnexplainedCause(await comparer.findDifferences(), comparer.sizes, this.drawn.nodes.after, places);
  }

  /** Undefined if the masks would hide the whole page. */
  private async whileMasked<T>(
    causes: VisualCause[],
    work: (comparer: ScreenshotComparer) => Promise<T>,
  ): Promise<T | undefined> {
    const masks = buildMasks(this.drawn, causes);
    if (!masks) return undefined;
    await onBothSides((side) => this.tabs[side].run(maskElements, JSON.stringify(masks[side])));
    const comparer = new ScreenshotComparer(this.tabs);
    const result = await work(comparer);
    await onBothSides((side) => this.tabs[side].run(undoStyleOverrides, comparer.isUnrolled ? 2 : 1));
    return result;
  }
}
