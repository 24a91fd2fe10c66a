// With all that the causes explain made the same on both sides, any pixel that still differs has another cause.

import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { type DrawnNode, isElement, type Levelling } from '../../../browser/page-capture.js';
import type { Cause, DrawnPair } from '../aligned-pages.js';
import { differencesOf } from '../computed-style-diff.js';
import { physicalOf } from '../edited-css-rules.js';
import { type Concealment, concealmentOf } from './hide-changed-content.js';

/** Whether the nodes' styles show all that the edited rules do. */
export function areRulesRead({ rules, nodes, columns }: DrawnPair): boolean {
  const used = new Set(SIDES.flatMap((side) => nodes[side].flatMap((node) => node.rules)));
  const isRead = (name: string): boolean => !name.startsWith('--') && columns.has(name);
  return [...used].every((at) => !rules[at].isPseudo && rules[at].properties.flatMap(physicalOf).every(isRead));
}

/** Styles get the after side's values, and other causes are concealed. Undefined if that would hide the whole page. */
export function levellingOf(drawn: DrawnPair, causes: Cause[]): Pair<Levelling> | undefined {
  const concealed = concealmentOf(drawn, causes);
  const isWholePage = ({ name, parent }: DrawnNode): boolean => parent <= 0 && /^(?:html|body)$/.test(name);
  if (SIDES.some((side) => [...concealed[side].hidden].some((at) => isWholePage(drawn.nodes[side][at]))))
    return undefined;
  const levelling = bothSides((side) => concealing(concealed[side]));
  const variables = drawn.query.properties.filter((name) => name.startsWith('--'));
  for (const [old, now] of drawn.twins.before.entries()) {
    const nodes = { before: drawn.nodes.before[old], after: drawn.nodes.after[now] };
    if (now < 0 || concealed.before.hidden.has(old) || !isElement(nodes.before)) continue;
    const styleOf = (side: SideName, name: string): string => nodes[side].styles[drawn.columns.get(name) ?? -1];
    const names = [
      ...differencesOf(drawn, nodes).map(({ property }) => property),
      ...variables.filter((name) => styleOf('before', name) !== styleOf('after', name)),
    ];
    if (names.length === 0) continue;
    // Each side has its own files.
    const shared = (value: string): string => (value && !value.includes('url(') ? value : 'initial');
    const styles = Object.fromEntries(names.map((name) => [name, shared(styleOf('after', name))]));
    levelling.before.styles.push([old, styles]);
    levelling.after.styles.push([now, styles]);
  }
  return levelling;
}

function concealing({ hidden, dissolved, bare }: Concealment): Levelling {
  const displayed = (positions: Set<number>, display: string): Levelling['styles'] =>
    Array.from(positions, (at) => [at, { display }]);
  return { styles: [...displayed(dissolved, 'contents'), ...displayed(hidden, 'none')], bare: [...bare] };
}
