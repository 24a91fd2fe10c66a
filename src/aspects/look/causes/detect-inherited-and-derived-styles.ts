// Recognises computed styles that differ only because another style does, such as an inherited colour.

import { bothSides, type Pair } from '../../../base/sides.js';
import type { AlignedPages } from '../aligned-pages.js';
import { areEqual, differs, getParents, getStyleValues, type StyleDifference } from '../computed-style-diff.js';

const NUMBER_OUTSIDE_COLOUR = /(?<!rgba?\([^)]*)-?\d*\.?\d+(?:e-?\d+)?/g;
const NOT_INHERITED = /^(?:margin|padding|background|border-(?:top|right|bottom|left)|width|height|opacity|display)/;
/** Monospace is this much smaller until some element around it is given a size. */
const MONOSPACE_SCALE = 13 / 16;

type DerivationTest = (drawn: AlignedPages, difference: StyleDifference) => boolean;

const isInherited: DerivationTest = (drawn, { nodes, property, values }) => {
  const parents = getParents(drawn, nodes);
  const hasMatchedParents = !!parents.after && drawn.getCounterpart('before', nodes.before.parent) === parents.after;
  const isSetByClass = NOT_INHERITED.test(property) && nodes.before.label !== nodes.after.label;
  return hasMatchedParents && !isSetByClass && areEqual(values, getStyleValues(drawn, parents, property));
};

const isCurrentColour: DerivationTest = (drawn, { nodes, property, values }) => {
  const colours = getStyleValues(drawn, nodes, 'color');
  return (
    property !== 'color' && differs(colours) && values.before.replaceAll(colours.before, colours.after) === values.after
  );
};

/** A length in `em` or `rem`. */
const growsWithFont: DerivationTest = (drawn, { nodes, property, values }) => {
  const roots = bothSides((side) => drawn.nodes[side][0]);
  return [property === 'font-size' ? getParents(drawn, nodes) : nodes, nodes.after === roots.after ? {} : roots]
    .map((holders) => getStyleValues(drawn, holders, 'font-size'))
    .filter(differs)
    .map((sizes) => Number.parseFloat(sizes.after) / Number.parseFloat(sizes.before))
    .some((factor) =>
      [1, MONOSPACE_SCALE, 1 / MONOSPACE_SCALE].some((correction) => isScaled(values, factor * correction)),
    );
};

/** A pseudo-element reports `line-height` in pixels and its element as written, so `isInherited` misses this. */
const inheritsLineHeight: DerivationTest = (drawn, { nodes, property }) =>
  property === 'line-height' &&
  nodes.after.name.startsWith('::') &&
  differs(getStyleValues(drawn, getParents(drawn, nodes), property));

/** What floats, is positioned or is an item of a flex box or a grid becomes a block. */
const isBlockified: DerivationTest = (drawn, { nodes, property, values }) => {
  if (property !== 'display' || nodes.before.isHidden || nodes.after.isHidden) return false;
  const outer = getStyleValues(drawn, getParents(drawn, nodes), 'display');
  const hasItems = bothSides((side) => /flex|grid/.test(outer[side]));
  const isTakenOut = ['float', 'position'].some((name) => differs(getStyleValues(drawn, nodes, name)));
  return (differs(hasItems) || isTakenOut) && /inline|table-/.test(values.before + values.after);
};

/** A border or outline whose style is `none` has a computed width of 0. */
const followsLineStyle: DerivationTest = (drawn, { nodes, property }) =>
  /.-width$/.test(property) &&
  Object.values(getStyleValues(drawn, nodes, property.replace(/width$/, 'style'))).includes('none');

export const isDerivedStyle: DerivationTest = (drawn, difference) =>
  [isInherited, isCurrentColour, growsWithFont, inheritsLineHeight, isBlockified, followsLineStyle].some((test) =>
    test(drawn, difference),
  );

function isScaled(values: Pair<string>, factor: number): boolean {
  const { before, after } = bothSides((side) => (values[side].match(NUMBER_OUTSIDE_COLOUR) ?? []).map(Number));
  const shapes = bothSides((side) => values[side].replace(NUMBER_OUTSIDE_COLOUR, ''));
  return !differs(shapes) && before.every((length, index) => Math.abs(length * factor - after[index]) < 0.02);
}
