import { INVISIBLE, PARTS_WORDS, PREFORMATTED } from '../html/elements.js';
import { isBlank } from '../html/nodes.js';
import type { MarkedText } from '../sanitize/marked-text.js';
import type { Piece } from './outline.js';

/** Two texts in one line of a page, between which the normal form shows tags or comments but no white space. */
export interface Joint {
  left: Piece;
  right: Piece;
  /** Where the page has a space between them, if it has. */
  spaceAt?: number;
}

/** White space inside these parts no words outside them. */
const ENCLOSED = new Set([...INVISIBLE, 'audio', 'canvas', 'math', 'object', 'svg', 'video']);

export function jointsOf(root: Piece, { text, marks }: MarkedText): Joint[] {
  const joints: Joint[] = [];
  let left: Piece | undefined;
  let spaceAt: number | undefined;
  let next = 0;

  const heedMarksUpTo = (end: number): void => {
    for (; next < marks.length && marks[next].at <= end; next++) {
      if (marks[next].what === 'space') spaceAt ??= marks[next].at;
      else if (marks[next].what === 'seam') left = undefined;
    }
  };
  const skipMarksIn = ({ end }: Piece): void => {
    while (next < marks.length && marks[next].at < end) next++;
  };

  const visit = (piece: Piece): void => {
    if (piece.name === '#text') {
      heedMarksUpTo(piece.start);
      if (left && !isBlank(text[piece.start])) joints.push({ left, right: piece, spaceAt });
      skipMarksIn(piece);
      left = isBlank(text[piece.end - 1]) ? undefined : piece;
      spaceAt = undefined;
    } else if (ENCLOSED.has(piece.name)) {
      heedMarksUpTo(piece.start);
      const outside = { left, spaceAt };
      visitApart(piece);
      skipMarksIn(piece);
      ({ left, spaceAt } = outside);
    } else if (PARTS_WORDS.has(piece.name)) {
      visitApart(piece);
    } else {
      for (const child of piece.children) visit(child);
    }
  };
  const visitApart = (piece: Piece): void => {
    left = undefined;
    // The normal form shows all the white space of a `pre`.
    if (!PREFORMATTED.has(piece.name)) for (const child of piece.children) visit(child);
    left = undefined;
  };

  visit(root);
  return joints;
}
