// The screenshots that the report shows. A screenshot is slow, so each change's crop is a frame on one of them.

import { groupBy } from '../../base/group-by.js';
import { lazyRequire, once } from '../../base/lazy-load.js';
import { bothSides, type Pair } from '../../base/sides.js';
import type { Box } from '../../browser/drawn-page-types.js';
import type { ChangePictures, Crop, SliderScreenshots } from '../../browser/slider-screenshot-types.js';
import type { Tab } from '../../browser/tab.js';
import { type Edit, toChange } from '../../compare/change.js';
import type { VisualCause } from './aligned-pages.js';
import { chooseSliderAreas, containsFrames, type SliderArea } from './choose-report-slider-areas.js';
import { onBothSides, type PageSize, TILE_SIZE } from './compare-screenshots.js';
import { type CropCandidate, frameMarks, frameTopOfPage, listMarks, type Marks } from './frame-report-crops.js';
import { clipBox } from './pixel-diff.js';
import { type Bitmap, rateCropClarity } from './rate-crop-clarity.js';

const pngjs = lazyRequire<typeof import('pngjs')>('pngjs');

/** Every changed page gets its topmost areas. It gets further ones only for changes that have no clear crop yet. */
const MAX_AREAS = { topmost: 2, further: 40 };
const MAX_MARKS_PER_CHANGE = 100;
const MAX_RATED_CANDIDATES = 20;
/** A change whose crop is less clear than this is tried again at the next width or page, up to `MAX_TRIES` times. */
const ENOUGH_CLARITY = 0.25;
const MAX_TRIES = 6;

export interface PagePictures {
  /** The crops of the page's changes, by their ids. */
  crops: Map<string, Edit['pictures']>;
  shots: SliderScreenshots[];
}

interface DrawnChange {
  id: string;
  marks: Marks[];
  candidates: CropCandidate[];
}

interface PhotographedArea extends SliderArea {
  names: Pair<string>;
  sizes: Pair<PageSize>;
}

const moveUp = ([x, y, width, height]: Box, distance: number): Box => [x, y - distance, width, height];

export class ReportScreenshots {
  /** By change id, the clearest crop of the run so far. */
  private readonly best = new Map<string, Required<ChangePictures>>();
  /** By change id, on how many drawn pages a crop was looked for. */
  private readonly tries = new Map<string, number>();

  /** `save` stores a PNG and returns its name. */
  constructor(private readonly save: (png: Buffer) => string) {}

  async take(tabs: Pair<Tab>, viewport: string, causes: VisualCause[]): Promise<PagePictures> {
    if (causes.length === 0) return { crops: new Map(), shots: [] };
    const sizes = await onBothSides(async (side): Promise<PageSize> => {
      const [width, height] = await tabs[side].size();
      return [Math.min(width, TILE_SIZE), height];
    });
    const changes = listDrawnChanges(causes, sizes);
    const wanting = changes.filter(({ id }) => this.wantsCrop(id));
    const areas: PhotographedArea[] = [];
    const addAreas = async (candidates: CropCandidate[], count: number): Promise<void> => {
      const frames = candidates.map((candidate) => candidate.frames);
      for (const chosen of chooseSliderAreas(frames, count)) {
        // Decoded screenshots take up to 64 MB, so none outlasts its turn.
        const { decode, ...area } = await this.photograph(tabs, sizes, chosen);
        for (const change of wanting) this.keepClearestCrop(change, area, decode, viewport);
        areas.push(area);
      }
    };

    await addAreas(
      changes.flatMap(({ candidates }) => candidates),
      MAX_AREAS.topmost,
    );
    const isUnphotographed = ({ frames }: CropCandidate): boolean =>
      !areas.some((area) => containsFrames(area, frames));
    await addAreas(
      wanting.flatMap(({ id, candidates }) => (this.wantsCrop(id) && candidates.find(isUnphotographed)) || []),
      MAX_AREAS.further,
    );
    for (const { id } of wanting) this.tries.set(id, (this.tries.get(id) ?? 0) + 1);

    return {
      crops: new Map(changes.map(({ id }) => [id, this.best.get(id)])),
      shots: areas.sort((a, b) => a.tops.after - b.tops.after).map((area) => toSliderShots(area, viewport, changes)),
    };
  }

