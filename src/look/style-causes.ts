import { withoutGenerated } from '../assets/names/generated.js';
import { groupBy } from '../base/group-by.js';
import { bothSides, type Pair, SIDES } from '../base/sides.js';
import type { DrawnNode } from './capture.js';
import { type Cause, causeAt, type DrawnPair } from './drawn-pair.js';
import { type EditedRule, physicalOf, plainValue, writtenFor } from './edited-rules.js';

const URL_VALUE = /url\("((?:[^"\\]|\\.)*)"\)/g;
const NUMBER = /-?\d*\.?\d+(?:e-?\d+)?/g;
const EDGE = /-(?:top|right|bottom|left)(?:-(?:left|right))?(?=-|$)/;

/** Values that look the same on a page that runs from left to right. */
const LOOK_ALIKES: Record<string, Record<string, string>> = { 'text-align': { start: 'left', end: 'right' } };

/** The same but for a factor, as a length in `em` is once the font's size has changed. */
function isScaled(values: Pair<string>, factor: number): boolean {
  const { before, after } = bothSides((side) =>
    (values[side].replace(/rgba?\([^)]*\)/g, '').match(NUMBER) ?? []).map(Number),
  );
  const shapes = bothSides((side) => values[side].replace(/(?<!rgba?\([^)]*)-?\d*\.?\d+(?:e-?\d+)?/g, ''));
  return (
    shapes.before === shapes.after && before.every((length, index) => Math.abs(length * factor - after[index]) < 0.02)
  );
}

/** The edits of styles that show, each at the rule that makes it, or else at its element. */
export function styleCauses(drawn: DrawnPair): Cause[] {
  const { properties } = drawn.query;
  const variables = properties.flatMap((name, index) => (name.startsWith('--') ? [index] : []));
  const [colour, size] = ['color', 'font-size'].map((name) => properties.indexOf(name));
  const valuesOf = (nodes: Partial<Pair<DrawnNode>>, index: number): Pair<string> =>
    bothSides((side) => {
      const value = nodes[side]?.styles[index] ?? '';
      return (
        LOOK_ALIKES[properties[index]]?.[value] ??
        (value.includes('url(')
          ? value.replace(URL_VALUE, (_, url) => `url(${drawn.files[side](url).content})`)
          : value)
      );
    });
  const differs = ({ before, after }: Pair<string>): boolean => before !== after;
  const parentsOf = (nodes: Partial<Pair<DrawnNode>>): Partial<Pair<DrawnNode>> =>
    bothSides((side) => nodes[side] && drawn.parentOf(side, nodes[side]));

  const ruleFor = (nodes: Partial<Pair<DrawnNode>>, index: number): [EditedRule, string] | undefined => {
    const isPseudo = nodes.after?.name.startsWith('::') ?? false;
    const owners = isPseudo ? parentsOf(nodes) : nodes;
    const matching = [...new Set(SIDES.flatMap((side) => owners[side]?.rules ?? []))].map(
      (position) => drawn.rules[position],
    );
    for (const rule of matching
      .filter((one) => one.isPseudo === isPseudo || (one.isPseudo && one.selector.includes(',')))
      .reverse()) {
      const property = rule.properties.find((name) => physicalOf(name).includes(properties[index]));
      if (property) return [rule, property];
    }
    return undefined;
  };

  const follows = (nodes: Pair<DrawnNode>, index: number, values: Pair<string>): boolean => {
    const parents = parentsOf(nodes);
    const isSameAs = (other: Pair<string>): boolean => other.before === values.before && other.after === values.after;
    const hasTwinParents = !!parents.after && drawn.twinOf('before', nodes.before.parent) === parents.after;
    if (hasTwinParents && isSameAs(valuesOf(parents, index))) return true;
    const colours = valuesOf(nodes, colour);
    if (
      index !== colour &&
      differs(colours) &&
      values.before.replaceAll(colours.before, colours.after) === values.after
    )
      return true;
    const sizes = valuesOf(index === size ? parents : nodes, size);
    return differs(sizes) && isScaled(values, Number.parseFloat(sizes.after) / Number.parseFloat(sizes.before));
  };

  /** The rule that gives a variable another value, here or further out. */
  const variableFor = (nodes: Pair<DrawnNode>): Cause[] =>
    variables
      .filter((index) => differs(valuesOf(nodes, index)))
      .flatMap((index) => {
        for (let outer: Partial<Pair<DrawnNode>> = nodes; outer.after; outer = parentsOf(outer)) {
          const found = ruleFor(outer, index);
          if (found) return [ruleCause(...found, valuesOf(nodes, index), nodes)];
        }
        return [];
      });

  const causes: Cause[] = [];
  for (const nodes of drawn.pairs()) {
    if (nodes.before.name === '#text' || (nodes.before.isHidden && nodes.after.isHidden)) continue;
    const own: [string, Pair<string>][] = [];
    for (const [index, property] of properties.entries()) {
      const isDecided = (nodes.before.isHidden || nodes.after.isHidden) && property !== 'display';
      const isSame =
        nodes.before.styles[index] === nodes.after.styles[index] && !nodes.before.styles[index].includes('url(');
      const values = isDecided || isSame || variables.includes(index) ? undefined : valuesOf(nodes, index);
      if (!values || !differs(values)) continue;
      const rule = ruleFor(nodes, index);
      if (rule) causes.push(ruleCause(...rule, values, nodes));
      else if (follows(nodes, index, values)) continue;
      else if (SIDES.every((side) => values[side].includes('url('))) causes.push(imageCause(drawn, nodes, index));
      else own.push([property, values]);
    }
    const byVariable = own.length > 0 && nodes.before.label === nodes.after.label ? variableFor(nodes) : [];
    causes.push(...(byVariable.length > 0 ? byVariable : elementCauses(own, nodes)), ...pseudoCauses(drawn, nodes));
  }
  return causes;
}

