import { groupBy } from '../../base/group-by.js';
import type { Pair, SideName } from '../../base/sides.js';
import type { AuthoredStyles, DrawnNode } from '../../browser/drawn-page-types.js';
import { expandScrollContainers } from '../../browser/in-page/expand-scroll-containers.js';
import { undoStyleOverrides } from '../../browser/in-page/mask-known-differences.js';
import { readCssRules } from '../../browser/in-page/read-css-rules.js';
import { readDrawnNodes } from '../../browser/in-page/read-drawn-nodes.js';
import type { Tab } from '../../browser/tab.js';
import { toChange } from '../../compare/change.js';
import { AlignedPages, type FileLookup, type VisualCause } from './aligned-pages.js';
import { findContentCauses } from './causes/edited-text-images-and-fields.js';
import { buildNodeQuery } from './choose-styles-to-read.js';
import { onBothSides, ScreenshotComparer } from './compare-screenshots.js';
import { Cascade } from './effects/cascade.js';
import type { StyleCauses } from './effects/find-style-effects.js';
import { keepStylesThatMove } from './effects/keep-styles-that-move.js';
import { listStyleCauses } from './effects/list-style-causes.js';
import { findEditedRules } from './find-edited-css-rules.js';
import { locateCauses } from './locate-visual-change.js';
import { RemainingCauseFinder } from './masking/find-remaining-causes.js';
import { areRulesRead, buildMasks } from './masking/mask-known-differences.js';

/** The values of edited variables serve only to name a single edit, and for the ids of earlier releases. */
const MAX_VARIABLES_IN_STATE = 50;

/** Two versions of a page, drawn at one width. Pixels settle whether they differ, and styles and content tell why. */
export class VisualComparison {
  /** True if a cause, such as a font, cannot be masked, so the pixels may hide a second one. */
  mayHideMore = false;
  /** The nodes that the causes name. Not read if the pages look the same. */
  drawn?: AlignedPages;
  /** The changed lengths and the like, whether or not they move anything. */
  layoutCauses: VisualCause[] = [];
  private isUnrolled = false;

  constructor(
    private readonly tabs: Pair<Tab>,
    private readonly files: Pair<FileLookup>,
    /** The text of other hosts' stylesheets, by URL. */
    private readonly readForeignSheets?: (side: SideName) => Record<string, string>,
  ) {}

  /** `known` are causes that lie in no node, such as a font. Empty if the pages look the same. */
  async findCauses(known: VisualCause[], differOnlyInSheets: boolean): Promise<VisualCause[]> {
    const comparer = new ScreenshotComparer(this.tabs);
    const isIdentical = await comparer.looksIdentical();
    this.isUnrolled = comparer.isUnrolled;
    if (isIdentical) return [];
    const { authored, drawn, styles } = await this.findStyles();
    const moving = await this.withScrollContainersRestored(() =>
      keepStylesThatMove(this.tabs.before, drawn, styles.layout),
    );
    const found = [...known, ...styles.drawn, ...moving, ...findContentCauses(drawn)];
    const causes = found.some(({ isUnseen }) => !isUnseen) ? found.filter(({ isUnseen }) => !isUnseen) : found;
    const { masked, doubtful } = sortLeftOutStyles(causes, styles);

    const differOnlyInRules = differOnlyInSheets && authored.before.fingerprint === authored.after.fingerprint;
    const areAllRead = differOnlyInRules && !authored.after.hasUnreadParts && areRulesRead(drawn);
    if (causes.length > 0 && doubtful.length === 0 && areAllRead) return locateCauses(causes, drawn);
    const finder = new RemainingCauseFinder(this.tabs, drawn);
    if (masked.length + doubtful.length === 0) return [await finder.describeUnexplainedPixels(comparer)];
    const painting = causes.every(({ isStyle }) => isStyle) ? [] : await finder.findStylesThatPaint(masked, doubtful);
    const isPainting = new Set(painting);
    this.mayHideMore = known.length > 0 || !buildMasks(drawn, [...masked, ...painting]);
    const others = doubtful.filter((cause) => !isPainting.has(cause));
    const remaining = this.mayHideMore ? [] : await finder.findBehindMasks([...masked, ...painting], others);
    return locateCauses([...causes, ...painting, ...remaining], drawn);
  }

