// Computed values as they are drawn, so that two ways to write one look are equal.

import { bothSides, type Pair, type SideName } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/drawn-page-types.js';
import type { AlignedPages } from '../aligned-pages.js';
import { differs, type StyleDifference } from '../computed-style-diff.js';
import { isColour, paintOver, withHexColours } from './colours.js';

const LINE_PROPERTY = /^(border-(?:top|right|bottom|left)|outline)-(?:width|style|color|offset)$/;
const SHADOW = /(#[\da-f]+|transparent)((?: -?[\d.e-]+px)+)( inset)?/g;
const CANVAS_COLOUR = '#ffffff';

/** A transparent border still takes up room, but a transparent outline does not. */
export const hasLine = (drawn: AlignedPages, node: DrawnNode, line: string): boolean =>
  !/^(?:none|hidden)$/.test(drawn.getStyle(node, `${line}-style`)) &&
  drawn.getStyle(node, `${line}-width`) !== '0px' &&
  !(line === 'outline' && withHexColours(drawn.getStyle(node, 'outline-color')) === 'transparent');

/** Leaves out the shadows that are transparent or have no size, and puts each colour last, as people write it. */
export function listDrawnShadows(value: string): string[] {
  return Array.from(withHexColours(value).matchAll(SHADOW)).flatMap(([, colour, lengths, inset = '']) =>
    colour === 'transparent' || !/[1-9]/.test(lengths) ? [] : `${inset}${lengths} ${colour}`.trim(),
  );
}

function getDrawnValue(drawn: AlignedPages, node: DrawnNode, property: string, value: string): string {
  const line = LINE_PROPERTY.exec(property)?.[1];
  // In a table, a hidden border also hides its neighbour's.
  if (line && !hasLine(drawn, node, line)) return value === 'hidden' ? value : 'none';
  if (/^(?:box|text)-shadow$/.test(property)) return listDrawnShadows(value).join(', ') || 'none';
  if (/^border-.*-radius$/.test(property) && /^[\de.+]+px$/.test(value) && Number.parseFloat(value) >= 9999)
    return '9999px';
  if (property === 'line-height' && /^[\d.]+(?:px)?$/.test(value)) {
    const unit = value.endsWith('px') ? 1 : Number.parseFloat(drawn.getStyle(node, 'font-size'));
    return `${Number((Number.parseFloat(value) * unit).toFixed(2))}px`;
  }
  return withHexColours(property.startsWith('background-') ? withoutIdleLayers(value) : value);
}

/** A list of background layers repeats itself, and a last layer with no image draws nothing. */
const withoutIdleLayers = (value: string): string =>
  value
    .replace(/(?:, none)+$/, '')
    .replace(/^(.+?)(?:, \1)+$/, '$1')
    .replace(/(?<![\d.])0%/g, '0px');

/** The border or outline that a style belongs to, if only one side draws it. */
export function findToggledLine(drawn: AlignedPages, { nodes, property }: StyleDifference): string | undefined {
  const line = LINE_PROPERTY.exec(property)?.[1];
  return line && differs(bothSides((side) => hasLine(drawn, nodes[side], line))) ? line : undefined;
}

/** Such as `1px solid #dee2e6`, or `none`. */
export const describeLine = (drawn: AlignedPages, node: DrawnNode, line: string): string =>
  hasLine(drawn, node, line)
    ? withHexColours(['width', 'style', 'color'].map((part) => drawn.getStyle(node, `${line}-${part}`)).join(' '))
    : 'none';

export const getDrawnValues = (drawn: AlignedPages, { nodes, property, values }: StyleDifference): Pair<string> =>
  bothSides((side) => getDrawnValue(drawn, nodes[side], property, values[side]));

/** The colour behind a node's content, as far as background colours tell. */
function findBackdrop(drawn: AlignedPages, side: SideName, node: DrawnNode | undefined): string {
  if (!node) return CANVAS_COLOUR;
  const colour = withHexColours(drawn.getStyle(node, 'background-color'));
  if (/^#.{6}$/.test(colour)) return colour;
  const behind = findBackdrop(drawn, side, drawn.getParent(side, node));
  return isColour(colour) && colour !== 'transparent' ? paintOver(behind, colour) : behind;
}

/** If a difference is only one of colour: both colours over what is behind them now. */
export function getPaintedColours(drawn: AlignedPages, difference: StyleDifference): Pair<string> | undefined {
  const { nodes, property } = difference;
  const values = getDrawnValues(drawn, difference);
  const colours = property.endsWith('-shadow') ? findShadowColours(values) : values;
  if (!colours || !isColour(colours.before) || !isColour(colours.after)) return undefined;
  const isOutside = property === 'background-color' || property === 'box-shadow';
  const backdrop = findBackdrop(drawn, 'after', isOutside ? drawn.getParent('after', nodes.after) : nodes.after);
  return bothSides((side) => paintOver(backdrop, colours[side]));
}

/** For one shadow that keeps its shape. */
function findShadowColours(shadows: Pair<string>): Pair<string> | undefined {
  const { before, after } = bothSides((side) => /^([^#]*)(#\w+)$/.exec(shadows[side]));
  return before && after && before[1] === after[1] ? { before: before[2], after: after[2] } : undefined;
}
