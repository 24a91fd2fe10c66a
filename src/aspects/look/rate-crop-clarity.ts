// Tells a crop in which a change shows from one in which the element is covered, or drawn as before.

import type { Pair } from '../../base/sides.js';
import type { Box } from '../../browser/drawn-page-types.js';
import type { CropSide } from '../../browser/slider-screenshot-types.js';
import { growBox } from './pixel-diff.js';

export interface Bitmap {
  width: number;
  height: number;
  /** Four bytes for each pixel. */
  data: Uint8Array;
}

const MAX_SAMPLES = 20_000;
/** Shadows, rings and margins lie just outside an element's box. */
const HALO = 8;
/** A pixel differs fully once a channel differs by this much, of 255. */
const PLAIN_DIFFERENCE = 64;
/** A difference is plain to see once it has this many pixels in a crop of `SHOWN_WIDTH`. */
const PLAIN_AREA = 300;
const SHOWN_WIDTH = 500;

const contains = ([left, top, width, height]: Box, x: number, y: number): boolean =>
  x >= left && x < left + width && y >= top && y < top + height;

/** From 0 to 1. High if the marked element differs plainly, what is around it does not, and it is shown large. */
export function rateCropClarity(crop: Pair<CropSide>, bitmaps: Pair<Bitmap>): number {
  const [, , width, height] = crop.after.frame;
  const halos = [crop.before, crop.after].flatMap(({ frame, mark }) =>
    mark ? [growBox([mark[0] - frame[0], mark[1] - frame[1], mark[2], mark[3]], HALO)] : [],
  );
  const findPixel = (side: keyof typeof crop, x: number, y: number): number => {
    const [column, row] = [crop[side].frame[0] + x, crop[side].frame[1] + y];
    return column < bitmaps[side].width && row < bitmaps[side].height ? 4 * (row * bitmaps[side].width + column) : -1;
  };
  let step = Math.ceil((width * height) / MAX_SAMPLES);
  // A step that divides the width would visit the same columns in every row, and miss a vertical border.
  while (step > 1 && width % step === 0) step++;
  let [inside, outside, outsideCount] = [0, 0, 1];
  for (let sample = 0; sample < width * height; sample += step) {
    const [x, y] = [sample % width, Math.floor(sample / width)];
    const [old, now] = [findPixel('before', x, y), findPixel('after', x, y)];
    if (old < 0 || now < 0) continue;
    let distance = 0;
    for (let channel = 0; channel < 3; channel++)
      distance = Math.max(distance, Math.abs(bitmaps.before.data[old + channel] - bitmaps.after.data[now + channel]));
    const difference = Math.min(1, distance / PLAIN_DIFFERENCE);
    if (halos.length === 0 || halos.some((halo) => contains(halo, x, y))) inside += difference;
    else [outside, outsideCount] = [outside + difference, outsideCount + 1];
  }
  const scale = Math.min(1, SHOWN_WIDTH / width);
  const shownArea = inside * step * scale ** 2;
  const clarity = Math.min(1, Math.sqrt(shownArea / PLAIN_AREA)) * Math.sqrt(scale) * (1 - outside / outsideCount) ** 2;
  return Math.round(100 * clarity) / 100;
}
