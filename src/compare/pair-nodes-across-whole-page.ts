import { alignByKeys } from '../base/align-sequences.js';
import type { NormalFormNode } from './sanitized-html-tree.js';

/**
 * Maps each node of `a` to its counterpart in `b`, and back. Both lists hold all of a page's nodes in document order,
 * so an added or removed wrapper does not break the pairs inside it.
 */
export function pairNodes(a: NormalFormNode[], b: NormalFormNode[]): Map<NormalFormNode, NormalFormNode> {
  const pairs = new Map<NormalFormNode, NormalFormNode>();
  const keyMakers: ((nodes: NormalFormNode[]) => string[])[] = [
    makeKeysWithNextText,
    (nodes) => nodes.map((node) => (node.isElement ? node.head : `${node.name} ${node.parent?.head}`)),
    (nodes) => nodes.map(({ name }) => name),
  ];
  for (const [old, now] of alignByKeys(a, b, keyMakers)) if (old && now) pairs.set(old, now).set(now, old);
  return pairs;
}

/** All `<li>` start tags look the same, so an element's key includes the next text. */
function makeKeysWithNextText(nodes: NormalFormNode[]): string[] {
  let words = '';
  return nodes
    .toReversed()
    .map((node) => {
      if (node.name === '#text') words = node.source.slice(0, 60);
      return node.isElement ? node.head + words : node.source;
    })
    .reverse();
}
