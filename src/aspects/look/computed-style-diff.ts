import { bothSides, type Pair } from '../../base/sides.js';
import type { DrawnNode } from '../../browser/drawn-page-types.js';
import type { AlignedPages, FileLookup } from './aligned-pages.js';

export const URL_VALUE = /url\("((?:[^"\\]|\\.)*)"\)/g;

/** Values that look the same on a page that runs from left to right. */
const LOOK_ALIKES: Record<string, Record<string, string>> = { 'text-align': { start: 'left', end: 'right' } };

export type NodePair = Partial<Pair<DrawnNode>>;

/** One property of one element whose computed value differs between the sides. */
export interface StyleDifference {
  nodes: Pair<DrawnNode>;
  property: string;
  values: Pair<string>;
}

/** `margin` for `margin-top`, and `border-radius` for `border-top-left-radius`. */
export const withoutEdge = (property: string): string =>
  property.replace(/-(?:top|right|bottom|left)(?:-(?:left|right))?(?=-|$)/, '');

export const differs = ({ before, after }: Pair<unknown>): boolean => before !== after;
export const areEqual = (a: Pair<string>, b: Pair<string>): boolean => a.before === b.before && a.after === b.after;

export const getParents = (drawn: AlignedPages, nodes: NodePair): NodePair =>
  bothSides((side) => nodes[side] && drawn.getParent(side, nodes[side]));

/** Files are compared by content, so a renamed image is no difference. */
export const replaceUrlsWithHashes = (value: string, files: FileLookup): string =>
  value.includes('url(') ? value.replace(URL_VALUE, (_, url) => `url(${files(url).content})`) : value;

/** Empty for a property that was not read. */
export function getStyleValues({ columns, files }: AlignedPages, nodes: NodePair, property: string): Pair<string> {
  return bothSides((side) => {
    const value = nodes[side]?.styles[columns.get(property) ?? -1] ?? '';
    return LOOK_ALIKES[property]?.[value] ?? replaceUrlsWithHashes(value, files[side]);
  });
}

/** `properties` are the first columns of the nodes' styles. */
export function diffComputedStyles(
  drawn: AlignedPages,
  nodes: Pair<DrawnNode>,
  properties = drawn.query.properties,
): StyleDifference[] {
  const { before, after } = nodes;
  return properties.flatMap((property, index) => {
    if (property.startsWith('--')) return [];
    if (before.styles[index] === after.styles[index] && !before.styles[index].includes('url(')) return [];
    if ((before.isHidden || after.isHidden) && property !== 'display') return [];
    const values = getStyleValues(drawn, nodes, property);
    return differs(values) ? [{ nodes, property, values }] : [];
  });
}
