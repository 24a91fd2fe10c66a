// The screenshots that the report shows: a pair of crops for each change, and the slider's.

import { type Pair, SIDES } from '../../base/sides.js';
import type { SliderScreenshots } from '../../browser/slider-screenshot-types.js';
import type { Tab } from '../../browser/tab.js';
import { type Edit, toChange } from '../../compare/change.js';
import type { VisualCause } from './aligned-pages.js';
import { chooseSliderAreas, findHighlightBoxes } from './choose-report-slider-areas.js';
import { onBothSides, type PageSize, TILE_SIZE } from './compare-screenshots.js';
import { clipBox, growBox } from './pixel-diff.js';

const CROP = { margin: 16, width: 960, height: 400 };
/** A redesign has more causes than anyone looks at, and each crop takes its time. */
const MAX_CROPS_PER_PAGE = 25;

export interface PagePictures {
  /** The crops of the page's changes, by their ids. */
  crops: Map<string, Edit['pictures']>;
  shots: SliderScreenshots[];
}

export class ReportScreenshots {
  /** A change is photographed once in a run. */
  private readonly crops = new Map<string, Promise<Edit['pictures']>>();

  /** `save` stores a PNG and returns its name. */
  constructor(private readonly save: (png: Buffer) => string) {}

  async take(tabs: Pair<Tab>, viewport: string, causes: VisualCause[]): Promise<PagePictures> {
    const crops: PagePictures['crops'] = new Map();
    if (causes.length === 0) return { crops, shots: [] };
    const sizes = await onBothSides((side) => tabs[side].size());
    let taken = 0;
    for (const cause of causes) {
      const { id } = toChange(cause.edit);
      if (!this.crops.has(id) && taken++ < MAX_CROPS_PER_PAGE)
        this.crops.set(
          id,
          this.crop(tabs, sizes, cause).catch(() => undefined),
        );
      crops.set(id, await this.crops.get(id));
    }
    return { crops, shots: await this.takeSliderShots(tabs, sizes, viewport, causes) };
  }

  private crop(tabs: Pair<Tab>, sizes: Pair<PageSize>, { before, after }: VisualCause): Promise<Pair<string | null>> {
    const boxes = { before: before[0] ?? after[0], after: after[0] ?? before[0] };
    return onBothSides(async (side) => {
      const [x, y, width, height] = growBox(boxes[side] ?? [0, 0, CROP.width, CROP.height], CROP.margin);
      const box = clipBox([x, y, Math.min(width, CROP.width), Math.min(height, CROP.height)], [0, 0, ...sizes[side]]);
      return box ? this.save(await tabs[side].takeScreenshot(box)) : null;
    });
  }

  /** Screenshots of the topmost areas of the page that contain a cause. */
  private async takeSliderShots(
    tabs: Pair<Tab>,
    sizes: Pair<PageSize>,
    viewport: string,
    causes: VisualCause[],
  ): Promise<SliderScreenshots[]> {
    const width = Math.min(TILE_SIZE, ...SIDES.map((side) => sizes[side][0]));
    const shots: SliderScreenshots[] = [];
    for (const area of chooseSliderAreas(causes, width, Math.max(...SIDES.map((side) => sizes[side][1])))) {
      const names = await onBothSides(async (side) =>
        this.save(await tabs[side].takeScreenshot(clipBox(area, [0, 0, ...sizes[side]]) ?? [0, 0, width, 1])),
      );
      shots.push({ viewport, top: area[1], width, ...names, marks: findHighlightBoxes(area, causes) });
    }
    return shots;
  }
}
