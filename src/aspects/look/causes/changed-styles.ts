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
} from '../computed-style-diff.js';
import { formatCssValue } from '../find-edited-css-rules.js';
import { isDerivedStyle } from './detect-inherited-and-derived-styles.js';
import { findAtRuleCauses } from './edited-font-faces-and-counter-styles.js';
import {
  findPseudoGeometryCauses,
  findRuleCauses,
  findUnreadablePseudoCauses,
  findVariableCauses,
} from './trace-style-to-css-rule.js';

const EDGE = /-(?:top|right|bottom|left)(?:-(?:left|right))?(?=-|$)/;
const TEXT_PROPERTY = /^(?:color|font-|text-(?:decoration-line|transform|shadow)|letter-spacing|visibility)/;

/** The visible style changes, each attributed to the CSS rule that makes it, or else to its element. */
export function findStyleCauses(drawn: AlignedPages): VisualCause[] {
  const causes = [...drawn.pairs()].flatMap((nodes) => {
    if (nodes.before.name === '#text') return findRewrappedTextCauses(drawn, nodes);
    return nodes.before.isHidden && nodes.after.isHidden ? [] : findElementCauses(drawn, nodes);
  });
  return [...causes, ...findAtRuleCauses(drawn)];
}

function findElementCauses(drawn: AlignedPages, nodes: Pair<DrawnNode>): VisualCause[] {
  const causes: VisualCause[] = [];
  const elementDifferences: StyleDifference[] = [];
  for (const difference of diffComputedStyles(drawn, nodes)) {
    const found = explainDifference(drawn, difference);
    if (found) causes.push(...found);
    else elementDifferences.push(difference);
  }
  const { before, after } = nodes;
  const isStyle = before.name === after.name && !after.name.startsWith('::') && !before.isHidden && !after.isHidden;
  return [
    ...[...causes, ...mergeIfClassesChanged(groupEdges(elementDifferences), nodes)].map((cause) => ({
      ...cause,
      isStyle,
    })),
    ...findUnreadablePseudoCauses(drawn, nodes),
    ...findPseudoGeometryCauses(drawn, nodes),
  ];
}

/** Empty if the difference only follows from another edit. Undefined if the element itself is the cause. */
function explainDifference(drawn: AlignedPages, difference: StyleDifference): VisualCause[] | undefined {
  const { nodes, property } = difference;
  if (differs(bothSides((side) => nodes[side].inline?.[property]))) return findReplacedImages(drawn, difference);
  const byRules = findRuleCauses(drawn, difference);
  const usesVariable = byRules.some(({ edit }) => edit.after?.includes('var('));
  if (byRules.length > 0) return usesVariable ? [...byRules, ...findVariableCauses(drawn, difference)] : byRules;
  if (isDerivedStyle(drawn, difference)) return [];
  const byVariables = nodes.before.label === nodes.after.label ? findVariableCauses(drawn, difference) : [];
  return byVariables.length > 0 ? byVariables : findReplacedImages(drawn, difference);
}

function findReplacedImages(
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
function findRewrappedTextCauses(drawn: AlignedPages, texts: Pair<DrawnNode>): VisualCause[] {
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
    .map((cause) => ({ ...cause, ...bothSides((side) => [texts[side].box]) }));
}

/** When an element's classes change, all its style changes are one edit. */
function mergeIfClassesChanged(styles: ChangedStyle[], nodes: Pair<DrawnNode>): VisualCause[] {
  if (styles.length < 2 || nodes.before.label === nodes.after.label) return styles.map(createElementCause);
  const declarations = bothSides((side) =>
    styles
      .map(({ properties, values }) => `${properties.join(', ')}: ${values[side]}`)
      .sort()
      .join('; '),
  );
  return [createElementCause({ nodes, properties: [], values: declarations })];
}

/** One or more properties of an element that change from the same value to the same value. */
interface ChangedStyle {
  nodes: Pair<DrawnNode>;
  properties: string[];
  values: Pair<string>;
}

function createElementCause({ nodes, properties, values }: ChangedStyle): VisualCause {
  const selector = nodes.after.label;
  const context = withoutGenerated(`${selector}: ${properties.join(', ') || 'style'}`);
  return createCause({ subject: { type: 'computed-style', selector, properties }, context, ...values }, nodes);
}

/** Merges longhands that change alike, such as `margin-top` and `margin-left`. */
function groupEdges(differences: StyleDifference[]): ChangedStyle[] {
  const alike = groupBy(
    differences,
    ({ property, values }) => `${property.replace(EDGE, '')} ${values.before} ${values.after}`,
  );
  return Array.from(alike.values(), (edges) => {
    const [{ nodes, property, values }] = edges;
    const properties = edges.length === 4 ? [property.replace(EDGE, '')] : edges.map((edge) => edge.property);
    return { nodes, properties, values: bothSides((side) => formatCssValue(values[side], property)) };
  });
}
