// Finds the words beside a value. A rule uses them to tell the value from others with the same markup.

import { type AnyNode, type ChildNode, type Element, isTag, isText, type Text } from 'domhandler';
import { childrenOf, collapseSpace, hasAncestor } from '../../html/dom-helpers.js';
import { BLOCK } from '../../html/element-categories.js';
import { isHidden } from '../../html/visible-text.js';
import { ANY_TIME } from '../../noise/detect-dates-and-times.js';
import { ANY_AGE, isAge, isVague } from '../../noise/detect-relative-times.js';
import { markVaryingNumbers, sliceAsWithoutNumbers, withoutNumbers } from '../writing/mark-varying-numbers.js';
import { findCommonPrefix, findCommonSuffix } from './varying-substrings.js';

export interface AdjacentText {
  left: string;
  right: string;
}

/** The nearest words outside a text's own node. */
export interface OutsideWords extends AdjacentText {
  /** The element that contains both the words and the text. */
  container: Element;
  /** The words are in another block, as a `dt` is for its `dd`. */
  isLabel: boolean;
}

const SEPARATORS = String.raw`\s\u00a0:|·()–-`;

/** A Ruby pattern for what may stand between a value and the words outside its element. */
export const GAP = `(?:<[^>]*>|[${SEPARATORS}])*`;

const OUTER_SEPARATORS = new RegExp(`^[${SEPARATORS}]+|(?<![${SEPARATORS}])[${SEPARATORS}]+$`, 'g');
const MAX_LABEL_LENGTH = 40;
const MAX_BLOCKS_TO_A_LABEL = 2;

export const hasWord = (text: string): boolean => /\p{L}/u.test(text);

/** Masks times and ages, because their words, such as a month's name, will change. */
const maskTimes = (text: string): string =>
  text.replace(ANY_TIME, '[time]').replace(ANY_AGE, (found) => (isAge(found) && !isVague(found) ? '[age]' : found));

/**
 * The last few words before a value. They stop at markup, entities and masks, which a rule may see spelled otherwise.
 */
export function takeLastWords(left: string): string {
  const clause = maskTimes(left.slice(-200)).replace(
    /^.*(?:[<>&?\]]|[.!;,](?=\s+\S)|[{,;](?=["'\w])|\n(?=[^\n]*\S))\s*/s,
    '',
  );
  return /(?:[\p{L}\p{N}_$-]+[^\p{L}\p{N}_$-]*){1,3}$/u.exec(clause.slice(-60))?.[0] ?? clause.slice(-8);
}

/** The first words after a value. The first loses any plural s, which depends on the number before it. */
export function takeFirstWords(right: string, count: number): string {
  const words = new RegExp(String.raw`^[^\p{L}\p{N}<>&[]{0,4}[\p{L}\p{N}]*(?: \p{L}+){0,${count - 1}}`, 'u');
  const found = words.exec(maskTimes(right.slice(0, 200)))?.[0] ?? '';
  return [...found]
    .slice(0, 20 * count)
    .join('')
    .replace(/^(\P{L}*\p{L}{3,})s\b/u, '$1');
}

/** The whole words that all samples share on each side, with `ANY_NUMBER` for a number that differs between them. */
export function findSharedWords(all: AdjacentText[]): AdjacentText {
  const [lefts, rights] = (['left', 'right'] as const).map((side) => all.map((one) => withoutNumbers(one[side])));
  const [left, right] = [findCommonSuffix(lefts), findCommonPrefix(rights)];
  const cutsLeft = lefts.some((own) => /\p{L}$/u.test(own.slice(0, own.length - left.length)));
  const cutsRight = rights.some((own) => /^\p{L}/u.test(own.slice(right.length)));
  const leftLength = (cutsLeft ? left.replace(/^\p{L}+/u, '') : left).length;
  const rightLength = (cutsRight ? right.replace(/\p{L}+$/u, '') : right).length;
  return {
    left: markVaryingNumbers(all.map((one) => sliceAsWithoutNumbers(one.left, leftLength, 'end'))),
    right: markVaryingNumbers(all.map((one) => sliceAsWithoutNumbers(one.right, rightLength, 'start'))),
  };
}

/** The words outside a text node that every fetch has: those on its line, or else the label of its block. */
export function findWordsOutside(fetches: Text[]): OutsideWords | undefined {
  const all = fetches.flatMap((text) => readWordsOutside(text) ?? []);
  return all.length === fetches.length ? { ...all[0], ...findSharedWords(all) } : undefined;
}

function readWordsOutside(text: Text): OutsideWords | undefined {
  const [previous, next] = [findNeighbourText(text, 'prev'), findNeighbourText(text, 'next')];
  const from = (
    left: NeighbourText | undefined,
    right: NeighbourText | undefined,
    isLabel: boolean,
  ): OutsideWords | undefined => {
    const container = (left && right && right.depth > left.depth ? right : (left ?? right))?.container;
    return (
      container && {
        left: takeLastWords(left?.words ?? ''),
        right: takeFirstWords(right?.words ?? '', 3),
        container,
        isLabel,
      }
    );
  };
  const onLine = (one?: NeighbourText): NeighbourText | undefined =>
    one?.isOnLine && hasWord(one.words) ? one : undefined;
  // Of the blocks before and after the text, the nearer is the one with the closer common ancestor.
  const isNextNearer = !!next && (!previous || next.depth < previous.depth);
  const nearer = isNextNearer ? next : previous;
  const label = nearer && isLabel(nearer) ? nearer : undefined;
  return (
    from(onLine(previous), onLine(next), false) ??
    (isNextNearer ? from(undefined, label, true) : from(label, undefined, true))
  );
}

function isLabel({ node, words }: NeighbourText): boolean {
  const isTitle = hasAncestor(node, ({ name }) => name === 'h1' || name === 'head');
  return !isTitle && hasWord(words) && words.length <= MAX_LABEL_LENGTH && !/[\d[]/.test(words);
}

interface NeighbourText {
  node: Text;
  words: string;
  container: Element;
  /** How many levels above the text the container is. */
  depth: number;
  isOnLine: boolean;
}

/** The nearest text in one direction that is more than white space and separators. */
function findNeighbourText(start: Text, direction: 'prev' | 'next'): NeighbourText | undefined {
  let isOnLine = true;
  const trimSeparators = ({ data }: Text): string => collapseSpace(data).replace(OUTER_SEPARATORS, '');
  const findFirstText = (node: AnyNode): Text | undefined => {
    if (isText(node)) return trimSeparators(node) ? node : undefined;
    if (isTag(node) && BLOCK.has(node.name)) isOnLine = false;
    for (const child of direction === 'next' ? childrenOf(node) : childrenOf(node).toReversed()) {
      const found = findFirstText(child);
      if (found) return found;
    }
    return undefined;
  };
  let blocksLeft = 0;
  for (let node: ChildNode = start, depth = 0; node.parent && isTag(node.parent); node = node.parent, depth++) {
    const container: Element = node.parent;
    for (let sibling = node[direction]; sibling; sibling = sibling[direction]) {
      const found = findFirstText(sibling);
      if (!found) continue;
      return hasAncestor(found, isHidden)
        ? undefined
        : { node: found, words: trimSeparators(found), container, depth, isOnLine };
    }
    if (!BLOCK.has(container.name)) continue;
    if (++blocksLeft > MAX_BLOCKS_TO_A_LABEL) break;
    isOnLine = false;
  }
  return undefined;
}
