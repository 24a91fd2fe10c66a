// Chooses the parts of a page that the report has screenshots of.

import { type Pair, SIDES } from '../../base/sides.js';
import type { Box } from '../../browser/drawn-page-types.js';

const HEIGHT = { min: 800, max: 2048 };
/** How much is shown above and below the frames. */
const MARGIN = 120;
/** An area that would start this near the top of the page starts at the top, where a reader knows the page by. */
const NEAR_TOP = 400;

/** A strip of each page, over its whole width. The strips start apart if the content has moved up or down. */
export interface SliderArea {
  tops: Pair<number>;
  height: number;
}

export function containsFrames({ tops, height }: SliderArea, frames: Pair<Box>): boolean {
  return SIDES.every(
    (side) => frames[side][1] >= tops[side] && frames[side][1] + frames[side][3] <= tops[side] + height,
  );
}

/** The topmost `count` areas that hold the frames. */
export function chooseSliderAreas(allFrames: Pair<Box>[], count: number): SliderArea[] {
  let remaining = allFrames.toSorted((a, b) => a.after[1] - b.after[1]);
  const areas: SliderArea[] = [];
  while (remaining.length > 0 && areas.length < count) {
    const [first] = remaining;
    const isNearTop = SIDES.every((side) => first[side][1] - MARGIN < NEAR_TOP);
    const findTop = ([, y]: Box): number => (isNearTop ? 0 : Math.max(0, y - MARGIN));
    const tops = { before: findTop(first.before), after: findTop(first.after) };
    const isHeld = (frames: Pair<Box>): boolean =>
      frames === first || containsFrames({ tops, height: HEIGHT.max }, frames);
    const bottom = remaining
      .filter(isHeld)
      .flatMap((frames) => SIDES.map((side) => frames[side][1] + frames[side][3] - tops[side]))
      .reduce((lowest, next) => Math.max(lowest, next));
    areas.push({ tops, height: Math.min(HEIGHT.max, Math.max(HEIGHT.min, bottom + MARGIN)) });
    remaining = remaining.filter((frames) => !isHeld(frames));
  }
  return areas;
}
