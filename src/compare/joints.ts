import { INLINE_BOX, INVISIBLE, PARTS_WORDS, PREFORMATTED } from '../html/elements.js';
import type { Mark } from '../html/marks.js';
import { isBlank } from '../html/nodes.js';
import type { MarkedText } from '../sanitize/marked-text.js';
import { lastStartingBefore, type Piece } from './outline.js';

/** Two texts in one line of a page, between which the normal form shows tags or comments but no white space. */
export interface Joint {
  left: Piece;
  right: Piece;
  /** The space that the page has between them, if it has one. */
  space?: Mark;
}

/** White space inside these parts no words outside them. */
const ENCLOSED = new Set([...INVISIBLE, 'audio', 'canvas', 'math', 'object', 'svg', 'video']);

/** An icon is an empty element that its class draws. */
const isBox = (piece: Piece): boolean =>
  INLINE_BOX.has(piece.name) ||
  (piece.closesItself && /^(?:i|span)$/.test(piece.name) && piece.head.includes(' class='));

/** `withBoxes` adds the joints between a text and an image, a field or the like. */
export function jointsOf(root: Piece, { text, marks }: MarkedText, withBoxes: boolean, skipped?: Set<Piece>): Joint[] {
  const joints: Joint[] = [];
  /** The last text, and the last text or box, each with the space after it so far. */
  let word: Omit<Joint, 'right'> | undefined;
  let thing: Omit<Joint, 'right'> | undefined;
  let next = 0;

  const part = (): void => {
    word = undefined;
    thing = undefined;
  };
  const heedMarksUpTo = (end: number): void => {
    for (; next < marks.length && marks[next].at <= end; next++) {
      const mark = marks[next];
      if (mark.what === 'seam') part();
      if (mark.what !== 'space' && mark.what !== 'trimmed') continue;
      if (word) word.space ??= mark;
      if (thing && thing.space?.what !== 'trimmed') thing.space = mark;
    }
  };
  const skipMarksIn = ({ end }: Piece): void => {
    while (next < marks.length && marks[next].at < end) next++;
  };

  const visitText = (right: Piece): void => {
    heedMarksUpTo(right.start);
    if (!isBlank(text[right.start])) {
      if (word) joints.push({ left: word.left, right, space: word.space });
      if (thing?.left.isElement) joints.push({ ...thing, right });
    }
    skipMarksIn(right);
    word = isBlank(text[right.end - 1]) ? undefined : { left: right, space: undefined };
    thing = withBoxes && word ? { left: right } : undefined;
  };
  const visitEnclosed = (piece: Piece, isShown: boolean): void => {
    heedMarksUpTo(piece.start);
    if (isShown && thing && !thing.left.isElement) joints.push({ ...thing, right: piece });
    const outside = { word, thing };
    visitApart(piece);
    const holdsSpace = /^(?:i|span)$/.test(piece.name) && marks[next]?.at < piece.end;
    skipMarksIn(piece);
    word = holdsSpace || PARTS_WORDS.has(piece.name) ? undefined : outside.word;
    thing = isShown ? { left: piece } : outside.thing;
  };
  const visitApart = (piece: Piece): void => {
    part();
    // The normal form shows all the white space of a `pre`.
    if (!PREFORMATTED.has(piece.name) && !skipped?.has(piece)) for (const child of piece.children) visit(child);
    part();
  };
  const visit = (piece: Piece): void => {
    if (piece.name === '#text') visitText(piece);
    else if (withBoxes && isBox(piece)) visitEnclosed(piece, true);
    else if (PARTS_WORDS.has(piece.name)) visitApart(piece);
    else if (ENCLOSED.has(piece.name)) visitEnclosed(piece, false);
    else for (const child of piece.children) visit(child);
  };

  visit(root);
  return joints;
}

/** Gives the joints that touch a range of the text, without a look at all the others. */
export function jointFinder(joints: Joint[]): (start: number, end: number) => Joint[] {
  const rights = joints.map(({ right }) => right);
  // For each joint, where the earliest left part of it or a later one ends.
  const leftEnds = joints.map(({ left }) => left.end);
  for (let index = joints.length - 2; index >= 0; index--)
    leftEnds[index] = Math.min(leftEnds[index], leftEnds[index + 1]);
  return (start, end) => {
    const found: Joint[] = [];
    for (let index = lastStartingBefore(rights, start) + 1; leftEnds[index] <= end; index++)
      if (joints[index].left.end <= end) found.push(joints[index]);
    return found;
  };
}
