// The parts of a page that its slider shows.

import { bothSides, type Pair } from '../../base/sides.js';
import type { Box } from '../../browser/page-capture.js';
import type { Cause } from './aligned-pages.js';
import { within } from './pixel-diff.js';

const MOST_STRETCHES = 2;
const HEIGHT = { least: 600, most: 2048 };
/** How much is shown above and below the causes. */
const MARGIN = 200;
const MOST_MARKS = 100;

/** The first ones that have a cause, or else the top. */
export function stretchesOf(causes: Cause[], width: number, pageHeight: number): Box[] {
  let boxes = causes
    .flatMap(({ before, after }) => (after.length > 0 ? after : before))
    .filter(([, y, across, down]) => across * down > 0 && y + down > 0 && y < pageHeight)
    .sort((a, b) => a[1] - b[1]);
  const stretches: Box[] = [];
  while (boxes.length > 0 && stretches.length < MOST_STRETCHES) {
    const top = Math.max(0, Math.floor(Math.min(boxes[0][1] - MARGIN, pageHeight - HEIGHT.least)));
    const isShown = ([, y]: Box): boolean => y < top + HEIGHT.most - MARGIN;
    const bottom = boxes.filter(isShown).reduce((lowest, [, y, , down]) => Math.max(lowest, y + down), 0);
    const height = Math.min(HEIGHT.most, Math.max(HEIGHT.least, Math.ceil(bottom + MARGIN - top)));
    stretches.push([0, top, width, height]);
    boxes = boxes.filter((box) => !isShown(box));
  }
  return stretches.length > 0 ? stretches : [[0, 0, width, HEIGHT.most]];
}

/** From the top of the stretch. */
export function marksIn(area: Box, causes: Cause[]): Pair<Box[]> {
  return bothSides((side) => {
    const distinct = new Map(causes.flatMap((cause) => cause[side]).map((box) => [box.join(), within(box, area)]));
    const shown = [...distinct.values()].filter((box) => box !== undefined).slice(0, MOST_MARKS);
    return shown.map(([x, y, width, height]): Box => [x, y - area[1], width, height]);
  });
}
