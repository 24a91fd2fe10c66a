// Recognises the same node in several fetches of a page, and lists that are only shuffled.

import { type AnyNode, type ChildNode, isTag } from 'domhandler';
import { childrenOf, textOf } from '../../html/dom-helpers.js';
import type { SourceElement } from '../../html/element-with-lazy-attributes.js';
import { outerHtml, startTag } from '../../html/serialize.js';
import { ANY_TIME } from '../../noise/detect-dates-and-times.js';
import { hasLongNumber, MIN_DIGITS } from '../../noise/detect-long-numbers.js';
import { isToken } from '../../noise/detect-random-tokens.js';
import { ANY_AGE, isAge } from '../../noise/detect-relative-times.js';
import { memoizeByText } from './memoize-by-text.js';

export const allEqual = <T>(items: T[]): boolean => items.every((item) => item === items[0]);

/** Whether the nodes have the same HTML. Serializing them instead would repeat the work at each level of the tree. */
export const haveSameHtml = (nodes: AnyNode[]): boolean => nodes.every((node) => isSame(node, nodes[0]));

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

const withoutNoise = memoizeByText((text: string): string =>
  text
    .replace(ANY_TIME, '')
    .replace(ANY_AGE, (found) => (isAge(found) ? '' : found))
    .replace(/[\w+=.-]{6,}/g, (word) => (isToken(word) || hasLongNumber(word, MIN_DIGITS.inMarkup) ? '' : word)),
);

/** Cached, because a node's fingerprint is needed again for each of its ancestors. */
const fingerprints = new WeakMap<AnyNode, string>();

/** A node's markup without tokens, times and ages, which identifies the node in another fetch. */
export function fingerprintNode(node: AnyNode): string {
  const fingerprint =
    fingerprints.get(node) ??
    (isTag(node)
      ? `${withoutNoise(startTag(node))}${node.children.map(fingerprintNode).join('')}</>`
      : withoutNoise(outerHtml(node).trim()));
  fingerprints.set(node, fingerprint);
  return fingerprint;
}

/**
 * Whether the lists hold the same items in different orders. Items may differ in a token, a position class or a
 * counter.
 */
export function isShuffled(lists: ChildNode[][]): boolean {
  if (!allEqual(lists.map(({ length }) => length))) return false;
  const varies = lists[0].map((_, index) => !haveSameHtml(lists.map((list) => list[index])));
  const moved = lists.map((list) => list.filter((_, index) => varies[index]));
  if (moved[0].length < 2) return false;
  const keys = [fingerprintNode, textOf, (node: AnyNode): string => textOf(node).replace(/\P{L}+/gu, '')];
  return keys.some((toKey) => {
    // Keys are costly to make, so stop at the first fetch that differs.
    const joinSortedKeys = (list: ChildNode[]): string => list.map(toKey).sort().join('\0');
    const first = joinSortedKeys(moved[0]);
    return (
      moved.slice(1).every((list) => joinSortedKeys(list) === first) &&
      areReordered(moved.map((list) => list.map(toKey)))
    );
  });
}

export function areReordered(lists: string[][]): boolean {
  return !allEqual(lists.map((list) => list.join('\0'))) && allEqual(lists.map((list) => list.toSorted().join('\0')));
}