/** Its id is made of what is written, and so is the same on every page, at every width and with any fonts. */
function ruleCause(rule: EditedRule, property: string, computed: Pair<string>, nodes: Pair<DrawnNode>): Cause {
  const written = bothSides((side) => writtenFor(rule[side], property));
  const [name] = written.after ?? written.before ?? [property];
  const hasMoved = written.before?.[1] === written.after?.[1];
  const values = bothSides((side) => (!hasMoved && written[side]?.[1]) || plainValue(computed[side], property));
  const where = `${rule.selector}: ${name}`;
  return causeAt(
    { where, ...values, identity: JSON.stringify([withoutGenerated(where), written.before?.[1], written.after?.[1]]) },
    nodes,
  );
}

/** The styles of a marker, a first letter or a placeholder cannot be read, so an edit of them counts wherever it applies. */
function pseudoCauses({ rules }: DrawnPair, nodes: Pair<DrawnNode>): Cause[] {
  const unread = /::(?:marker|first-l|placeholder|file-selector|backdrop|part|slotted|details|-webkit-(?!scrollbar))/;
  return nodes.after.rules
    .map((position) => rules[position])
    .filter(({ selector }) => unread.test(selector))
    .flatMap((rule) =>
      rule.properties.map((property) => ruleCause(rule, property, { before: 'initial', after: 'initial' }, nodes)),
    );
}

function imageCause({ files, query }: DrawnPair, nodes: Pair<DrawnNode>, index: number): Cause {
  const { before, after } = bothSides((side) =>
    Array.from(nodes[side].styles[index].matchAll(URL_VALUE), ([, url]) => files[side](url)),
  );
  const at = after.findIndex(({ content }, position) => content !== before[position]?.content);
  if (at < 0 || !before[at]) {
    const values = bothSides((side) =>
      nodes[side].styles[index].replace(URL_VALUE, (_, url) => `url(${files[side](url).name})`),
    );
    return elementCauses([[query.properties[index], values]], nodes)[0];
  }
  return causeAt(
    {
      where: after[at].name,
      context: '',
      summary: 'An image looks otherwise',
      before: before[at].content,
      after: after[at].content,
    },
    nodes,
  );
}

/** Longhands that change alike on several edges are one. */
function elementCauses(edits: [string, Pair<string>][], nodes: Pair<DrawnNode>): Cause[] {
  const alike = groupBy(edits, ([property, { before, after }]) => `${property.replace(EDGE, '')} ${before} ${after}`);
  return Array.from(alike.values(), (own) => {
    const [[first, values]] = own;
    const where = `${nodes.after.label}: ${own.length === 4 ? first.replace(EDGE, '') : own.map(([property]) => property).join(', ')}`;
    return causeAt(
      { where, context: withoutGenerated(where), ...bothSides((side) => plainValue(values[side], first)) },
      nodes,
    );
  });
}
