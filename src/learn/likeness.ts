// Recognises the same node in several fetches of a page, and lists that are only shuffled.

import { type AnyNode, type ChildNode, isTag } from 'domhandler';
import { childrenOf, textOf } from '../html/nodes.js';
import { outerHtml, startTag } from '../html/serialize.js';
import type { SourceElement } from '../html/source-element.js';
import { ANY_TIME } from '../noise/dates-and-times.js';
import { hasLongNumber, MIN_DIGITS } from '../noise/long-numbers.js';
import { isToken } from '../noise/random-tokens.js';
import { ANY_AGE, isAge } from '../noise/relative-times.js';
import { remembered } from './remembered.js';

export const allEqual = <T>(items: T[]): boolean => items.every((item) => item === items[0]);

/** Whether the nodes have the same HTML. Serializing them instead would repeat the work at each level of the tree. */
export const allSame = (nodes: AnyNode[]): boolean => nodes.every((node) => isSame(node, nodes[0]));

function isSame(a: AnyNode, b: AnyNode): boolean {
  if (a === b) return true;
  if (a.type !== b.type) return false;
  if ('data' in a && 'data' in b) return a.data === b.data;
  if (isTag(a) && isTag(b)) {
    const { plainTag } = a as SourceElement;
    if (!(plainTag && plainTag === (b as SourceElement).plainTag) && startTag(a) !== startTag(b)) return false;
  }
  const [own, other] = [childrenOf(a), childrenOf(b)];
  return own.length === other.length && own.every((child, index) => isSame(child, other[index]));
}

const withoutNoise = remembered((text: string): string =>
  text
    .replace(ANY_TIME, '')
    .replace(ANY_AGE, (found) => (isAge(found) ? '' : found))
    .replace(/[\w+=.-]{6,}/g, (word) => (isToken(word) || hasLongNumber(word, MIN_DIGITS.inMarkup) ? '' : word)),
);

/** Cached, because a node's fingerprint is needed again for each of its ancestors. */
const likenesses = new WeakMap<AnyNode, string>();

/** A node's markup without tokens, times and ages, which identifies the node in another fetch. */
export function likenessOf(node: AnyNode): string {
  const likeness =
    likenesses.get(node) ??
    (isTag(node)
      ? `${withoutNoise(startTag(node))}${node.children.map(likenessOf).join('')}</>`
      : withoutNoise(outerHtml(node).trim()));
  likenesses.set(node, likeness);
  return likeness;
}

/**
 * Whether the lists hold the same items in different orders. Items may differ in a token, a position class or a
 * counter.
 */
export function isShuffled(lists: ChildNode[][]): boolean {
  if (!allEqual(lists.map(({ length }) => length))) return false;
  const varies = lists[0].map((_, index) => !allSame(lists.map((list) => list[index])));
  const movers = lists.map((list) => list.filter((_, index) => varies[index]));
  if (movers[0].length < 2) return false;
  const keys = [likenessOf, textOf, (node: AnyNode): string => textOf(node).replace(/\P{L}+/gu, '')];
  return keys.some((keyOf) => {
    // Keys are costly to make, so stop at the first fetch that differs.
    const itemsOf = (list: ChildNode[]): string => list.map(keyOf).sort().join('\0');
    const first = itemsOf(movers[0]);
    return (
      movers.slice(1).every((list) => itemsOf(list) === first) && areReordered(movers.map((list) => list.map(keyOf)))
    );
  });
}

export function areReordered(lists: string[][]): boolean {
  return !allEqual(lists.map((list) => list.join('\0'))) && allEqual(lists.map((list) => list.toSorted().join('\0')));
}
