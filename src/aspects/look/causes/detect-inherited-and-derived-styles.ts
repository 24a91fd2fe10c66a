// Recognises computed styles that differ only because another style does, such as an inherited colour.

import { bothSides, type Pair } from '../../../base/sides.js';
import type { AlignedPages } from '../aligned-pages.js';
import {
  areEqual,
  differs,
  getParents,
  getStyleValues,
  type NodePair,
  type StyleDifference,
} from '../computed-style-diff.js';

const NUMBER_OUTSIDE_COLOUR = /(?<!rgba?\([^)]*)-?\d*\.?\d+(?:e-?\d+)?/g;
const NOT_INHERITED = /^(?:margin|padding|background|border-(?:top|right|bottom|left)|width|height|opacity|display)/;
/** Monospace is this much smaller until some element around it is given a size. */
const MONOSPACE_SCALE = 13 / 16;

/** The style that another follows from. */
export type StyleSource = [nodes: NodePair, property: string];

type Derivation = (drawn: AlignedPages, difference: StyleDifference) => StyleSource | false | undefined;

const isInherited: Derivation = (drawn, { nodes, property, values }) => {
  const parents = getParents(drawn, nodes);
  const hasMatchedParents = !!parents.after && drawn.getCounterpart('before', nodes.before.parent) === parents.after;
  const isSetByClass = NOT_INHERITED.test(property) && nodes.before.label !== nodes.after.label;
  return (
    hasMatchedParents &&
    !isSetByClass &&
    areEqual(values, getStyleValues(drawn, parents, property)) && [parents, property]
  );
};

const isCurrentColour: Derivation = (drawn, { nodes, property, values }) => {
  const colours = getStyleValues(drawn, nodes, 'color');
  const follows = differs(colours) && values.before.replaceAll(colours.before, colours.after) === values.after;
  return property !== 'color' && follows && [nodes, 'color'];
};

/** A length in `em` or `rem`. */
const growsWithFont: Derivation = (drawn, { nodes, property, values }) => {
  const roots = bothSides((side) => drawn.nodes[side][0]);
  const holders = [
    property === 'font-size' ? getParents(drawn, nodes) : nodes,
    nodes.after === roots.after ? {} : roots,
  ];
  const holder = holders.find((candidates) => {
    const sizes = getStyleValues(drawn, candidates, 'font-size');
    const factor = Number.parseFloat(sizes.after) / Number.parseFloat(sizes.before);
    return (
      differs(sizes) &&
      [1, MONOSPACE_SCALE, 1 / MONOSPACE_SCALE].some((correction) => isScaled(values, factor * correction))
    );
  });
  return holder && [holder, 'font-size'];
};

/** A pseudo-element reports `line-height` in pixels and its element as written, so `isInherited` misses this. */
const inheritsLineHeight: Derivation = (drawn, { nodes, property }) => {
  const parents = getParents(drawn, nodes);
  const isPseudoLine = property === 'line-height' && nodes.after.name.startsWith('::');
  return isPseudoLine && differs(getStyleValues(drawn, parents, property)) && [parents, property];
};

/** What floats, is positioned or is an item of a flex box or a grid becomes a block. */
const isBlockified: Derivation = (drawn, { nodes, property, values }) => {
  if (property !== 'display' || nodes.before.isHidden || nodes.after.isHidden) return false;
  if (!/inline|table-/.test(values.before + values.after)) return false;
  const parents = getParents(drawn, nodes);
  const outer = getStyleValues(drawn, parents, 'display');
  if (differs(bothSides((side) => /flex|grid/.test(outer[side])))) return [parents, 'display'];
  const takenOutBy = ['float', 'position'].find((name) => differs(getStyleValues(drawn, nodes, name)));
  return !!takenOutBy && [nodes, takenOutBy];
};

/** A border or outline whose style is `none` has a computed width of 0. */
const followsLineStyle: Derivation = (drawn, { nodes, property }) => {
  const style = property.replace(/width$/, 'style');
  return (
    /.-width$/.test(property) && Object.values(getStyleValues(drawn, nodes, style)).includes('none') && [nodes, style]
  );
};

const DERIVATIONS = [isCurrentColour, isInherited, growsWithFont, inheritsLineHeight, isBlockified, followsLineStyle];

/** Undefined if the difference follows from no other style. */
export function findStyleSource(drawn: AlignedPages, difference: StyleDifference): StyleSource | undefined {
  for (const derivation of DERIVATIONS) {
    const source = derivation(drawn, difference);
    if (source) return source;
  }
  return undefined;
}

function isScaled(values: Pair<string>, factor: number): boolean {
  const { before, after } = bothSides((side) => (values[side].match(NUMBER_OUTSIDE_COLOUR) ?? []).map(Number));
  const shapes = bothSides((side) => values[side].replace(NUMBER_OUTSIDE_COLOUR, ''));
  return !differs(shapes) && before.every((length, index) => Math.abs(length * factor - after[index]) < 0.02);
}
