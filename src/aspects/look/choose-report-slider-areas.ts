// Chooses the parts of a page that the report's before/after slider shows.

import { bothSides, type Pair } from '../../base/sides.js';
import type { Box } from '../../browser/drawn-page-types.js';
import type { VisualCause } from './aligned-pages.js';
import { clipBox } from './pixel-diff.js';

const MAX_AREAS = 2;
const HEIGHT = { min: 600, max: 2048 };
/** How much is shown above and below the causes. */
const MARGIN = 200;
const MAX_HIGHLIGHTS = 100;

/** The topmost areas that contain a cause, or else the top of the page. */
export function chooseSliderAreas(causes: VisualCause[], width: number, pageHeight: number): Box[] {
  let boxes = causes
    .flatMap(({ before, after }) => (after.length > 0 ? after : before))
    .filter(([, y, boxWidth, boxHeight]) => boxWidth * boxHeight > 0 && y + boxHeight > 0 && y < pageHeight)
    .sort((a, b) => a[1] - b[1]);
  const areas: Box[] = [];
  while (boxes.length > 0 && areas.length < MAX_AREAS) {
    const top = Math.max(0, Math.floor(Math.min(boxes[0][1] - MARGIN, pageHeight - HEIGHT.min)));
    const isShown = ([, y]: Box): boolean => y < top + HEIGHT.max - MARGIN;
    const bottom = boxes.filter(isShown).reduce((lowest, [, y, , boxHeight]) => Math.max(lowest, y + boxHeight), 0);
    const height = Math.min(HEIGHT.max, Math.max(HEIGHT.min, Math.ceil(bottom + MARGIN - top)));
    areas.push([0, top, width, height]);
    boxes = boxes.filter((box) => !isShown(box));
  }
  return areas.length > 0 ? areas : [[0, 0, width, HEIGHT.max]];
}

/** The causes' boxes inside the area, measured from its top. */
export function findHighlightBoxes(area: Box, causes: VisualCause[]): Pair<Box[]> {
  return bothSides((side) => {
    const distinct = new Map(causes.flatMap((cause) => cause[side]).map((box) => [box.join(), clipBox(box, area)]));
    const shown = [...distinct.values()].filter((box) => box !== undefined).slice(0, MAX_HIGHLIGHTS);
    return shown.map(([x, y, width, height]): Box => [x, y - area[1], width, height]);
  });
}