  /**
   * The causes that `isNew` admits, for pages in another state than they were first compared in. If they looked the same
   * then, pixels settle whether they differ now.
   */
  async findNewCauses(isNew: (cause: VisualCause) => boolean, lookedSame: boolean): Promise<VisualCause[]> {
    const comparer = new ScreenshotComparer(this.tabs);
    const isIdentical = lookedSame && (await comparer.looksIdentical());
    this.isUnrolled = comparer.isUnrolled;
    if (isIdentical) return [];
    const { drawn, styles } = await this.findStyles(MAX_VARIABLES_IN_STATE);
    const moving = await this.withScrollContainersRestored(() =>
      keepStylesThatMove(this.tabs.before, drawn, styles.layout.filter(isNew)),
    );
    const causes = [...styles.drawn, ...moving, ...findContentCauses(drawn).filter(({ isUnseen }) => !isUnseen)];
    const { masked, doubtful } = sortLeftOutStyles(causes, styles);
    const finder = new RemainingCauseFinder(this.tabs, drawn);
    const found = [...causes.filter(isNew), ...(await finder.findStylesThatPaint(masked, doubtful.filter(isNew)))];
    return found.length === 0 && lookedSame
      ? [await finder.describeUnexplainedPixels(comparer)]
      : locateCauses(found, drawn);
  }

  /** Takes back what was done to see into scroll containers. The causes' boxes then no longer hold. */
  async restorePages(): Promise<void> {
    if (this.isUnrolled) await onBothSides((side) => this.tabs[side].run(undoStyleOverrides, 1));
    this.isUnrolled = false;
  }

  private async findStyles(
    maxVariables = Infinity,
  ): Promise<{ authored: Pair<AuthoredStyles>; drawn: AlignedPages; styles: StyleCauses }> {
    const { authored, drawn } = await this.read(maxVariables);
    const cascades = await onBothSides((side) => Cascade.read(this.tabs[side], authored[side]));
    const styles = listStyleCauses(drawn, cascades, authored);
    this.drawn = drawn;
    this.layoutCauses = [
      ...styles.layout,
      ...styles.unlikely.filter(({ differences }) => differences?.[0]?.property.startsWith('margin')),
    ];
    return { authored, drawn, styles };
  }

  /** Works on the page as a visitor has it, and then expands its scroll containers again if they were. */
  private async withScrollContainersRestored<T>(work: () => Promise<T>): Promise<T> {
    const { isUnrolled } = this;
    if (isUnrolled) await this.tabs.before.run(undoStyleOverrides, 1);
    const result = await work();
    if (isUnrolled) await this.tabs.before.run(expandScrollContainers);
    return result;
  }

  /** Reads styles from the untouched page, but boxes with scroll containers expanded, as in the screenshots. */
  private async read(maxVariables: number): Promise<{ authored: Pair<AuthoredStyles>; drawn: AlignedPages }> {
    const { isUnrolled } = this;
    if (isUnrolled) await onBothSides((side) => this.tabs[side].run(undoStyleOverrides, 1));
    const authored = await onBothSides((side) => this.tabs[side].run(readCssRules, this.readForeignSheets?.(side)));
    const rules = findEditedRules(authored);
    const query = buildNodeQuery(authored, rules, maxVariables);
    const nodes = await onBothSides(async (side) => {
      const tab = this.tabs[side];
      const styledNodes: DrawnNode[] = JSON.parse(await tab.run(readDrawnNodes, query));
      if (!isUnrolled) return styledNodes;
      await tab.run(expandScrollContainers);
      const expandedNodes: DrawnNode[] = JSON.parse(
        await tab.run(readDrawnNodes, { ...query, properties: [], supportingProperties: [], parts: [], selectors: [] }),
      );
      return styledNodes.map((node, at) => ({ ...node, box: expandedNodes[at]?.box ?? node.box }));
    });
    return { authored, drawn: new AlignedPages(nodes, query, rules, this.files) };
  }
}

/** Of the styles that are no causes so far, those to mask with the causes, and those that screenshots must judge. */
function sortLeftOutStyles(
  causes: VisualCause[],
  { layout, unlikely, alike }: StyleCauses,
): Record<'masked' | 'doubtful', VisualCause[]> {
  if (causes.length === 0) return { masked: [], doubtful: [...layout, ...unlikely, ...alike] };
  const reported = new Set(causes.map(({ edit }) => toChange(edit).id));
  const leftOut = groupBy([...layout, ...unlikely], ({ edit }) => reported.has(toChange(edit).id));
  return {
    masked: [...new Set([...causes, ...alike, ...(leftOut.get(true) ?? [])])],
    doubtful: leftOut.get(false) ?? [],
  };
}
