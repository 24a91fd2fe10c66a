import { type Pair, SIDES, type SideName } from '../../base/sides.js';
import type { Box } from '../../browser/page-capture.js';
import { unroll } from '../../browser/steps/unroll.js';
import type { Tab } from '../../browser/tab.js';
import { around, type OtherPixels, otherPixels, within } from './pixel-diff.js';

/** A page is photographed in tiles, as a browser has a limit. */
export const TILE = 4096;

export type Size = [width: number, height: number];

export async function onBoth<T>(work: (side: SideName) => Promise<T>): Promise<Pair<T>> {
  const [before, after] = await Promise.all(SIDES.map(work));
  return { before, after };
}

function* tilesOf([width, height]: Size): Iterable<Box> {
  for (let y = 0; y < height; y += TILE)
    for (let x = 0; x < width; x += TILE) yield [x, y, Math.min(TILE, width - x), Math.min(TILE, height - y)];
}

/** Compares two tabs pixel by pixel. */
export class Cameras {
  /** As of the last look. */
  sizes: Pair<Size> = { before: [0, 0], after: [0, 0] };
  /** The boxes that scroll are spread out. */
  isUnrolled = false;

  constructor(private readonly tabs: Pair<Tab>) {}

  /** Also under what stays in view, and inside the boxes that scroll, which stay spread out. */
  async seeTheSame(): Promise<boolean> {
    if (!(await this.seeTheSameSurface())) return false;
    this.isUnrolled = true;
    const areas = Object.values(await onBoth((side) => this.tabs[side].run(unroll))).flat();
    return areas.length === 0 || this.seeTheSameSurface(areas);
  }

  /** For each tile that differs, in the area that both pages have. */
  async differences(): Promise<OtherPixels[]> {
    const shared = [0, 1].map((axis) => Math.min(this.sizes.before[axis], this.sizes.after[axis])) as Size;
    const found: OtherPixels[] = [];
    for (const tile of tilesOf(shared)) {
      const pictures = await onBoth((side) => this.tabs[side].picture(tile));
      const other = pictures.before.equals(pictures.after) ? undefined : otherPixels(pictures, tile);
      if (other) found.push(other);
    }
    return found;
  }

  private async seeTheSameSurface(areas?: Box[]): Promise<boolean> {
    this.sizes = await onBoth((side) => this.tabs[side].size());
    if (this.sizes.before.join() !== this.sizes.after.join()) return false;
    for (const tile of tilesOf(this.sizes.before)) {
      const part = areas ? around(areas.map((area) => within(area, tile)).filter((box) => !!box)) : tile;
      // A busy browser now and then hands over a picture of which a stripe is not drawn yet.
      if (part && !(await this.seeTheSameIn(part)) && !(await this.seeTheSameIn(part))) return false;
    }
    return true;
  }

  private async seeTheSameIn(part: Box): Promise<boolean> {
    const { before, after } = await onBoth((side) => this.tabs[side].picture(part));
    return before.equals(after);
  }
}
