import { type Pair, SIDES } from '../../base/sides.js';
import type { Authored, Box, DrawnNode, Shot } from '../../browser/page-capture.js';
import { boxesNow, forceStyles, undo } from '../../browser/steps/force-styles.js';
import { readNodes } from '../../browser/steps/read-nodes.js';
import { readStyles } from '../../browser/steps/read-styles.js';
import { unroll } from '../../browser/steps/unroll.js';
import type { Tab } from '../../browser/tab.js';
import { type Cause, DrawnPair, type FileLookup } from './aligned-pages.js';
import { styleCauses } from './causes/changed-styles.js';
import { contentCauses } from './causes/edited-content.js';
import { unexplainedCause } from './causes/unexplained-pixels.js';
import { Cameras, onBoth, type Size, TILE } from './compare-screenshots.js';
import { editedRules, queryFor } from './edited-css-rules.js';
import { areRulesRead, levellingOf } from './masking/mask-known-differences.js';
import { grown, within } from './pixel-diff.js';
import { marksIn, stretchesOf } from './slider-areas.js';

const CROP = { margin: 16, width: 960, height: 400 };

/** Two versions of a page, drawn at one width. Pixels settle whether they differ, and styles and content tell why. */
export class Sighting {
  /** A cause reaches so far that pixels cannot tell whether there is another. */
  mayHideMore = false;
  private sizes: Pair<Size> = { before: [0, 0], after: [0, 0] };

  constructor(
    private readonly tabs: Pair<Tab>,
    private readonly files: Pair<FileLookup>,
    /** Keeps a picture for the report, and gives its name. */
    private readonly keep: (png: Buffer) => string,
  ) {}

  /** `known` are causes that lie in no node, such as a font. Empty if the pages look the same. */
  async causes(known: Cause[], differOnlyInSheets: boolean): Promise<Cause[]> {
    const cameras = new Cameras(this.tabs);
    if (await cameras.seeTheSame()) return [];
    this.sizes = cameras.sizes;
    const { authored, drawn } = await this.read(cameras.isUnrolled);
    const found = [...known, ...styleCauses(drawn), ...contentCauses(drawn)];
    const causes = found.some(({ isUnseen }) => !isUnseen) ? found.filter(({ isUnseen }) => !isUnseen) : found;
    if (causes.length === 0) return [await this.unexplained(drawn, cameras)];
    const differOnlyInRules = differOnlyInSheets && authored.before.skeleton === authored.after.skeleton;
    if (differOnlyInRules && !authored.after.hasUnreadParts && areRulesRead(drawn)) return causes;

    const levelling = known.length === 0 ? levellingOf(drawn, causes) : undefined;
    this.mayHideMore = !levelling;
    if (!levelling) return causes;
    await onBoth((side) => this.tabs[side].run(forceStyles, JSON.stringify(levelling[side])));
    const second = new Cameras(this.tabs);
    if (!(await second.seeTheSame())) causes.push(await this.unexplained(drawn, second));
    await onBoth((side) => this.tabs[side].run(undo, second.isUnrolled ? 2 : 1));
    return causes;
  }

  async crop({ before, after }: Cause): Promise<Pair<string | null>> {
    const boxes = { before: before[0] ?? after[0], after: after[0] ?? before[0] };
    return onBoth(async (side) => {
      const [x, y, width, height] = grown(boxes[side] ?? [0, 0, CROP.width, CROP.height], CROP.margin);
      const box = within(
        [x, y, Math.min(width, CROP.width), Math.min(height, CROP.height)],
        [0, 0, ...this.sizes[side]],
      );
      return box ? this.keep(await this.tabs[side].picture(box)) : null;
    });
  }

  /** The first stretches of the page that have a cause. */
  async shots(viewport: string, causes: Cause[]): Promise<Shot[]> {
    const width = Math.min(TILE, ...SIDES.map((side) => this.sizes[side][0]));
    const shots: Shot[] = [];
    for (const area of stretchesOf(causes, width, Math.max(...SIDES.map((side) => this.sizes[side][1])))) {
      const names = await onBoth(async (side) =>
        this.keep(await this.tabs[side].picture(within(area, [0, 0, ...this.sizes[side]]) ?? [0, 0, width, 1])),
      );
      shots.push({ viewport, top: area[1], width, ...names, marks: marksIn(area, causes) });
    }
    return shots;
  }

  /** The styles are the page's own, and the boxes are where the pictures have them. */
  private async read(isUnrolled: boolean): Promise<{ authored: Pair<Authored>; drawn: DrawnPair }> {
    if (isUnrolled) await onBoth((side) => this.tabs[side].run(undo, 1));
    const authored = await onBoth((side) => this.tabs[side].run(readStyles));
    const rules = editedRules(authored);
    const query = queryFor(authored, rules);
    const nodes = await onBoth(async (side) => {
      const tab = this.tabs[side];
      const own: DrawnNode[] = JSON.parse(await tab.run(readNodes, query));
      if (!isUnrolled) return own;
      await tab.run(unroll);
      const spread: DrawnNode[] = JSON.parse(await tab.run(readNodes, { ...query, properties: [], selectors: [] }));
      return own.map((node, at) => ({ ...node, box: spread[at]?.box ?? node.box }));
    });
    return { authored, drawn: new DrawnPair(nodes, query, rules, this.files) };
  }

  private async unexplained({ nodes }: DrawnPair, cameras: Cameras): Promise<Cause> {
    const places: Box[] = JSON.parse(await this.tabs.after.run(boxesNow));
    return unexplainedCause(await cameras.differences(), cameras.sizes, nodes.after, places);
  }
}
