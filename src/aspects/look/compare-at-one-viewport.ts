import type { Pair } from '../../base/sides.js';
import type { AuthoredStyles, Box, DrawnNode } from '../../browser/drawn-page-types.js';
import { expandScrollContainers } from '../../browser/in-page/expand-scroll-containers.js';
import { maskElements, readCurrentBoxes, undoStyleOverrides } from '../../browser/in-page/mask-known-differences.js';
import { readCssRules } from '../../browser/in-page/read-css-rules.js';
import { readDrawnNodes } from '../../browser/in-page/read-drawn-nodes.js';
import type { Tab } from '../../browser/tab.js';
import { AlignedPages, type FileLookup, type VisualCause } from './aligned-pages.js';
import { findStyleCauses } from './causes/changed-styles.js';
import { findContentCauses } from './causes/edited-text-images-and-fields.js';
import { createUnexplainedCause } from './causes/unexplained-pixels.js';
import { onBothSides, ScreenshotComparer } from './compare-screenshots.js';
import { buildNodeQuery, findEditedRules } from './find-edited-css-rules.js';
import { locateCauses } from './locate-visual-change.js';
import { areRulesRead, buildMasks } from './masking/mask-known-differences.js';

/** Two versions of a page, drawn at one width. Pixels settle whether they differ, and styles and content tell why. */
export class VisualComparison {
  /** True if a cause, such as a font, cannot be masked, so the pixels may hide a second one. */
  mayHideMore = false;
  /** The nodes that the causes name. Not read if the pages look the same. */
  drawn?: AlignedPages;

  constructor(
    private readonly tabs: Pair<Tab>,
    private readonly files: Pair<FileLookup>,
  ) {}

  /** `known` are causes that lie in no node, such as a font. Empty if the pages look the same. */
  async findCauses(known: VisualCause[], differOnlyInSheets: boolean): Promise<VisualCause[]> {
    const comparer = new ScreenshotComparer(this.tabs);
    if (await comparer.looksIdentical()) return [];
    const { authored, drawn } = await this.read(comparer.isUnrolled);
    this.drawn = drawn;
    const found = locateCauses([...known, ...findStyleCauses(drawn), ...findContentCauses(drawn)], drawn);
    const causes = found.some(({ isUnseen }) => !isUnseen) ? found.filter(({ isUnseen }) => !isUnseen) : found;
    if (causes.length === 0) return [await this.describeUnexplainedPixels(drawn, comparer)];
    const differOnlyInRules = differOnlyInSheets && authored.before.fingerprint === authored.after.fingerprint;
    if (differOnlyInRules && !authored.after.hasUnreadParts && areRulesRead(drawn)) return causes;

    const masks = known.length === 0 ? buildMasks(drawn, causes) : undefined;
    this.mayHideMore = !masks;
    if (!masks) return causes;
    await onBothSides((side) => this.tabs[side].run(maskElements, JSON.stringify(masks[side])));
    const maskedComparer = new ScreenshotComparer(this.tabs);
    if (!(await maskedComparer.looksIdentical()))
      causes.push(await this.describeUnexplainedPixels(drawn, maskedComparer));
    await onBothSides((side) => this.tabs[side].run(undoStyleOverrides, maskedComparer.isUnrolled ? 2 : 1));
    return causes;
  }

  /** Reads styles from the untouched page, but boxes with scroll containers expanded, as in the screenshots. */
  private async read(isUnrolled: boolean): Promise<{ authored: Pair<AuthoredStyles>; drawn: AlignedPages }> {
    if (isUnrolled) await onBothSides((side) => this.tabs[side].run(undoStyleOverrides, 1));
    const authored = await onBothSides((side) => this.tabs[side].run(readCssRules));
    const rules = findEditedRules(authored);
    const query = buildNodeQuery(authored, rules);
    const nodes = await onBothSides(async (side) => {
      const tab = this.tabs[side];
      const styledNodes: DrawnNode[] = JSON.parse(await tab.run(readDrawnNodes, query));
      if (!isUnrolled) return styledNodes;
      await tab.run(expandScrollContainers);
      const expandedNodes: DrawnNode[] = JSON.parse(
        await tab.run(readDrawnNodes, { ...query, properties: [], selectors: [] }),
      );
      return styledNodes.map((node, at) => ({ ...node, box: expandedNodes[at]?.box ?? node.box }));
    });
    return { authored, drawn: new AlignedPages(nodes, query, rules, this.files) };
  }

  private async describeUnexplainedPixels({ nodes }: AlignedPages, comparer: ScreenshotComparer): Promise<VisualCause> {
    const places: Box[] = JSON.parse(await this.tabs.after.run(readCurrentBoxes));
    return createUnexplainedCause(await comparer.findDifferences(), comparer.sizes, nodes.after, places);
  }
}
