import { contentHash } from '../../base/hash.js';
import { lazyRequire } from '../../base/lazy-load.js';
import type { Pair } from '../../base/sides.js';
import type { Box } from '../../browser/drawn-page-types.js';

const pngjs = lazyRequire<typeof import('pngjs')>('pngjs');

/** The box around the pixels that differ, and a fingerprint of those pixels. */
export interface PixelDifference {
  box: Box;
  fingerprint: string;
}

export function diffPixels(screenshots: Pair<Buffer>, [left, top]: Box): PixelDifference | undefined {
  const [a, b] = [screenshots.before, screenshots.after].map((png) => pngjs().PNG.sync.read(png));
  if (a.width !== b.width || a.height !== b.height)
    return { box: [left, top, b.width, b.height], fingerprint: contentHash(screenshots.after) };
  const rowBytes = 4 * a.width;
  let [x0, y0, x1, y1, fingerprint] = [Infinity, Infinity, -1, -1, 0];
  for (let y = 0; y < a.height; y++) {
    const start = y * rowBytes;
    if (a.data.compare(b.data, start, start + rowBytes, start, start + rowBytes) === 0) continue;
    for (let x = 0; x < a.width; x++) {
      const pixel = b.data.readInt32LE(start + 4 * x);
      if (pixel === a.data.readInt32LE(start + 4 * x)) continue;
      [x0, y0, x1, y1] = [Math.min(x0, x), Math.min(y0, y), Math.max(x1, x), y];
      fingerprint = Math.imul(fingerprint ^ pixel, 0x01000193) + x + y * a.width;
    }
  }
  return x1 < 0
    ? undefined
    : { box: [left + x0, top + y0, x1 - x0 + 1, y1 - y0 + 1], fingerprint: (fingerprint >>> 0).toString(16) };
}

export function growBox([x, y, width, height]: Box, margin: number): Box {
  return [x - margin, y - margin, width + 2 * margin, height + 2 * margin];
}

/** The part of the first box inside the second, in whole pixels. Undefined if they do not overlap. */
export function clipBox([x, y, width, height]: Box, [left, top, areaWidth, areaHeight]: Box): Box | undefined {
  const [x0, y0] = [Math.max(left, Math.floor(x)), Math.max(top, Math.floor(y))];
  const [x1, y1] = [
    Math.min(left + areaWidth, Math.ceil(x + width)),
    Math.min(top + areaHeight, Math.ceil(y + height)),
  ];
  return x1 > x0 && y1 > y0 ? [x0, y0, x1 - x0, y1 - y0] : undefined;
}

/** The smallest box around all the boxes. Undefined if there are none. */
export function boundingBox(boxes: Box[]): Box | undefined {
  if (boxes.length === 0) return undefined;
  const [left, top] = [0, 1].map((axis) => Math.min(...boxes.map((box) => box[axis])));
  const [right, bottom] = [0, 1].map((axis) => Math.max(...boxes.map((box) => box[axis] + box[axis + 2])));
  return [left, top, right - left, bottom - top];
}
