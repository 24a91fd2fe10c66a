import { commonPrefixLength } from '../base/text.js';
import type { Change } from '../compare/change.js';
import { shapeOf } from './shapes.js';
import { varyingParts } from './varying-parts.js';

/** Whether all that a change alters is tokens and times. A number may be a price, so it takes a long one to count. */
export function looksLikeNoise({ kind, before, after }: Change): boolean {
  if (!['text', 'attribute', 'comment'].includes(kind) || before === null || after === null) return false;
  // A quick look at the first difference spares most changes the costly patterns.
  const start = commonPrefixLength(before, after);
  const nearby = [before, after].map((text) => text.slice(Math.max(0, start - 6), start + 12)).join(' ');
  if (before === after || !/\d:\d\d| ago|[a-z]\d|\d[a-z]|[a-z][A-Z]+[a-z]|\d{6}/.test(nearby)) return false;
  return varyingParts([before, after]).every(({ values }) => {
    const { name } = shapeOf(values);
    return name === 'token' || name === 'time' || (name === 'number' && values.every((value) => /\d{9}/.test(value)));
  });
}
