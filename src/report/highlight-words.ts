// Highlights the words that differ between two versions of a line or value.

import type { Pair } from '../base/sides.js';
import {
  commonPrefixLength,
  commonSuffixLength,
  escapeControlCharacters,
  excerpt,
  toUnicodeEscape,
} from '../base/text-helpers.js';
import { diffWords, splitWords } from '../compare/split-and-diff-words.js';

/** Text in pieces, of which those at odd indexes changed: `['The ', 'red', ' fox']`. */
export type HighlightedText = string[];

const MAX_MARKED_CHARACTERS = 100_000;

export function highlightChangedWords(before: string, after: string): Pair<HighlightedText> {
  // Most of a long line is usually the same, and need not be split into words.
  const start = findWordStart(before, commonPrefixLength(before, after));
  let tail = commonSuffixLength(before.slice(start), after.slice(start));
  while (tail > 0 && !isWordBoundary(before[before.length - tail])) tail--;

  const middles = [before, after].map((text) => text.slice(start, text.length - tail));
  const [a, b] = middles.map((text) => (text.length > MAX_MARKED_CHARACTERS ? [text] : splitWords(text)));
  const spans = diffWords(a, b);
  const toPieces = (text: string, words: string[], ranges: number[]): HighlightedText => {
    const cuts = [0, ...ranges, words.length];
    const marked = cuts.slice(1).map((end, index) => words.slice(cuts[index], end).join(''));
    marked[0] = text.slice(0, start) + marked[0];
    marked[marked.length - 1] += text.slice(text.length - tail);
    return marked;
  };
  return {
    before: toPieces(
      before,
      a,
      spans.flatMap(({ aStart, aEnd }) => [aStart, aEnd]),
    ),
    after: toPieces(
      after,
      b,
      spans.flatMap(({ bStart, bEnd }) => [bStart, bEnd]),
    ),
  };
}

const isWordBoundary = (character: string): boolean => ' \n<>"'.includes(character);

function findWordStart(text: string, from: number): number {
  let index = from;
  while (index > 0 && !isWordBoundary(text[index - 1])) index--;
  return index;
}

/** Shortens the unchanged pieces to `keep` characters beside each highlight. */
export function shortenUnchanged(marked: HighlightedText, keep: number): HighlightedText {
  return marked.map((piece, index) => {
    if (index % 2 === 1 || piece.length <= 2 * keep + 20) return piece;
    const head = index > 0 ? excerpt(piece, 0, keep) : '';
    const tail = index < marked.length - 1 ? excerpt(piece, piece.length - keep, piece.length) : '';
    return head && tail ? `${head} ${tail}` : head || tail || excerpt(piece, 0, 2 * keep);
  });
}

export function splitLines(marked: HighlightedText): HighlightedText[] {
  const lines: HighlightedText[] = [[]];
  marked.forEach((piece, index) => {
    piece.split('\n').forEach((part, line) => {
      if (line > 0) lines.push(index % 2 === 1 ? [''] : []);
      lines[lines.length - 1].push(part);
    });
  });
  return lines;
}

/** Spells out invisible characters. Otherwise a space that became a no-break space would look unchanged. */
export function showInvisibles(marked: HighlightedText): HighlightedText {
  return marked.map((piece, index) =>
    index % 2 === 1
      ? escapeControlCharacters(piece).replace(/[\u00a0\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, toUnicodeEscape)
      : escapeControlCharacters(piece),
  );
}
