// What only one side has at its place.

import { bothSides, type SideName } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/page-capture.js';
import { cssRuleSubject } from '../../../compare/subject.js';
import { swappedWords } from '../../../compare/swapped-words.js';
import { withoutGenerated } from '../../../noise/generated-names.js';
import { type Cause, causeAt, type DrawnPair, drawnElement, type FileLookup } from '../aligned-pages.js';
import { withContents } from '../computed-style-diff.js';

/** They show although they hold no words. */
const DRAWS_ITSELF =
  /^(?:img|svg|canvas|video|iframe|object|input|select|textarea|button|progress|meter|hr|br|li|tr|td|th|::.*|path|circle|rect|line|polygon|polyline|ellipse|use)$/;
const BOX_PROPERTY =
  /^(?:background-(?:color|image)|(?:margin|padding)-\w+|border-\w+-style|height|box-shadow|transform|translate|opacity|filter)$/;
const NOTHING = /^(?:0(?:px)?|none|auto|1|rgba\(0, 0, 0, 0\))$/;

/** An outermost node with no twin, and those in it that have none. */
interface Part {
  position: number;
  node: DrawnNode;
  label: string;
  text: string;
  /** How it is styled, so that accepting it does not accept it in other styles. */
  context: string;
}

export function loneCauses(drawn: DrawnPair): Cause[] {
  const { before: gone, after: come } = bothSides((side) => partsOf(drawn, side));
  const causes = come.map((part) => {
    const at = gone.findIndex(({ text, context }) => text === part.text && context === part.context);
    return at < 0 ? partCause(drawn, part, 'after') : moveCause(drawn, gone.splice(at, 1)[0], part);
  });
  return [...gone.map((part) => partCause(drawn, part, 'before')), ...causes];
}

function partCause(drawn: DrawnPair, { node, label, text, context }: Part, side: SideName): Cause {
  const generated = generatedCause(drawn, node, side);
  if (generated) return generated;
  const values = bothSides((one) => (one === side ? text || label : null));
  const swapped = side === 'before' ? swappedWords(text, '') : swappedWords('', text);
  return causeAt({ subject: drawnElement(label), context, ...values, swapped }, { [side]: node });
}

/** Content that a new or lost rule generates is one edit, whatever elements it stands in. */
function generatedCause(drawn: DrawnPair, node: DrawnNode, side: SideName): Cause | undefined {
  const rules = (node.name.startsWith('::') ? (drawn.parentOf(side, node)?.rules ?? []) : [])
    .map((position) => drawn.rules[position])
    .filter(({ selector }) => selector.includes(node.name.slice(1)));
  const maker = rules.find(({ properties, lostSheet }) => properties.includes('content') && !lostSheet);
  if (!maker) return undefined;

  const content = withContents(node.state ?? '', drawn.files[side]);
  const written = rules.flatMap((rule) => rule[side].map(({ cssText }) => cssText));
  const variables = node.styles.filter((_, at) => drawn.query.properties[at].startsWith('--'));
  const identity = JSON.stringify([withoutGenerated(`${maker.selector}: content`), side, content, written, variables]);
  return causeAt(
    {
      subject: cssRuleSubject(maker.selector, 'content'),
      ...bothSides((one) => (one === side ? content : 'none')),
      identity,
    },
    { [side]: node },
  );
}

function moveCause(drawn: DrawnPair, before: Part, after: Part): Cause {
  const parts = { before, after };
  const places = bothSides((side) => {
    const previous = drawn.nodes[side].slice(0, parts[side].position).findLast(({ name }) => name === '#text');
    return `${after.text || after.label}, ${previous ? `after ${previous.text}` : 'at the start'}`;
  });
  const edit = { subject: drawnElement(after.label), context: after.context, summary: 'It has moved', ...places };
  return causeAt(edit, { before: before.node, after: after.node });
}

/** A wrapper that draws nothing is none, and what it holds is its own affair. */
function partsOf(drawn: DrawnPair, side: SideName): Part[] {
  const shows = (node: DrawnNode): boolean =>
    node.name === '#text' || DRAWS_ITSELF.test(node.name) || boxStylesOf(drawn, node).length > 0;
  const wordsOf = ({ name, text, source, state }: DrawnNode): string | undefined =>
    name === '#text' ? text : source ? nameWithContent(drawn.files[side](source)) : state;
  return [...loneTrees(drawn, side)]
    .filter(([, members]) => members.some(shows))
    .map(([position, members]) => {
      const [node] = members;
      const label = node.label || (drawn.parentOf(side, node)?.label ?? '');
      const styles = [...boxStylesOf(drawn, node), ...members.flatMap((one) => writtenStylesOf(drawn, side, one))];
      const context = [withoutGenerated(label), ...[...new Set(styles)].sort()].join('; ');
      return { position, node, label, context, text: members.map(wordsOf).filter(Boolean).join(' ') };
    });
}

const nameWithContent = ({ name, content }: ReturnType<FileLookup>): string =>
  content && `${withoutGenerated(name)} (${content})`;

/** By the position of each outermost node. */
function loneTrees(drawn: DrawnPair, side: SideName): Map<number, DrawnNode[]> {
  const trees = new Map<number, DrawnNode[]>();
  const treeOf = new Map<number, DrawnNode[]>();
  for (const [position, node] of drawn.nodes[side].entries()) {
    if (drawn.twins[side][position] >= 0 || node.isHidden) continue;
    const tree = treeOf.get(node.parent) ?? [];
    // What lies in an element that the other side hides goes with that.
    if (tree.length === 0 && !drawn.twinOf(side, node.parent)?.isHidden) trees.set(position, tree);
    tree.push(node);
    treeOf.set(position, tree);
  }
  return trees;
}

function boxStylesOf({ query }: DrawnPair, { styles }: DrawnNode): string[] {
  return query.properties.flatMap((name, index) =>
    BOX_PROPERTY.test(name) && !NOTHING.test(styles[index] ?? '0')
      ? [`${name}: ${styles[index].replace(/url\(.*\)/, 'url()')}`]
      : [],
  );
}

/** Its `style` attribute, and the edited rules that apply to it. */
function writtenStylesOf({ rules }: DrawnPair, side: SideName, node: DrawnNode): string[] {
  const ofRules = node.rules.flatMap((position) => rules[position][side].map(({ cssText }) => cssText));
  const inline = Object.entries(node.inline ?? {}).map(([name, value]) => `${name}: ${value}`);
  return [...inline, ...ofRules].map((text) => text.replace(/url\(.*?\)/g, 'url()'));
}
