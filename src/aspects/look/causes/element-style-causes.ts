// Changed styles that no edited rule is behind: an element has other classes, another `style` or another image.

import { groupBy } from '../../../base/group-by.js';
import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/drawn-page-types.js';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import { type AlignedPages, createCause, createImageCause, type VisualCause } from '../aligned-pages.js';
import {
  areEqual,
  diffComputedStyles,
  differs,
  getParents,
  getStyleValues,
  type StyleDifference,
  URL_VALUE,
  withoutEdge,
} from '../computed-style-diff.js';
import { formatCssValue } from '../read-declarations.js';

const TEXT_PROPERTY = /^(?:color|font-|text-(?:decoration-line|transform|shadow)|letter-spacing|visibility)/;

export function findReplacedImages(
  { files, columns }: AlignedPages,
  { nodes, property, values }: StyleDifference,
): VisualCause[] | undefined {
  if (!SIDES.every((side) => values[side].includes('url('))) return undefined;
  if (differs(bothSides((side) => values[side].replace(/url\(.*?\)/g, '')))) return undefined;
  const { before, after } = bothSides((side) =>
    Array.from(nodes[side].styles[columns.get(property) ?? -1].matchAll(URL_VALUE), ([, url]) => files[side](url)),
  );
  const causes = after.flatMap((file, at) =>
    before[at] && file.content !== before[at].content
      ? [createImageCause({ before: before[at], after: file }, nodes)]
      : [],
  );
  return causes.length > 0 ? causes : undefined;
}

/** Text that moved into another element, such as a new `<b>`, takes on that element's styles. */
export function findRewrappedTextCauses(drawn: AlignedPages, texts: Pair<DrawnNode>): VisualCause[] {
  const parents = getParents(drawn, texts) as Pair<DrawnNode>;
  if (drawn.getCounterpart('before', texts.before.parent) === parents.after) return [];
  let outer = texts.after.parent;
  while (outer > 0 && !drawn.getCounterpart('after', outer)) outer = drawn.nodes.after[outer].parent;
  const shared = { before: drawn.getCounterpart('after', outer), after: drawn.nodes.after[outer] };
  const differences = diffComputedStyles(drawn, parents).filter(
    ({ property, values }) =>
      TEXT_PROPERTY.test(property) && !areEqual(values, getStyleValues(drawn, shared, property)),
  );
  return groupEdges(differences)
    .map(createElementCause)
    .map((cause) => ({ ...cause, differences: [], ...bothSides((side) => [texts[side].box]) }));
}

/** When an element's classes change, all its style changes are one edit. */
export function createElementCauses(differences: StyleDifference[], nodes: Pair<DrawnNode>): VisualCause[] {
  const styles = groupEdges(differences);
  if (styles.length < 2 || nodes.before.label === nodes.after.label) return styles.map(createElementCause);
  const declarations = bothSides((side) =>
    styles
      .map(({ properties, values }) => `${properties.join(', ')}: ${values[side]}`)
      .sort()
      .join('; '),
  );
  return [createElementCause({ nodes, properties: [], values: declarations, differences })];
}

/** One or more properties of an element that change from the same value to the same value. */
interface ChangedStyle {
  nodes: Pair<DrawnNode>;
  properties: string[];
  values: Pair<string>;
  differences: StyleDifference[];
}

function createElementCause({ nodes, properties, values, differences }: ChangedStyle): VisualCause {
  const selector = nodes.after.label;
  const context = withoutGenerated(`${selector}: ${properties.join(', ') || 'style'}`);
  return {
    ...createCause({ subject: { type: 'computed-style', selector, properties }, context, ...values }, nodes),
    differences,
  };
}

/** Merges longhands that change alike, such as `margin-top` and `margin-left`. */
function groupEdges(differences: StyleDifference[]): ChangedStyle[] {
  const alike = groupBy(
    differences,
    ({ property, values }) => `${withoutEdge(property)} ${values.before} ${values.after}`,
  );
  return Array.from(alike.values(), (edges) => {
    const [{ nodes, property, values }] = edges;
    const properties = edges.length === 4 ? [withoutEdge(property)] : edges.map((edge) => edge.property);
    return {
      nodes,
      properties,
      values: bothSides((side) => formatCssValue(values[side], property)),
      differences: edges,
    };
  });
}
