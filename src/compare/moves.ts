import type { Edit } from './change.js';

/** A text that lost fewer words was reworded, and those may well turn up in another edit by chance. */
const FEWEST_WORDS_OF_A_TEXT = 3;
const SHARE_FOUND_AGAIN = 0.7;

/** The words of its text and its attributes' values; for a bare `<hr/>`, its name. */
function wordsOf(value: string | null): Set<string> {
  const words = (text = ''): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
  const content = words(value?.replace(/<\/?[a-z][^\s/>]*|\s[^\s="<>]+="/g, ' '));
  return new Set(content.length > 0 ? content : words(value ?? ''));
}

const without = (words: Set<string>, others: Set<string>): string[] => [...words].filter((word) => !others.has(word));

/** For each edit of a page, how many of the nodes that it takes away stand elsewhere on the page now. */
export function countMoves(edits: Edit[]): number[] {
  const losses = edits.map((edit) => (edits.length > 1 ? lossesOf(edit) : []));
  if (losses.every(({ length }) => length === 0)) return losses.map(() => 0);
  const gained = new Set(edits.flatMap(({ before, after }) => without(wordsOf(after), wordsOf(before))));
  const isFoundAgain = (words: string[]): boolean =>
    words.filter((word) => gained.has(word)).length >= SHARE_FOUND_AGAIN * words.length;
  return losses.map((nodes) => nodes.filter(isFoundAgain).length);
}

function lossesOf({ kind, before, after, removedNodes }: Edit): string[][] {
  if (removedNodes) return removedNodes.map((node) => [...wordsOf(node)]).filter(({ length }) => length > 0);
  if (kind !== 'text' && kind !== 'attribute') return [];
  const old = wordsOf(before);
  const lost = without(old, wordsOf(after));
  // Like nodes that change places are paired with each other, and then all of a value is replaced.
  const isReplaced = lost.length >= FEWEST_WORDS_OF_A_TEXT || (kind === 'attribute' && lost.length > 0);
  return isReplaced && /\p{L}/u.test(lost.join('')) ? [lost] : [];
}
