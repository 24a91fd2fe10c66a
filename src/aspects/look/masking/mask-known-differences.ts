// Makes every explained difference the same on both sides, so any pixel that still differs has another cause.

import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { type DrawnNode, type ElementMasks, isElement } from '../../../browser/drawn-page-types.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { diffComputedStyles } from '../computed-style-diff.js';
import { toPhysicalProperties } from '../find-edited-css-rules.js';
import { buildContentMasks, type ContentMask } from './choose-elements-to-hide.js';

/** Whether the computed styles that were read cover everything that the edited rules set. */
export function areRulesRead({ rules, nodes, columns }: AlignedPages): boolean {
  const used = new Set(SIDES.flatMap((side) => nodes[side].flatMap((node) => node.rules)));
  const isRead = (name: string): boolean => !name.startsWith('--') && columns.has(name);
  return [...used].every(
    (at) => !rules[at].isPseudo && rules[at].properties.flatMap(toPhysicalProperties).every(isRead),
  );
}

/** Forces the after side's styles on both, and hides changed content. Undefined if that hides the whole page. */
export function buildMasks(drawn: AlignedPages, causes: VisualCause[]): Pair<ElementMasks> | undefined {
  const contentMasks = buildContentMasks(drawn, causes);
  const isWholePage = ({ name, parent }: DrawnNode): boolean => parent <= 0 && /^(?:html|body)$/.test(name);
  if (SIDES.some((side) => [...contentMasks[side].hidden].some((at) => isWholePage(drawn.nodes[side][at]))))
    return undefined;
  const masks = bothSides((side) => toForcedStyles(contentMasks[side]));
  const variables = drawn.query.properties.filter((name) => name.startsWith('--'));
  for (const [old, now] of drawn.counterparts.before.entries()) {
    const nodes = { before: drawn.nodes.before[old], after: drawn.nodes.after[now] };
    if (now < 0 || contentMasks.before.hidden.has(old) || !isElement(nodes.before)) continue;
    const styleOf = (side: SideName, name: string): string => nodes[side].styles[drawn.columns.get(name) ?? -1];
    const names = [
      ...diffComputedStyles(drawn, nodes).map(({ property }) => property),
      ...variables.filter((name) => styleOf('before', name) !== styleOf('after', name)),
    ];
    if (names.length === 0) continue;
    // A `url()` points to one side's files, so it cannot be given to both.
    const shared = (value: string): string => (value && !value.includes('url(') ? value : 'initial');
    const styles = Object.fromEntries(names.map((name) => [name, shared(styleOf('after', name))]));
    masks.before.styles.push([old, styles]);
    masks.after.styles.push([now, styles]);
  }
  return masks;
}

function toForcedStyles({ hidden, unwrapped, bare }: ContentMask): ElementMasks {
  const displayed = (positions: Set<number>, display: string): ElementMasks['styles'] =>
    Array.from(positions, (at) => [at, { display }]);
  return { styles: [...displayed(unwrapped, 'contents'), ...displayed(hidden, 'none')], withoutText: [...bare] };
}
