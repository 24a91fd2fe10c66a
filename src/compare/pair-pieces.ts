import { differences, type Span } from '../base/sequence.js';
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
  const pairUp = (old: Piece[], now: Piece[], level: number): void => {
    if (level === keyMakers.length || old.length === 0 || now.length === 0) return;
    const end: Span = { aStart: old.length, aEnd: old.length, bStart: now.length, bEnd: now.length };
    let [x, y] = [0, 0];
    for (const span of [...differences(keyMakers[level](old), keyMakers[level](now)), end]) {
      for (; x < span.aStart; x++, y++) pairs.set(old[x], now[y]).set(now[y], old[x]);
      pairUp(old.slice(x, span.aEnd), now.slice(y, span.bEnd), level + 1);
      [x, y] = [span.aEnd, span.bEnd];
    }
  };
  pairUp(a, b, 0);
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
