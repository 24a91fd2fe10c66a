import { groupBy } from '../../../base/group-by.js';
import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/page-capture.js';
import { withoutGenerated } from '../../../noise/generated-names.js';
import { type Cause, causeAt, type DrawnPair, imageCause } from '../aligned-pages.js';
import {
  areEqual,
  differencesOf,
  differs,
  parentsOf,
  type StyleDifference,
  URL_VALUE,
  valuesOf,
} from '../computed-style-diff.js';
import { plainValue } from '../edited-css-rules.js';
import { definitionCauses } from './at-rule-definitions.js';
import { ruleCauses, unreadPartCauses, unreadStyleCauses, variableCauses } from './css-rules.js';
import { isConsequence } from './derived-styles.js';

const EDGE = /-(?:top|right|bottom|left)(?:-(?:left|right))?(?=-|$)/;
const OF_TEXT = /^(?:color|font-|text-(?:decoration-line|transform|shadow)|letter-spacing|visibility)/;

/** The edits of styles that show, each at the rule that makes it, or else at its element. */
export function styleCauses(drawn: DrawnPair): Cause[] {
  const causes = [...drawn.pairs()].flatMap((nodes) => {
    if (nodes.before.name === '#text') return rewrappedCauses(drawn, nodes);
    return nodes.before.isHidden && nodes.after.isHidden ? [] : causesAt(drawn, nodes);
  });
  return [...causes, ...definitionCauses(drawn)];
}

function causesAt(drawn: DrawnPair, nodes: Pair<DrawnNode>): Cause[] {
  const causes: Cause[] = [];
  const own: StyleDifference[] = [];
  for (const difference of differencesOf(drawn, nodes)) {
    const found = causesOf(drawn, difference);
    if (found) causes.push(...found);
    else own.push(difference);
  }
  const { before, after } = nodes;
  const isStyle = before.name === after.name && !after.name.startsWith('::') && !before.isHidden && !after.isHidden;
  return [
    ...[...causes, ...asOneIfReclassed(groupEdges(own), nodes)].map((cause) => ({ ...cause, isStyle })),
    ...unreadPartCauses(drawn, nodes),
    ...unreadStyleCauses(drawn, nodes),
  ];
}

/** None for what only follows from another edit. Undefined if the element itself is the cause. */
function causesOf(drawn: DrawnPair, difference: StyleDifference): Cause[] | undefined {
  const { nodes, property } = difference;
  if (differs(bothSides((side) => nodes[side].inline?.[property]))) return replacedImage(drawn, difference);
  const byRules = ruleCauses(drawn, difference);
  const usesVariable = byRules.some(({ edit }) => edit.after?.includes('var('));
  if (byRules.length > 0) return usesVariable ? [...byRules, ...variableCauses(drawn, difference)] : byRules;
  if (isConsequence(drawn, difference)) return [];
  const byVariables = nodes.before.label === nodes.after.label ? variableCauses(drawn, difference) : [];
  return byVariables.length > 0 ? byVariables : replacedImage(drawn, difference);
}

function replacedImage(
  { files, columns }: DrawnPair,
  { nodes, property, values }: StyleDifference,
): Cause[] | undefined {
  if (!SIDES.every((side) => values[side].includes('url('))) return undefined;
  if (differs(bothSides((side) => values[side].replace(/url\(.*?\)/g, '')))) return undefined;
  const { before, after } = bothSides((side) =>
    Array.from(nodes[side].styles[columns.get(property) ?? -1].matchAll(URL_VALUE), ([, url]) => files[side](url)),
  );
  const causes = after.flatMap((file, at) =>
    before[at] && file.content !== before[at].content ? [imageCause({ before: before[at], after: file }, nodes)] : [],
  );
  return causes.length > 0 ? causes : undefined;
}

/** Words that have come into another element, such as a new `<b>`, have its styles. */
function rewrappedCauses(drawn: DrawnPair, texts: Pair<DrawnNode>): Cause[] {
  const parents = parentsOf(drawn, texts) as Pair<DrawnNode>;
  if (drawn.twinOf('before', texts.before.parent) === parents.after) return [];
  let outer = texts.after.parent;
  while (outer > 0 && !drawn.twinOf('after', outer)) outer = drawn.nodes.after[outer].parent;
  const shared = { before: drawn.twinOf('after', outer), after: drawn.nodes.after[outer] };
  const differences = differencesOf(drawn, parents).filter(
    ({ property, values }) => OF_TEXT.test(property) && !areEqual(values, valuesOf(drawn, shared, property)),
  );
  return groupEdges(differences)
    .map(elementCause)
    .map((cause) => ({ ...cause, ...bothSides((side) => [texts[side].box]) }));
}

/** All the styles that other classes bring are one edit. */
function asOneIfReclassed(styles: ChangedStyle[], nodes: Pair<DrawnNode>): Cause[] {
  if (styles.length < 2 || nodes.before.label === nodes.after.label) return styles.map(elementCause);
  const declarations = bothSides((side) =>
    styles
      .map(({ properties, values }) => `${properties.join(', ')}: ${values[side]}`)
      .sort()
      .join('; '),
  );
  return [elementCause({ nodes, properties: [], values: declarations })];
}

/** One or more properties of an element that change from the same value to the same value. */
interface ChangedStyle {
  nodes: Pair<DrawnNode>;
  properties: string[];
  values: Pair<string>;
}

function elementCause({ nodes, properties, values }: ChangedStyle): Cause {
  const selector = nodes.after.label;
  const context = withoutGenerated(`${selector}: ${properties.join(', ') || 'style'}`);
  return causeAt({ subject: { type: 'computed-style', selector, properties }, context, ...values }, nodes);
}

/** Longhands that change alike on several edges are one. */
function groupEdges(differences: StyleDifference[]): ChangedStyle[] {
  const alike = groupBy(
    differences,
    ({ property, values }) => `${property.replace(EDGE, '')} ${values.before} ${values.after}`,
  );
  return Array.from(alike.values(), (own) => {
    const [{ nodes, property, values }] = own;
    const properties = own.length === 4 ? [property.replace(EDGE, '')] : own.map((edge) => edge.property);
    return { nodes, properties, values: bothSides((side) => plainValue(values[side], property)) };
  });
}
