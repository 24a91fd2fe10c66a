// With all that the causes explain made the same on both sides, any pixel that still differs has another cause.

import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import type { Forced } from './capture.js';
import type { Cause, DrawnPair } from './drawn-pair.js';
import { physicalOf } from './edited-rules.js';
import { differencesOf } from './style-values.js';

/** Whether the nodes' styles show all that the edited rules do. */
export function areRulesRead({ rules, nodes, columns }: DrawnPair): boolean {
  const used = new Set(SIDES.flatMap((side) => nodes[side].flatMap((node) => node.rules)));
  const isRead = (name: string): boolean => !name.startsWith('--') && columns.has(name);
  return [...used].every((at) => !rules[at].isPseudo && rules[at].properties.flatMap(physicalOf).every(isRead));
}

/** Styles get the after side's values, and other causes are hidden. Undefined if that would hide the whole page. */
export function levellingOf(drawn: DrawnPair, causes: Cause[]): Pair<Forced[]> | undefined {
  const hidden = hiddenBy(drawn, causes);
  if (SIDES.some((side) => [...hidden[side]].some((at) => /^(?:html|body)$/.test(topName(drawn, side, at)))))
    return undefined;
  const forced = bothSides((side) => Array.from(hidden[side], (at): Forced => [at, { display: 'none' }]));
  const variables = drawn.query.properties.filter((name) => name.startsWith('--'));
  for (const [old, now] of drawn.twins.before.entries()) {
    if (now < 0 || hidden.before.has(old) || !isElement(drawn, 'before', old)) continue;
    const nodes = { before: drawn.nodes.before[old], after: drawn.nodes.after[now] };
    const styleOf = (side: SideName, name: string): string => nodes[side].styles[drawn.columns.get(name) ?? -1];
    const names = [
      ...differencesOf(drawn, nodes).map(({ property }) => property),
      ...variables.filter((name) => styleOf('before', name) !== styleOf('after', name)),
    ];
    if (names.length === 0) continue;
    // Each side has its own files.
    const shared = (value: string): string => (value && !value.includes('url(') ? value : 'initial');
    const styles = Object.fromEntries(names.map((name) => [name, shared(styleOf('after', name))]));
    forced.before.push([old, styles]);
    forced.after.push([now, styles]);
  }
  return forced;
}

const isElement = ({ nodes }: DrawnPair, side: SideName, at: number): boolean => !/^[#:]/.test(nodes[side][at].name);

/** Empty for what lies in a frame. */
const topName = ({ nodes }: DrawnPair, side: SideName, at: number): string =>
  nodes[side][at].parent <= 0 ? nodes[side][at].name : '';

function hiddenBy(drawn: DrawnPair, causes: Cause[]): Pair<Set<number>> {
  const boxes = new Set(causes.flatMap(({ isStyle, before, after }) => (isStyle ? [] : [...before, ...after])));
  const hidden = bothSides(() => new Set<number>());
  const display = drawn.columns.get('display') ?? -1;
  for (const side of SIDES) {
    for (const [at, { box, parent, styles }] of drawn.nodes[side].entries()) {
      if (!boxes.has(box)) continue;
      // It would leave the spaces around it behind.
      const isLoneInLine = drawn.twins[side][at] < 0 && styles[display]?.startsWith('inline');
      hidden[side].add(isLoneInLine || !isElement(drawn, side, at) ? parent : at);
    }
  }
  // What a hidden element holds may lie elsewhere on the other side.
  for (let count = -1; count !== hidden.before.size + hidden.after.size; ) {
    count = hidden.before.size + hidden.after.size;
    for (const side of SIDES) hideTwins(drawn, side, hidden);
  }
  return hidden;
}

function hideTwins(drawn: DrawnPair, side: SideName, hidden: Pair<Set<number>>): void {
  const other = side === 'before' ? 'after' : 'before';
  for (const [at, { parent }] of drawn.nodes[side].entries()) {
    if (!hidden[side].has(at) && !hidden[side].has(parent)) continue;
    if (isElement(drawn, side, at)) hidden[side].add(at);
    const twin = drawn.twins[side][at];
    if (twin >= 0) hidden[other].add(isElement(drawn, other, twin) ? twin : drawn.nodes[other][twin].parent);
  }
}
