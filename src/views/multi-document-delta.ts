import { SiteDiffError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { textOf } from '../html/dom-helpers.js';
import { parse } from '../html/parse.js';
import { buildStructureTrees, STRUCTURE_DEFAULTS, type StructureNode } from './build-trees-for-structure-diff.js';
import { checkMarkup } from './check-library-arguments.js';
import { isXml } from './structure-diff.js';

export interface DeltaNode {
  /** The position of the node's document in the list. */
  index: number;
  /** The node's text. */
  content: string;
  xpath: string;
}

/**
 * Compares two or more documents, and returns the nodes that are not in all of them. The order of siblings does not count.
 *
 * @example
 * delta(['<p>a</p><p>1</p>', '<p>a</p>']); // [{ index: 0, content: '1', xpath: '/html/body/p[2]' }]
 */
export function delta(documents: string[]): DeltaNode[] {
  if (!Array.isArray(documents) || documents.length < 2)
    throw new SiteDiffError('delta: give a list of two or more documents');
  checkMarkup('delta', documents);
  const syntax = documents.some(isXml) ? 'xml' : 'document';
  const found = documents.map((): DeltaNode[] => []);
  const report = ({ node, xpath }: StructureNode, index: number): void => {
    found[index].push({ index, content: textOf(node), xpath });
  };

  const compareChildren = (parents: StructureNode[], depth: number): void => {
    const common = new Set<StructureNode>();
    const partners = new Map<StructureNode, StructureNode[]>();
    const listUnmatched = (): StructureNode[][] =>
      parents.map(({ children }) => children.filter((child) => !common.has(child)));
    // Identical subtrees are matched first, so that an element is not paired with a similar one instead.
    for (const item of matchAcross(listUnmatched(), ({ key }) => key).flat()) common.add(item);
    for (const match of matchAcross(listUnmatched(), (item) => getShallowSignature(item, depth))) {
      for (const item of match) common.add(item);
      partners.set(match[0], match);
    }
    for (const [index, items] of listUnmatched().entries()) for (const item of items) report(item, index);
    for (const match of partners.values()) {
      if (match.some(({ head }) => head !== match[0].head)) match.forEach(report);
      compareChildren(match, depth + 1);
    }
  };

  compareChildren(
    buildStructureTrees(
      documents.map((markup) => parse(markup, syntax)),
      STRUCTURE_DEFAULTS,
    ),
    0,
  );
  return found.flat();
}

/** What must agree for two nodes to be the same node: name, attributes, and the text if it holds only text. */
function getShallowSignature({ name, head, children, key }: StructureNode, depth: number): string | number {
  // The root, `head` and `body` always match, so that their children are compared even if their attributes differ.
  if (name[0] !== '#' && (depth === 0 || name === 'head' || name === 'body')) return name;
  return children.some((child) => child.name !== '#text') ? head : key;
}

/** Takes one node with the same signature from each list, as often as that can be done. */
function matchAcross(lists: StructureNode[][], getSignature: (item: StructureNode) => unknown): StructureNode[][] {
  const [first, ...others] = lists;
  const stacks = others.map((list) => groupBy(list.toReversed(), getSignature));
  return first.flatMap((item) => {
    const candidates = stacks.map((stack) => stack.get(getSignature(item)) ?? []);
    if (candidates.some((stack) => stack.length === 0)) return [];
    return [[item, ...candidates.flatMap((stack) => stack.splice(-1))]];
  });
}
