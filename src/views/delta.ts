import { SiteDiffError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { textOf } from '../html/nodes.js';
import { parse } from '../html/parse.js';
import { checkMarkup } from './options.js';
import { isXml } from './structure-diff.js';
import { type Branch, STRUCTURE_DEFAULTS, structureTrees } from './structure-tree.js';

export interface DeltaNode {
  /** The position of the node's document in the list. */
  index: number;
  /** The node's text. */
  content: string;
  xpath: string;
}

/**
 * The nodes that two or more documents do not all have. The order of siblings does not count.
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
  const report = ({ node, xpath }: Branch, index: number): void => {
    found[index].push({ index, content: textOf(node), xpath });
  };

  const inChildren = (parents: Branch[], depth: number): void => {
    const common = new Set<Branch>();
    const partners = new Map<Branch, Branch[]>();
    const left = (): Branch[][] => parents.map(({ children }) => children.filter((child) => !common.has(child)));
    // Whole matches first, so that an element is not paired with a lookalike while its twin is there.
    for (const branch of matchAcross(left(), ({ key }) => key).flat()) common.add(branch);
    for (const match of matchAcross(left(), (branch) => surfaceOf(branch, depth))) {
      for (const branch of match) common.add(branch);
      partners.set(match[0], match);
    }
    for (const [index, branches] of left().entries()) for (const branch of branches) report(branch, index);
    for (const match of partners.values()) {
      if (match.some(({ head }) => head !== match[0].head)) match.forEach(report);
      inChildren(match, depth + 1);
    }
  };

  inChildren(
    structureTrees(
      documents.map((markup) => parse(markup, syntax)),
      STRUCTURE_DEFAULTS,
    ),
    0,
  );
  return found.flat();
}

/** What must agree for two nodes to be the same node: name, attributes, and the text if it holds only text. */
function surfaceOf({ name, head, children, key }: Branch, depth: number): string | number {
  // A page's frame is looked into even when its attributes differ.
  if (name[0] !== '#' && (depth === 0 || name === 'head' || name === 'body')) return name;
  return children.some((child) => child.name !== '#text') ? head : key;
}

/** Takes one node with the same signature from each list, as often as that can be done. */
function matchAcross(lists: Branch[][], signatureOf: (branch: Branch) => unknown): Branch[][] {
  const [first, ...others] = lists;
  const stacks = others.map((list) => groupBy(list.toReversed(), signatureOf));
  return first.flatMap((branch) => {
    const candidates = stacks.map((stack) => stack.get(signatureOf(branch)) ?? []);
    if (candidates.some((stack) => stack.length === 0)) return [];
    return [[branch, ...candidates.flatMap((stack) => stack.splice(-1))]];
  });
}
