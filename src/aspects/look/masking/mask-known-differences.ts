// Makes every explained difference the same on both sides, so any pixel that still differs has another cause.

import { groupBy } from '../../../base/group-by.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { type DrawnNode, type ElementMasks, isElement } from '../../../browser/drawn-page-types.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { toPhysicalProperties } from '../read-declarations.js';
import { buildContentMasks, type ContentMask } from './choose-elements-to-hide.js';

/** Whether the computed styles that were read cover everything that the edited rules set. */
export function areRulesRead({ rules, nodes, query }: AlignedPages): boolean {
  const used = new Set(SIDES.flatMap((side) => nodes[side].flatMap((node) => node.rules)));
  const isRead = (name: string): boolean => !name.startsWith('--') && query.properties.includes(name);
  return [...used].every(
    (at) => !rules[at].isPseudo && rules[at].properties.flatMap(toPhysicalProperties).every(isRead),
  );
}

/** Forces the after side's values of the causes' styles on both, and hides changed content. Undefined if that hides the whole page. */
export function buildMasks(drawn: AlignedPages, causes: VisualCause[]): Pair<ElementMasks> | undefined {
  const contentMasks = buildContentMasks(drawn, causes);
  const isWholePage = ({ name, parent }: DrawnNode): boolean => parent <= 0 && /^(?:html|body)$/.test(name);
  if (SIDES.some((side) => [...contentMasks[side].hidden].some((at) => isWholePage(drawn.nodes[side][at]))))
    return undefined;
  return bothSides((side) => {
    const content = toForcedStyles(contentMasks[side]);
    const { styles, pseudoStyles } = listForcedStyles(drawn, side, causes);
    const shown = styles.filter(([position]) => !contentMasks[side].hidden.has(position));
    return { ...content, styles: [...content.styles, ...shown], pseudoStyles };
  });
}

/** The after side's values of the styles that differ for these causes, on the nodes of one side. */
export function listForcedStyles(
  drawn: AlignedPages,
  side: SideName,
  causes: VisualCause[],
): Omit<ElementMasks, 'withoutText'> {
  const forced: Omit<ElementMasks, 'withoutText'> = { styles: [], pseudoStyles: [] };
  // A `url()` points to one side's files, so it cannot be given to both.
  const shared = (value: string): string => (value && !value.includes('url(') ? value : 'initial');
  const differences = causes.flatMap((cause) => cause.differences ?? []);
  for (const own of groupBy(differences, ({ nodes }) => nodes.after).values()) {
    const [{ nodes }] = own;
    const names = own.map(({ property }) => property);
    // A positioned element's `float` computes to `none`, and would come back once it is no longer positioned.
    if (names.includes('position')) names.push('float');
    const styles = Object.fromEntries(names.map((name) => [name, shared(drawn.getStyle(nodes.after, name))]));
    const position = drawn.findElementPosition(side, nodes[side]);
    if (isElement(nodes[side])) forced.styles.push([position, styles]);
    else forced.pseudoStyles.push([position, nodes[side].name, styles]);
  }
  return forced;
}

function toForcedStyles({ hidden, unwrapped, bare }: ContentMask): ElementMasks {
  const displayed = (positions: Set<number>, display: string): ElementMasks['styles'] =>
    Array.from(positions, (at) => [at, { display }]);
  return {
    styles: [...displayed(unwrapped, 'contents'), ...displayed(hidden, 'none')],
    pseudoStyles: [],
    withoutText: [...bare],
  };
}