  private wantsCrop(id: string): boolean {
    const best = this.best.get(id);
    return !best || (best.crop.clarity < ENOUGH_CLARITY && (this.tries.get(id) ?? 0) < MAX_TRIES);
  }

  private async photograph(
    tabs: Pair<Tab>,
    pageSizes: Pair<PageSize>,
    area: SliderArea,
  ): Promise<PhotographedArea & { decode(): Pair<Bitmap> }> {
    const boxes = bothSides((side): Box => {
      const [width, height] = pageSizes[side];
      return clipBox([0, area.tops[side], width, area.height], [0, 0, width, height]) ?? [0, 0, width, 1];
    });
    const pngs = await onBothSides((side) => tabs[side].takeScreenshot(boxes[side]));
    return {
      ...area,
      names: bothSides((side) => this.save(pngs[side])),
      sizes: bothSides((side) => [boxes[side][2], boxes[side][3]]),
      decode: once(() => bothSides((side) => pngjs().PNG.sync.read(pngs[side]))),
    };
  }

  private keepClearestCrop(
    { id, candidates }: DrawnChange,
    area: PhotographedArea,
    decode: () => Pair<Bitmap>,
    viewport: string,
  ): void {
    const inArea = candidates.filter(({ frames }) => containsFrames(area, frames));
    for (const { frames, marks, weight } of inArea.slice(0, MAX_RATED_CANDIDATES)) {
      const sides = bothSides((side) => ({
        screenshotWidth: area.sizes[side][0],
        frame: moveUp(frames[side], area.tops[side]),
        mark: marks[side] && moveUp(marks[side], area.tops[side]),
      }));
      const crop: Crop = { key: id, viewport, ...sides, clarity: weight * rateCropClarity(sides, decode()) };
      if (crop.clarity > (this.best.get(id)?.crop.clarity ?? -1)) this.best.set(id, { ...area.names, crop });
    }
  }
}

function listDrawnChanges(causes: VisualCause[], sizes: Pair<PageSize>): DrawnChange[] {
  const changes = Array.from(
    groupBy(causes, ({ edit }) => toChange(edit).id),
    ([id, same]) => ({ id, marks: same.flatMap((cause) => listMarks(cause, sizes)).slice(0, MAX_MARKS_PER_CHANGE) }),
  );
  const locate = ({ before, after }: Marks): string => `${before} ${after}`;
  const marksByPlace = groupBy(
    changes.flatMap(({ marks }) => marks),
    locate,
  );
  // On an element that has other changes too, the difference in its pixels may be theirs.
  const frame = (marks: Marks): CropCandidate[] =>
    frameMarks(marks, sizes).map((candidate) => ({
      ...candidate,
      weight: candidate.weight * (0.6 + 0.4 / (marksByPlace.get(locate(marks))?.length ?? 1)),
    }));
  return changes.map(({ id, marks }) => ({
    id,
    marks,
    candidates: marks.length > 0 ? marks.flatMap(frame) : [frameTopOfPage(sizes)],
  }));
}

function toSliderShots(
  { tops, names, sizes }: PhotographedArea,
  viewport: string,
  changes: DrawnChange[],
): SliderScreenshots {
  const marksByKey: SliderScreenshots['marksByKey'] = {};
  for (const { id, marks } of changes) {
    const boxes = bothSides((side) =>
      marks.flatMap(({ [side]: box }) => {
        const shown = box && clipBox(moveUp(box, tops[side]), [0, 0, ...sizes[side]]);
        return shown ? [shown] : [];
      }),
    );
    if (boxes.before.length + boxes.after.length > 0) marksByKey[id] = boxes;
  }
  return { viewport, top: tops.after, width: Math.max(sizes.before[0], sizes.after[0]), ...names, sizes, marksByKey };
}
