import { alignByKeys, keyedBy } from '../../base/align-sequences.js';
import type { Pair } from '../../base/sides.js';
import type { DrawnNode } from '../../browser/drawn-page-types.js';

/** Keys to match nodes by, the surest first. Nodes come as a flat list, so a new wrapper element shifts nothing. */
const MATCH_KEYS: ((node: DrawnNode) => string)[] = [
  ({ name, label, text, state }) => `${name} ${label} ${text} ${state ?? ''}`,
  ({ name, text }) => `${name} ${text}`,
  ({ name, text }) => (name.startsWith('#') || name.startsWith(':') ? `${name} ${text}` : text),
  ({ name, label }) => `${name} ${label}`,
  ({ name }) => name,
];

/** For each before node, the position of its after node, or -1. */
export function alignNodes({ before, after }: Pair<DrawnNode[]>): Int32Array {
  const counterparts = new Int32Array(before.length).fill(-1);
  let [x, y] = [0, 0];
  for (const [old, now] of alignByKeys(before, after, MATCH_KEYS.map(keyedBy))) {
    if (old && now) counterparts[x] = y;
    if (old) x++;
    if (now) y++;
  }
  return counterparts;
}
