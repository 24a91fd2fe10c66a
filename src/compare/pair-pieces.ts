import { alignByKeys } from '../base/align.js';
import type { Piece } from './outline.js';

/**
 * Each piece of `a` with what it became in `b`, and the other way round. Both are all of a page's pieces in their
 * order, so a wrapper that comes or goes parts no pair.
 */
export function pairPieces(a: Piece[], b: Piece[]): Map<Piece, Piece> {
  const pairs = new Map<Piece, Piece>();
  const keyMakers: ((pieces: Piece[]) => string[])[] = [
    withNextWords,
    (pieces) => pieces.map((piece) => (piece.isElement ? piece.head : `${piece.name} ${piece.parent?.head}`)),
    (pieces) => pieces.map(({ name }) => name),
  ];
  for (const [old, now] of alignByKeys(a, b, keyMakers)) if (old && now) pairs.set(old, now).set(now, old);
  return pairs;
}

/** One `<li>` is like another, but for the text that comes next. */
function withNextWords(pieces: Piece[]): string[] {
  let words = '';
  return pieces
    .toReversed()
    .map((piece) => {
      if (piece.name === '#text') words = piece.source.slice(0, 60);
      return piece.isElement ? piece.head + words : piece.source;
    })
    .reverse();
}
