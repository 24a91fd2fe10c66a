import type { Change } from '../compare/change.js';
import { shapeOf } from './shapes.js';
import { varyingParts } from './varying-parts.js';

/** Whether all that a change alters is tokens and times. A number may be a price, so it takes a long one to count. */
export function looksLikeNoise({ kind, before, after }: Change): boolean {
  if (!['text', 'attribute', 'comment'].includes(kind) || before === null || after === null) return false;
  if (!/\d/.test(before + after) || before === after) return false;
  return varyingParts([before, after]).every(({ values }) => {
    const { name } = shapeOf(values);
    return name === 'token' || name === 'time' || (name === 'number' && values.every((value) => /\d{9}/.test(value)));
  });
}
