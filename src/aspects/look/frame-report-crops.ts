// Chooses how much of a page the report shows around a change.

import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import type { Box } from '../../browser/drawn-page-types.js';
import type { VisualCause } from './aligned-pages.js';
import type { PageSize } from './compare-screenshots.js';
import { clipBox } from './pixel-diff.js';

/** The report shows a crop about 500 px wide, so text in a frame wider than `readableWidth` is hard to read. */
const FRAME = {
  margin: 48,
  minWidth: 620,
  readableWidth: 760,
  minHeight: 180,
  maxHeight: 720,
  minShape: 0.22,
  maxShape: 0.6,
  lead: 140,
};
/** An element that moves sideways by more than this is shown whole. */
const MAX_UNNOTICED_SHIFT = 40;

/** A whole element is easier to recognise than a cut one, and a cut one is recognised by the text at its start. */
const CUT_WEIGHT = { start: 0.7, elsewhere: 0.35 };

/** One element's box on each side that draws it. */
export type Marks = Partial<Pair<Box>>;

/** A place where a change could be shown. Both frames have the same size. */
export interface CropCandidate {
  frames: Pair<Box>;
  marks: Marks;
  /** Scales the crop's clarity. */
  weight: number;
}

/** The boxes of a cause that lie on the pages. A side that lacks the cause's node has none. */
export function listMarks(cause: VisualCause, sizes: Pair<PageSize>): Marks[] {
  const { nodes } = cause;
  return Array.from({ length: Math.max(cause.before.length, cause.after.length) }, (_, index) =>
    bothSides((side) => {
      const box = (nodes?.before || nodes?.after) && !nodes[side] ? undefined : cause[side][index];
      return box && box[2] * box[3] > 0 ? clipBox(box, [0, 0, ...sizes[side]]) : undefined;
    }),
  ).filter(({ before, after }) => before || after);
}

const clamp = (value: number, min: number, max: number): number => Math.round(Math.max(min, Math.min(value, max)));

/** Frames an element. One that is too wide to read is framed at its left end, its middle and its right end. */
export function frameMarks(marks: Marks, sizes: Pair<PageSize>): CropCandidate[] {
  const boxes = bothSides((side) => (marks[side] ?? marks.before ?? marks.after) as Box);
  const pageWidth = Math.max(sizes.before[0], sizes.after[0]);
  const lefts = SIDES.map((side) => boxes[side][0]);
  const rights = SIDES.map((side) => boxes[side][0] + boxes[side][2]);
  const [left, right] = [Math.min(...lefts) - FRAME.margin, Math.max(...rights) + FRAME.margin];
  const fullHeight = Math.max(boxes.before[3], boxes.after[3]) + 2 * FRAME.margin;
  const hasShifted = Math.abs(lefts[0] - lefts[1]) > MAX_UNNOTICED_SHIFT;
  const isTall = fullHeight > FRAME.readableWidth * FRAME.maxShape;
  const neededWidth = Math.max(right - left, fullHeight / FRAME.maxShape);
  const isWhole = (hasShifted || isTall) && neededWidth > FRAME.readableWidth;
  const width = isWhole ? pageWidth : Math.min(pageWidth, clamp(neededWidth, FRAME.minWidth, FRAME.readableWidth));
  const minHeight = Math.max(FRAME.minHeight, width * FRAME.minShape);
  const height = Math.min(FRAME.maxHeight, clamp(fullHeight, minHeight, Math.max(300, width * FRAME.maxShape)));
  // What tells a small element from others, such as a price's product, lies before it or towards the page's middle.
  const starts =
    right - left > width
      ? [left, (left + right - width) / 2, right - width]
      : [clamp((pageWidth - width) / 2, right - width, left - FRAME.lead)];
  // Both frames start equally far above the element, or it would seem to have moved.
  const roomBelow = Math.max(...SIDES.map((side) => sizes[side][1] - boxes[side][1]));
  const above = Math.max(FRAME.margin, (height - fullHeight) / 2 + FRAME.margin, height - roomBelow);
  const findTop = (side: SideName): number =>
    clamp(boxes[side][1] - above, 0, marks[side] ? Infinity : sizes[side][1] - height);
  return Array.from(new Set(starts.map((start) => clamp(start, 0, pageWidth - width))), (x, index) => ({
    marks,
    weight: right - left <= width ? 1 : index === 0 ? CUT_WEIGHT.start : CUT_WEIGHT.elsewhere,
    frames: bothSides((side): Box => [x, findTop(side), width, height]),
  }));
}

/** For a cause that lies in no element, such as a font. */
export function frameTopOfPage(sizes: Pair<PageSize>): CropCandidate {
  const width = Math.max(sizes.before[0], sizes.after[0]);
  return {
    marks: {},
    weight: 1,
    frames: bothSides((): Box => [0, 0, width, clamp(width * FRAME.maxShape, 300, FRAME.maxHeight)]),
  };
}
