// Words the changed longhands of an element as one property with an old and a new value.

import { bothSides, type Pair } from '../../../base/sides.js';
import type { StyleEffect } from '../../../compare/style-effect-types.js';
import type { AlignedPages } from '../aligned-pages.js';
import { differs, type StyleDifference, withoutEdge } from '../computed-style-diff.js';
import { formatCssValue, getPropertyFamily } from '../read-declarations.js';
import { describeLine, findToggledLine, getDrawnValues, getPaintedColours } from './drawn-values.js';

const ORDER = ['width', 'style', 'color', 'top', 'right', 'bottom', 'left'];

const AXES: Record<string, string> = { 'top bottom': 'block', 'right left': 'inline' };

const rank = (property: string): number => ORDER.indexOf(property.replace(/^.*-/, ''));

/** Rounding errors of `em` and `calc()` are no part of an effect. */
const formatValue = (value: string, property: string): string =>
  formatCssValue(
    value.replace(/\d+\.\d{3,}/g, (number) => `${Number(Number(number).toFixed(2))}`),
    property,
  );

function nameLonghands(longhands: string[]): string {
  const names = [...new Set(longhands.map(withoutEdge))];
  if (longhands.length === 1 && !names[0].startsWith('border-')) return longhands[0];
  if (names.length > 1) return getPropertyFamily(names[0]);
  if (!/^(?:margin|padding|border)$/.test(names[0]) || longhands.length > 2) return names[0];
  const axis = AXES[longhands.map((name) => name.replace(/^.*-/, '')).join(' ')];
  return axis ? `${names[0]}-${axis}` : longhands.join(', ');
}

export function summarizeValues(
  drawn: AlignedPages,
  differences: StyleDifference[],
): Pick<StyleEffect, 'values' | 'brief' | 'colours'> {
  const sorted = differences.toSorted(
    (a, b) => rank(a.property) - rank(b.property) || (a.property < b.property ? -1 : 1),
  );
  const values = sorted.map((difference): [string, string, string] => {
    const line = findToggledLine(drawn, difference);
    const asDrawn = line
      ? bothSides((side) => describeLine(drawn, difference.nodes[side], line))
      : getDrawnValues(drawn, difference);
    const shown: Pair<string> = differs(asDrawn) ? asDrawn : difference.values;
    const { before, after } = bothSides((side) => formatValue(shown[side], difference.property));
    return [line ?? difference.property, before, after];
  });
  const [before, after] = [1, 2].map((side) => [...new Set(values.map((value) => value[side]))].join(' '));
  const painted = sorted.map((difference) => getPaintedColours(drawn, difference));
  const [first] = painted;
  const isOneColour =
    first && painted.every((colours) => colours?.before === first.before && colours.after === first.after);
  return {
    values,
    brief: [nameLonghands(values.map(([property]) => property)), before, after],
    ...(isOneColour && { colours: [first.before, first.after] }),
  };
}
