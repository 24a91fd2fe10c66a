// Tells nodes that moved within a page from nodes that are gone, by finding their words in the page's other edits.

import type { Edit } from './change.js';

const MIN_SHARE_FOUND_AGAIN = 0.5;
/** A word that more edits than this add is too common to tell where a block went. */
const MAX_EDITS_PER_WORD = 100;

/** The words in a value's text and attribute values. For a bare `<hr/>`, the tag name. */
function extractWords(value: string | null): Set<string> {
  const words = (text = ''): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
  const content = words(value?.replace(/<\/?[a-z][^\s/>]*|\s[^\s="<>]+="/g, ' '));
  return new Set(content.length > 0 ? content : words(value ?? ''));
}

const without = (words: Set<string>, others: Set<string>): string[] => [...words].filter((word) => !others.has(word));

/** For each edit of a page, in how many places the nodes that the edit removes reappear on the page. */
export function countMoves(edits: Edit[]): number[] {
  const removedWords = edits.map((edit) => (edits.length > 1 ? listRemovedWords(edit) : []));
  if (removedWords.every(({ length }) => length === 0)) return removedWords.map(() => 0);
  const editsByAddedWord = new Map<string, Edit[]>();
  for (const edit of edits) {
    for (const word of without(extractWords(edit.after), extractWords(edit.before)))
      if (!editsByAddedWord.get(word)?.push(edit)) editsByAddedWord.set(word, [edit]);
  }

  // Every edit that adds the words counts, so that an edit with the same words by chance cannot pass for the moved
  // block.
  const countDestinations = (words: string[]): number => {
    const needed = MIN_SHARE_FOUND_AGAIN * words.length;
    const lists = words.map((word) => editsByAddedWord.get(word) ?? []).filter(({ length }) => length > 0);
    if (lists.length < needed) return 0;
    const hits = new Map<Edit, number>();
    for (const edit of lists.filter(({ length }) => length <= MAX_EDITS_PER_WORD).flat())
      hits.set(edit, (hits.get(edit) ?? 0) + 1);
    return Math.max(1, [...hits.values()].filter((count) => count >= needed).length);
  };
  return removedWords.map((nodes) => nodes.reduce((sum, words) => sum + countDestinations(words), 0));
}

function listRemovedWords({ kind, before, after, removedNodes }: Edit): string[][] {
  if (removedNodes) return removedNodes.map((node) => [...extractWords(node)]).filter(({ length }) => length > 0);
  if (kind !== 'text' && kind !== 'attribute') return [];
  // Similar nodes that swap places are paired with each other, and so show as edited values.
  const lost = without(extractWords(before), extractWords(after));
  // One word of a text may well turn up in another edit by chance.
  return lost.length >= (kind === 'text' ? 2 : 1) && /\p{L}/u.test(lost.join('')) ? [lost] : [];
}
