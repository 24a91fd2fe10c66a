import { type AnyNode, type ChildNode, isTag } from 'domhandler';
import { textOf } from '../html/nodes.js';
import { outerHtml, startTag } from '../html/serialize.js';
import { ANY_AGE, isAge } from './ages.js';
import { TIME } from './times.js';
import { isTokenLike } from './tokens.js';

const ANY_TIME = new RegExp(TIME, 'gu');

export const allEqual = <T>(items: T[]): boolean => items.every((item) => item === items[0]);

const withoutNoise = (text: string): string =>
  text
    .replace(ANY_TIME, '')
    .replace(ANY_AGE, (found) => (isAge(found) ? '' : found))
    .replace(/[\w+=.-]{6,}/g, (word) => (isTokenLike(word) || /\d{6}/.test(word) ? '' : word));

/** Each ancestor of what varies asks again. */
const likenesses = new WeakMap<AnyNode, string>();

/** A node without its tokens and times, by which it can be known again in another fetch. */
export function likenessOf(node: AnyNode): string {
  const likeness =
    likenesses.get(node) ??
    (isTag(node)
      ? `${withoutNoise(startTag(node))}${node.children.map(likenessOf).join('')}</>`
      : withoutNoise(outerHtml(node).trim()));
  likenesses.set(node, likeness);
  return likeness;
}

/** The same items in another order. They may differ in a token, in what marks their position, or in a counter. */
export function isShuffled(lists: ChildNode[][]): boolean {
  if (!allEqual(lists.map(({ length }) => length))) return false;
  const varies = lists[0].map((_, index) => !allEqual(lists.map((list) => outerHtml(list[index]))));
  const movers = lists.map((list) => list.filter((_, index) => varies[index]));
  const keys = [likenessOf, textOf, (node: AnyNode): string => textOf(node).replace(/\P{L}+/gu, '')];
  return movers[0].length > 1 && keys.some((keyOf) => areReordered(movers.map((list) => list.map(keyOf))));
}

export function areReordered(lists: string[][]): boolean {
  return !allEqual(lists.map((list) => list.join('\0'))) && allEqual(lists.map((list) => list.toSorted().join('\0')));
}
