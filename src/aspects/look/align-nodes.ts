import { differences, type Span } from '../../base/sequence.js';
import type { Pair } from '../../base/sides.js';
import type { DrawnNode } from '../../browser/page-capture.js';

/** The surest first. Each is tried on what those before it have left. The list is flat, so a new wrapper shifts nothing. */
const IDENTITIES: ((node: DrawnNode) => string)[] = [
  ({ name, label, text, state }) => `${name} ${label} ${text} ${state ?? ''}`,
  ({ name, text }) => `${name} ${text}`,
  ({ name, text }) => (name.startsWith('#') || name.startsWith(':') ? `${name} ${text}` : text),
  ({ name, label }) => `${name} ${label}`,
  ({ name }) => name,
];

/** For each before node, the position of its after node, or -1. */
export function alignNodes({ before, after }: Pair<DrawnNode[]>): Int32Array {
  const twins = new Int32Array(before.length).fill(-1);
  const align = ({ aStart, aEnd, bStart, bEnd }: Span, level: number): void => {
    if (level === IDENTITIES.length || aStart === aEnd || bStart === bEnd) return;
    const [a, b] = [before.slice(aStart, aEnd), after.slice(bStart, bEnd)].map((nodes) => nodes.map(IDENTITIES[level]));
    let [x, y] = [0, 0];
    for (const gap of [...differences(a, b), { aStart: a.length, aEnd: a.length, bStart: b.length, bEnd: b.length }]) {
      while (x < gap.aStart) twins[aStart + x++] = bStart + y++;
      align({ aStart: aStart + x, aEnd: aStart + gap.aEnd, bStart: bStart + y, bEnd: bStart + gap.bEnd }, level + 1);
      [x, y] = [gap.aEnd, gap.bEnd];
    }
  };
  align({ aStart: 0, aEnd: before.length, bStart: 0, bEnd: after.length }, 0);
  return twins;
}
