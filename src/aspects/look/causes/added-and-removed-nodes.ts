// Finds the elements and text that were added, removed or moved.

import { bothSides, type SideName } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/drawn-page-types.js';
import { cssRuleSubject } from '../../../compare/change-subject-types-and-labels.js';
import { findSwappedWords } from '../../../compare/removed-and-added-words.js';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import { type AlignedPages, createCause, drawnElement, type FileLookup, type VisualCause } from '../aligned-pages.js';
import { replaceUrlsWithHashes } from '../computed-style-diff.js';

/** Elements that are visible even without text. */
const DRAWS_ITSELF =
  /^(?:img|svg|canvas|video|iframe|object|input|select|textarea|button|progress|meter|hr|br|li|tr|td|th|::.*|path|circle|rect|line|polygon|polyline|ellipse|use)$/;
const BOX_PROPERTY =
  /^(?:background-(?:color|image)|(?:margin|padding)-\w+|border-\w+-style|height|box-shadow|transform|translate|opacity|filter)$/;
const NO_EFFECT_VALUE = /^(?:0(?:px)?|none|auto|1|rgba\(0, 0, 0, 0\))$/;

/** An outermost node that has no counterpart, with its descendants that have none. */
interface UnmatchedSubtree {
  position: number;
  node: DrawnNode;
  label: string;
  text: string;
  /** The subtree's styles. They go into the id, so that accepting it does not accept a restyled one. */
  context: string;
}

export function findUnmatchedNodeCauses(drawn: AlignedPages): VisualCause[] {
  const { before: removed, after: added } = bothSides((side) => findVisibleSubtrees(drawn, side));
  const causes = added.map((part) => {
    const at = removed.findIndex(({ text, context }) => text === part.text && context === part.context);
    return at < 0 ? createSubtreeCause(drawn, part, 'after') : createMoveCause(drawn, removed.splice(at, 1)[0], part);
  });
  return [...removed.map((part) => createSubtreeCause(drawn, part, 'before')), ...causes];
}

function createSubtreeCause(
  drawn: AlignedPages,
  { node, label, text, context }: UnmatchedSubtree,
  side: SideName,
): VisualCause {
  const generated = findGeneratedContentCause(drawn, node, side);
  if (generated) return generated;
  const values = bothSides((candidate) => (candidate === side ? text || label : null));
  const swapped = side === 'before' ? findSwappedWords(text, '') : findSwappedWords('', text);
  return createCause({ subject: drawnElement(label), context, ...values, swapped }, { [side]: node });
}

/** `::before` or `::after` content from an added or removed rule is one edit, however many elements get it. */
function findGeneratedContentCause(drawn: AlignedPages, node: DrawnNode, side: SideName): VisualCause | undefined {
  const rules = (node.name.startsWith('::') ? (drawn.getParent(side, node)?.rules ?? []) : [])
    .map((position) => drawn.rules[position])
    .filter(({ selector }) => selector.includes(node.name.slice(1)));
  const contentRule = rules.find(({ properties, lostSheet }) => properties.includes('content') && !lostSheet);
  if (!contentRule) return undefined;

  const content = replaceUrlsWithHashes(node.state ?? '', drawn.files[side]);
  const written = rules.flatMap((rule) => rule[side].map(({ cssText }) => cssText));
  const variables = node.styles.filter((_, at) => drawn.query.properties[at]?.startsWith('--'));
  const identity = JSON.stringify([
    withoutGenerated(`${contentRule.selector}: content`),
    side,
    content,
    written,
    variables,
  ]);
  return createCause(
    {
      subject: cssRuleSubject(contentRule.selector, 'content'),
      ...bothSides((candidate) => (candidate === side ? content : 'none')),
      identity,
    },
    { [side]: node },
  );
}

function createMoveCause(drawn: AlignedPages, before: UnmatchedSubtree, after: UnmatchedSubtree): VisualCause {
  const parts = { before, after };
  const places = bothSides((side) => {
    const previous = drawn.nodes[side].slice(0, parts[side].position).findLast(({ name }) => name === '#text');
    return `${after.text || after.label}, ${previous ? `after ${previous.text}` : 'at the start'}`;
  });
  const edit = { subject: drawnElement(after.label), context: after.context, summary: 'It has moved', ...places };
  return createCause(edit, { before: before.node, after: after.node });
}

/** Skips a subtree that draws nothing, such as an unstyled new `<div>`. Its matched children are compared anyway. */
function findVisibleSubtrees(drawn: AlignedPages, side: SideName): UnmatchedSubtree[] {
  const shows = (node: DrawnNode): boolean =>
    node.name === '#text' || DRAWS_ITSELF.test(node.name) || listBoxStyles(drawn, node).length > 0;
  const describeContent = ({ name, text, source, state }: DrawnNode): string | undefined =>
    name === '#text' ? text : source ? nameWithContent(drawn.files[side](source)) : state;
  return [...groupUnmatchedNodes(drawn, side)]
    .filter(([, members]) => members.some(shows))
    .map(([position, members]) => {
      const [node] = members;
      const label = node.label || (drawn.getParent(side, node)?.label ?? '');
      const styles = [
        ...listBoxStyles(drawn, node),
        ...members.flatMap((member) => listAuthoredStyles(drawn, side, member)),
      ];
      const context = [withoutGenerated(label), ...[...new Set(styles)].sort()].join('; ');
      return { position, node, label, context, text: members.map(describeContent).filter(Boolean).join(' ') };
    });
}

const nameWithContent = ({ name, content }: ReturnType<FileLookup>): string =>
  content && `${withoutGenerated(name)} (${content})`;

/** The unmatched nodes, grouped by the position of their outermost unmatched ancestor. */
function groupUnmatchedNodes(drawn: AlignedPages, side: SideName): Map<number, DrawnNode[]> {
  const trees = new Map<number, DrawnNode[]>();
  const treeOf = new Map<number, DrawnNode[]>();
  for (const [position, node] of drawn.nodes[side].entries()) {
    if (drawn.counterparts[side][position] >= 0 || node.isHidden) continue;
    const tree = treeOf.get(node.parent) ?? [];
    // The children of an element that the other side hides belong to that element's change.
    if (tree.length === 0 && !drawn.getCounterpart(side, node.parent)?.isHidden) trees.set(position, tree);
    tree.push(node);
    treeOf.set(position, tree);
  }
  return trees;
}

function listBoxStyles({ query }: AlignedPages, { styles }: DrawnNode): string[] {
  return query.properties.flatMap((name, index) =>
    BOX_PROPERTY.test(name) && !NO_EFFECT_VALUE.test(styles[index] ?? '0')
      ? [`${name}: ${styles[index].replace(/url\(.*\)/, 'url()')}`]
      : [],
  );
}

/** The node's `style` attribute, and the edited rules that apply to the node. */
function listAuthoredStyles({ rules }: AlignedPages, side: SideName, node: DrawnNode): string[] {
  const ofRules = node.rules.flatMap((position) => rules[position][side].map(({ cssText }) => cssText));
  const inline = Object.entries(node.inline ?? {}).map(([name, value]) => `${name}: ${value}`);
  return [...inline, ...ofRules].map((text) => text.replace(/url\(.*?\)/g, 'url()'));
}
