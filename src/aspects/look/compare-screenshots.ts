import { contentHash } from '../../base/hash.js';
import { type Pair, SIDES, type SideName } from '../../base/sides.js';
import type { Box } from '../../browser/drawn-page-types.js';
import { expandScrollContainers } from '../../browser/in-page/expand-scroll-containers.js';
import type { Tab } from '../../browser/tab.js';
import { boundingBox, clipBox, diffPixels, type PixelDifference } from './pixel-diff.js';

/** Screenshots are taken in tiles, as a browser limits their size. */
export const TILE_SIZE = 4096;

export type PageSize = [width: number, height: number];

export async function onBothSides<T>(work: (side: SideName) => Promise<T>): Promise<Pair<T>> {
  const [before, after] = await Promise.all(SIDES.map(work));
  return { before, after };
}

function* splitIntoTiles([width, height]: PageSize): Iterable<Box> {
  for (let y = 0; y < height; y += TILE_SIZE)
    for (let x = 0; x < width; x += TILE_SIZE)
      yield [x, y, Math.min(TILE_SIZE, width - x), Math.min(TILE_SIZE, height - y)];
}

/** A hash of all that one tab draws. */
export async function fingerprintPixels(tab: Tab): Promise<string> {
  const hashes: string[] = [];
  for (const tile of splitIntoTiles(await tab.size())) hashes.push(contentHash(await tab.takeScreenshot(tile)));
  return hashes.join();
}

/** Compares two tabs pixel by pixel. */
export class ScreenshotComparer {
  /** The pages' sizes at the last comparison. */
  sizes: Pair<PageSize> = { before: [0, 0], after: [0, 0] };
  /** Whether scroll containers have been expanded to show all their content. */
  isUnrolled = false;

  constructor(private readonly tabs: Pair<Tab>) {}

  /** Also compares what lies under fixed elements and inside scroll containers, which are left expanded. */
  async looksIdentical(): Promise<boolean> {
    if (!(await this.areAreasIdentical())) return false;
    this.isUnrolled = true;
    const areas = Object.values(await onBothSides((side) => this.tabs[side].run(expandScrollContainers))).flat();
    return areas.length === 0 || this.areAreasIdentical(areas);
  }

  /** One entry for each tile that differs, within the area that both pages have. */
  async findDifferences(): Promise<PixelDifference[]> {
    const shared = [0, 1].map((axis) => Math.min(this.sizes.before[axis], this.sizes.after[axis])) as PageSize;
    const found: PixelDifference[] = [];
    for (const tile of splitIntoTiles(shared)) {
      const screenshots = await onBothSides((side) => this.tabs[side].takeScreenshot(tile));
      const difference = screenshots.before.equals(screenshots.after) ? undefined : diffPixels(screenshots, tile);
      if (difference) found.push(difference);
    }
    return found;
  }

  private async areAreasIdentical(areas?: Box[]): Promise<boolean> {
    this.sizes = await onBothSides((side) => this.tabs[side].size());
    if (this.sizes.before.join() !== this.sizes.after.join()) return false;
    for (const tile of splitIntoTiles(this.sizes.before)) {
      const part = areas ? boundingBox(areas.map((area) => clipBox(area, tile)).filter((box) => !!box)) : tile;
      if (part && !(await this.isBoxIdentical(part))) return false;
    }
    return true;
  }

  /**
   * A busy browser sometimes returns a screenshot with a stripe not yet painted, so a difference is checked again. That
   * stripe could as well hide the difference, so it takes two more pairs, all alike, to overrule the first.
   */
  private async isBoxIdentical(part: Box): Promise<boolean> {
    const takeIfEqual = async (): Promise<Buffer | undefined> => {
      const { before, after } = await onBothSides((side) => this.tabs[side].takeScreenshot(part));
      return before.equals(after) ? before : undefined;
    };
    if (await takeIfEqual()) return true;
    const second = await takeIfEqual();
    return !!second && !!(await takeIfEqual())?.equals(second);
  }
}
