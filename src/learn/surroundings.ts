// Finds the words beside a value. A rule uses them to tell the value from others with the same markup.

import { type AnyNode, type ChildNode, type Element, isTag, isText, type Text } from 'domhandler';
import { BLOCK } from '../html/elements.js';
import { childrenOf, collapseSpace, hasAncestor } from '../html/nodes.js';
import { isHidden } from '../html/visible-text.js';
import { ANY_TIME } from '../noise/dates-and-times.js';
import { ANY_AGE, isAge, isVague } from '../noise/relative-times.js';
import { sharedEnd, sharedStart } from './varying-parts.js';

export interface Beside {
  left: string;
  right: string;
}

/** The nearest words outside a text's own node. */
export interface Outside extends Beside {
  /** The element that contains both the words and the text. */
  holder: Element;
  /** The words are in another block, as a `dt` is for its `dd`. */
  isLabel: boolean;
}

const SIGNS = String.raw`\s\u00a0:|·()–-`;

/** A Ruby pattern for what may stand between a value and the words outside its element. */
export const GAP = `(?:<[^>]*>|[${SIGNS}])*`;

const OUTER_SIGNS = new RegExp(`^[${SIGNS}]+|(?<![${SIGNS}])[${SIGNS}]+$`, 'g');
const LONGEST_LABEL = 40;
const MOST_BLOCKS_TO_A_LABEL = 2;

export const hasWord = (text: string): boolean => /\p{L}/u.test(text);

/** Masks times and ages, because their words, such as a month's name, will change. */
const withoutTimes = (text: string): string =>
  text.replace(ANY_TIME, '[time]').replace(ANY_AGE, (found) => (isAge(found) && !isVague(found) ? '[age]' : found));

/**
 * The last few words before a value. They stop at markup, entities and masks, which a rule may see spelled otherwise.
 */
export function lastWords(left: string): string {
  const clause = withoutTimes(left.slice(-200)).replace(
    /^.*(?:[<>&?\]]|[.!;,](?=\s+\S)|[{,;](?=["'\w])|\n(?=[^\n]*\S))\s*/s,
    '',
  );
  return /(?:[\p{L}\p{N}_$-]+[^\p{L}\p{N}_$-]*){1,3}$/u.exec(clause.slice(-60))?.[0] ?? clause.slice(-8);
}

/** The first words after a value. The first loses any plural s, which depends on the number before it. */
export function firstWords(right: string, count: number): string {
  const words = new RegExp(String.raw`^[^\p{L}\p{N}<>&[]{0,4}[\p{L}\p{N}]*(?: \p{L}+){0,${count - 1}}`, 'u');
  const found = words.exec(withoutTimes(right.slice(0, 200)))?.[0] ?? '';
  return [...found]
    .slice(0, 20 * count)
    .join('')
    .replace(/^(\P{L}*\p{L}{3,})s\b/u, '$1');
}

/** The whole words that all samples share on each side, with 0 for any number. */
export function sharedWords(all: Beside[]): Beside {
  const [lefts, rights] = (['left', 'right'] as const).map((side) => all.map((one) => one[side].replace(/\d+/g, '0')));
  const [left, right] = [sharedEnd(lefts), sharedStart(rights)];
  const cutsLeft = lefts.some((own) => /\p{L}$/u.test(own.slice(0, own.length - left.length)));
  const cutsRight = rights.some((own) => /^\p{L}/u.test(own.slice(right.length)));
  return {
    left: cutsLeft ? left.replace(/^\p{L}+/u, '') : left,
    right: cutsRight ? right.replace(/\p{L}+$/u, '') : right,
  };
}

/** The words outside a text node that every fetch has: those on its line, or else the label of its block. */
export function wordsOutside(fetches: Text[]): Outside | undefined {
  const all = fetches.flatMap((text) => outsideOf(text) ?? []);
  return all.length === fetches.length ? { ...all[0], ...sharedWords(all) } : undefined;
}

function outsideOf(text: Text): Outside | undefined {
  const [previous, next] = [neighbourOf(text, 'prev'), neighbourOf(text, 'next')];
  const from = (left: Neighbour | undefined, right: Neighbour | undefined, isLabel: boolean): Outside | undefined => {
    const holder = (left && right && right.depth > left.depth ? right : (left ?? right))?.holder;
    return holder && { left: lastWords(left?.words ?? ''), right: firstWords(right?.words ?? '', 3), holder, isLabel };
  };
  const onLine = (one?: Neighbour): Neighbour | undefined => (one?.isOnLine && hasWord(one.words) ? one : undefined);
  // Of the blocks before and after the text, the nearer is the one with the closer common ancestor.
  const isNextNearer = !!next && (!previous || next.depth < previous.depth);
  const nearer = isNextNearer ? next : previous;
  const label = nearer && isLabel(nearer) ? nearer : undefined;
  return (
    from(onLine(previous), onLine(next), false) ??
    (isNextNearer ? from(undefined, label, true) : from(label, undefined, true))
  );
}

function isLabel({ node, words }: Neighbour): boolean {
  const isTitle = hasAncestor(node, ({ name }) => name === 'h1' || name === 'head');
  return !isTitle && hasWord(words) && words.length <= LONGEST_LABEL && !/[\d[]/.test(words);
}

interface Neighbour {
  node: Text;
  words: string;
  holder: Element;
  /** How many levels above the text the container is. */
  depth: number;
  isOnLine: boolean;
}

/** The nearest text in one direction that is more than white space and separators. */
function neighbourOf(start: Text, direction: 'prev' | 'next'): Neighbour | undefined {
  let isOnLine = true;
  const wordsOf = ({ data }: Text): string => collapseSpace(data).replace(OUTER_SIGNS, '');
  const firstIn = (node: AnyNode): Text | undefined => {
    if (isText(node)) return wordsOf(node) ? node : undefined;
    if (isTag(node) && BLOCK.has(node.name)) isOnLine = false;
    for (const child of direction === 'next' ? childrenOf(node) : childrenOf(node).toReversed()) {
      const found = firstIn(child);
      if (found) return found;
    }
    return undefined;
  };
  let blocksLeft = 0;
  for (let node: ChildNode = start, depth = 0; node.parent && isTag(node.parent); node = node.parent, depth++) {
    const holder: Element = node.parent;
    for (let sibling = node[direction]; sibling; sibling = sibling[direction]) {
      const found = firstIn(sibling);
      if (!found) continue;
      return hasAncestor(found, isHidden) ? undefined : { node: found, words: wordsOf(found), holder, depth, isOnLine };
    }
    if (!BLOCK.has(holder.name)) continue;
    if (++blocksLeft > MOST_BLOCKS_TO_A_LABEL) break;
    isOnLine = false;
  }
  return undefined;
}
