import type { Edit } from './change.js';

const SHARE_FOUND_AGAIN = 0.5;
/** A word that more edits than this bring in says nothing of where a block went. */
const MOST_GAINS_OF_A_WORD = 100;

/** The words of its text and its attributes' values; for a bare `<hr/>`, its name. */
function wordsOf(value: string | null): Set<string> {
  const words = (text = ''): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
  const content = words(value?.replace(/<\/?[a-z][^\s/>]*|\s[^\s="<>]+="/g, ' '));
  return new Set(content.length > 0 ? content : words(value ?? ''));
}

const without = (words: Set<string>, others: Set<string>): string[] => [...words].filter((word) => !others.has(word));

/** For each edit of a page, in how many places the nodes that it takes away stand on the page now. */
export function countMoves(edits: Edit[]): number[] {
  const losses = edits.map((edit) => (edits.length > 1 ? lossesOf(edit) : []));
  if (losses.every(({ length }) => length === 0)) return losses.map(() => 0);
  const gainers = new Map<string, Edit[]>();
  for (const edit of edits) {
    for (const word of without(wordsOf(edit.after), wordsOf(edit.before)))
      if (!gainers.get(word)?.push(edit)) gainers.set(word, [edit]);
  }

  // Each edit that has the words counts, so that one that has them by chance cannot stand in for the block.
  const placesOf = (words: string[]): number => {
    const needed = SHARE_FOUND_AGAIN * words.length;
    const lists = words.map((word) => gainers.get(word) ?? []).filter(({ length }) => length > 0);
    if (lists.length < needed) return 0;
    const hits = new Map<Edit, number>();
    for (const edit of lists.filter(({ length }) => length <= MOST_GAINS_OF_A_WORD).flat())
      hits.set(edit, (hits.get(edit) ?? 0) + 1);
    return Math.max(1, [...hits.values()].filter((count) => count >= needed).length);
  };
  return losses.map((nodes) => nodes.reduce((sum, words) => sum + placesOf(words), 0));
}

function lossesOf({ kind, before, after, removedNodes }: Edit): string[][] {
  if (removedNodes) return removedNodes.map((node) => [...wordsOf(node)]).filter(({ length }) => length > 0);
  if (kind !== 'text' && kind !== 'attribute') return [];
  // Like nodes that change places are paired with each other, and so show as edited values.
  const lost = without(wordsOf(before), wordsOf(after));
  // One word of a text may well turn up in another edit by chance.
  return lost.length >= (kind === 'text' ? 2 : 1) && /\p{L}/u.test(lost.join('')) ? [lost] : [];
}
