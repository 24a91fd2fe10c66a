// Guesses whether a changed style shows on its element. Screenshots check the styles that are left out here, so a wrong
// guess costs time, and hides nothing.

import { type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { type DrawnNode, isElement } from '../../../browser/drawn-page-types.js';
import type { AlignedPages } from '../aligned-pages.js';
import { differs, type StyleDifference } from '../computed-style-diff.js';
import { withHexColours } from './colours.js';
import { getDrawnValues, getPaintedColours, hasLine, listDrawnShadows } from './drawn-values.js';
import { hasOtherGap } from './measure-gaps.js';

/**
 * `drawn` shows, and `layout` shows if it moves something. `unlikely` has nothing to show on, and `alike` has two values
 * that are drawn the same. The order is that of certainty that it shows.
 */
export const SHOWINGS = ['drawn', 'layout', 'unlikely', 'alike'] as const;

export type Showing = (typeof SHOWINGS)[number];

type Test = (drawn: AlignedPages, node: DrawnNode, children: DrawnNode[]) => boolean;

const SVG_SHAPE = /^(?:path|circle|rect|line|polygon|polyline|ellipse|use|text|tspan)$/;
const PICTURE = /^(?:img|svg|canvas|video|iframe|object|embed)$/;

const isListItem: Test = (drawn, node) => drawn.getStyle(node, 'display').includes('list-item');
const isShape: Test = (_, { name }) => SVG_SHAPE.test(name);
const isTickBox = ({ name, state = '' }: DrawnNode): boolean =>
  name === 'input' && /^(?:checkbox|radio|range|color)\b/.test(state);
const isSet =
  (property: string): Test =>
  (drawn, node) =>
    drawn.getStyle(node, property) !== 'none';

const hasText: Test = (drawn, node, children) => {
  const hasMarker = drawn.getStyle(node, 'list-style-type') !== 'none';
  if (node.name === '::marker') return hasMarker || node.state !== 'normal';
  if (node.name.startsWith('::')) return node.state !== '""';
  if (/^(?:input|textarea|select)$/.test(node.name)) return !isTickBox(node);
  return (
    (hasMarker && isListItem(drawn, node, children)) ||
    children.some(({ name, isUnseen }) => name === '#text' && !isUnseen)
  );
};

const hasCorners: Test = (drawn, node) =>
  PICTURE.test(node.name) ||
  withHexColours(drawn.getStyle(node, 'background-color')) !== 'transparent' ||
  drawn.getStyle(node, 'background-image') !== 'none' ||
  listDrawnShadows(drawn.getStyle(node, 'box-shadow')).length > 0 ||
  ['top', 'right', 'bottom', 'left'].some((edge) => hasLine(drawn, node, `border-${edge}`));

/** The properties that paint, each with what it needs to paint on. The first entry that names a property decides. */
const PAINTS: [RegExp, Test][] = [
  [/^color$/, (...node) => hasText(...node) || isShape(...node)],
  [/^(?:font-(?:size|weight|style)|text-(?:transform|shadow))$/, hasText],
  [/^text-(?:decoration-(?!line)|underline-)/, isSet('text-decoration-line')],
  [/^list-style-/, isListItem],
  [/^(?:fill|stroke)/, isShape],
  [/^border-.*-radius$/, hasCorners],
  [/^background-(?!color|image)/, isSet('background-image')],
  [/^appearance$/, (_, node) => node.name === 'select' || isTickBox(node)],
  [/^content$/, (_, node) => !isElement(node)],
  [
    /^(?:background|border-(?:top|right|bottom|left)|outline|box-shadow|text-decoration|opacity|visibility|filter|mask-image|clip-path)/,
    () => true,
  ],
];

/** A pseudo-element's layout cannot be measured. These are the properties that mostly move one. */
const MOVES_PSEUDO = /^(?:margin|padding|display|float|position|transform$|translate|rotate|scale|vertical-align)/;

function isInvisible(drawn: AlignedPages, side: SideName, node: DrawnNode): boolean {
  for (let outer: DrawnNode | undefined = node; outer; outer = drawn.getParent(side, outer))
    if (drawn.getStyle(outer, 'opacity') === '0') return true;
  return drawn.getStyle(node, 'visibility') === 'hidden';
}

export function judgeShowing(drawn: AlignedPages, difference: StyleDifference): Showing {
  const { nodes, property } = difference;
  if (nodes.before.isHidden || nodes.after.isHidden) return 'drawn';
  if (!differs(getDrawnValues(drawn, difference))) return 'alike';
  const needs = PAINTS.find(([names]) => names.test(property))?.[1];
  if (!needs && !isElement(nodes.after)) return MOVES_PSEUDO.test(property) ? 'drawn' : 'unlikely';
  const edge = /^margin-(top|right|bottom|left)$/.exec(property)?.[1];
  if (!needs) return edge && !hasOtherGap(drawn, nodes, edge) ? 'unlikely' : 'layout';
  const colours = getPaintedColours(drawn, difference);
  if (colours && !differs(colours)) return 'unlikely';
  if (SIDES.every((side) => isInvisible(drawn, side, nodes[side]))) return 'unlikely';
  return passesOnEitherSide(drawn, nodes, needs) ? 'drawn' : 'unlikely';
}

const passesOnEitherSide = (drawn: AlignedPages, nodes: Pair<DrawnNode>, test: Test): boolean =>
  SIDES.some((side) => test(drawn, nodes[side], drawn.listChildren(side, nodes[side])));

export const showsText = (drawn: AlignedPages, nodes: Pair<DrawnNode>): boolean =>
  passesOnEitherSide(drawn, nodes, hasText);
