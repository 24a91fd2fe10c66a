// Styles that differ only because another does.

import { bothSides, type Pair } from '../../../base/sides.js';
import type { DrawnPair } from '../aligned-pages.js';
import { areEqual, differs, parentsOf, type StyleDifference, valuesOf } from '../computed-style-diff.js';

const NUMBER_OUTSIDE_COLOUR = /(?<!rgba?\([^)]*)-?\d*\.?\d+(?:e-?\d+)?/g;
const NOT_INHERITED = /^(?:margin|padding|background|border-(?:top|right|bottom|left)|width|height|opacity|display)/;
/** Monospace is this much smaller until some element around it is given a size. */
const MONOSPACE = 13 / 16;

type Test = (drawn: DrawnPair, difference: StyleDifference) => boolean;

const isInherited: Test = (drawn, { nodes, property, values }) => {
  const parents = parentsOf(drawn, nodes);
  const hasTwinParents = !!parents.after && drawn.twinOf('before', nodes.before.parent) === parents.after;
  const isOwn = NOT_INHERITED.test(property) && nodes.before.label !== nodes.after.label;
  return hasTwinParents && !isOwn && areEqual(values, valuesOf(drawn, parents, property));
};

const isCurrentColour: Test = (drawn, { nodes, property, values }) => {
  const colours = valuesOf(drawn, nodes, 'color');
  return (
    property !== 'color' && differs(colours) && values.before.replaceAll(colours.before, colours.after) === values.after
  );
};

/** A length in `em` or `rem`. */
const growsWithFont: Test = (drawn, { nodes, property, values }) => {
  const roots = bothSides((side) => drawn.nodes[side][0]);
  return [property === 'font-size' ? parentsOf(drawn, nodes) : nodes, nodes.after === roots.after ? {} : roots]
    .map((holders) => valuesOf(drawn, holders, 'font-size'))
    .filter(differs)
    .map((sizes) => Number.parseFloat(sizes.after) / Number.parseFloat(sizes.before))
    .some((factor) => [1, MONOSPACE, 1 / MONOSPACE].some((own) => isScaled(values, factor * own)));
};

/** Generated content tells its line's height in pixels, and its element as it was written. */
const isLineOfElement: Test = (drawn, { nodes, property }) =>
  property === 'line-height' &&
  nodes.after.name.startsWith('::') &&
  differs(valuesOf(drawn, parentsOf(drawn, nodes), property));

/** What floats, is positioned or is an item of a flex box or a grid becomes a block. */
const isMadeBlock: Test = (drawn, { nodes, property, values }) => {
  if (property !== 'display' || nodes.before.isHidden || nodes.after.isHidden) return false;
  const outer = valuesOf(drawn, parentsOf(drawn, nodes), 'display');
  const hasItems = bothSides((side) => /flex|grid/.test(outer[side]));
  const isTakenOut = ['float', 'position'].some((name) => differs(valuesOf(drawn, nodes, name)));
  return (differs(hasItems) || isTakenOut) && /inline|table-/.test(values.before + values.after);
};

/** A line with no style has no width. */
const isWidthOfNewLine: Test = (drawn, { nodes, property }) =>
  /.-width$/.test(property) &&
  Object.values(valuesOf(drawn, nodes, property.replace(/width$/, 'style'))).includes('none');

export const isConsequence: Test = (drawn, difference) =>
  [isInherited, isCurrentColour, growsWithFont, isLineOfElement, isMadeBlock, isWidthOfNewLine].some((test) =>
    test(drawn, difference),
  );

function isScaled(values: Pair<string>, factor: number): boolean {
  const { before, after } = bothSides((side) => (values[side].match(NUMBER_OUTSIDE_COLOUR) ?? []).map(Number));
  const shapes = bothSides((side) => values[side].replace(NUMBER_OUTSIDE_COLOUR, ''));
  return !differs(shapes) && before.every((length, index) => Math.abs(length * factor - after[index]) < 0.02);
}
