// Finds where texts meet across tags, as in `<b>a</b> <i>b</i>`. The normal form drops that space; a reader sees it.

import { isBlank } from '../html/dom-helpers.js';
import { INLINE_BOX, INVISIBLE, PREFORMATTED, SEPARATES_WORDS } from '../html/element-categories.js';
import type { SourceMark } from '../html/error-and-whitespace-marks.js';
import type { MarkedText } from '../sanitize/track-error-and-space-offsets.js';
import { findLastIndexBefore, type NormalFormNode } from './sanitized-html-tree.js';

/** Two texts in one line of a page, between which the normal form shows tags or comments but no white space. */
export interface WordBoundary {
  left: NormalFormNode;
  right: NormalFormNode;
  /** The space that the page's source has between the two texts, if any. */
  space?: SourceMark;
}

/** White space inside these elements does not separate the words around them. */
const ENCLOSED = new Set([...INVISIBLE, 'audio', 'canvas', 'math', 'object', 'svg', 'video']);

/** Images, fields and icons. An icon is an empty `<i>` or `<span>` with a class. */
const isBox = (node: NormalFormNode): boolean =>
  INLINE_BOX.has(node.name) || (node.closesItself && /^(?:i|span)$/.test(node.name) && node.head.includes(' class='));

/** `withBoxes` adds the boundaries between a text and an image, a field or the like. */
export function findWordBoundaries(
  root: NormalFormNode,
  { text, marks }: MarkedText,
  withBoxes: boolean,
  skipped?: Set<NormalFormNode>,
): WordBoundary[] {
  const boundaries: WordBoundary[] = [];
  /** The last text, and the last text or box, each with the space that has followed so far. */
  let lastText: Omit<WordBoundary, 'right'> | undefined;
  let lastTextOrBox: Omit<WordBoundary, 'right'> | undefined;
  let nextMark = 0;

  const endLine = (): void => {
    lastText = undefined;
    lastTextOrBox = undefined;
  };
  const readMarksUpTo = (end: number): void => {
    for (; nextMark < marks.length && marks[nextMark].at <= end; nextMark++) {
      const mark = marks[nextMark];
      if (mark.what === 'seam') endLine();
      if (mark.what !== 'space' && mark.what !== 'trimmed') continue;
      if (lastText) lastText.space ??= mark;
      if (lastTextOrBox && lastTextOrBox.space?.what !== 'trimmed') lastTextOrBox.space = mark;
    }
  };
  const skipInnerMarks = ({ end }: NormalFormNode): void => {
    while (nextMark < marks.length && marks[nextMark].at < end) nextMark++;
  };

  const visitText = (right: NormalFormNode): void => {
    readMarksUpTo(right.start);
    if (!isBlank(text[right.start])) {
      if (lastText) boundaries.push({ left: lastText.left, right, space: lastText.space });
      if (lastTextOrBox?.left.isElement) boundaries.push({ ...lastTextOrBox, right });
    }
    skipInnerMarks(right);
    lastText = isBlank(text[right.end - 1]) ? undefined : { left: right, space: undefined };
    lastTextOrBox = withBoxes && lastText ? { left: right } : undefined;
  };
  const visitEnclosed = (node: NormalFormNode, isShown: boolean): void => {
    readMarksUpTo(node.start);
    if (isShown && lastTextOrBox && !lastTextOrBox.left.isElement) boundaries.push({ ...lastTextOrBox, right: node });
    const outside = { word: lastText, thing: lastTextOrBox };
    visitAsBlock(node);
    const holdsSpace = /^(?:i|span)$/.test(node.name) && marks[nextMark]?.at < node.end;
    skipInnerMarks(node);
    lastText = holdsSpace || SEPARATES_WORDS.has(node.name) ? undefined : outside.word;
    lastTextOrBox = isShown ? { left: node } : outside.thing;
  };
  const visitAsBlock = (node: NormalFormNode): void => {
    endLine();
    // The normal form shows all the white space of a `pre`.
    if (!PREFORMATTED.has(node.name) && !skipped?.has(node)) for (const child of node.children) visit(child);
    endLine();
  };
  const visit = (node: NormalFormNode): void => {
    if (node.name === '#text') visitText(node);
    else if (withBoxes && isBox(node)) visitEnclosed(node, true);
    else if (SEPARATES_WORDS.has(node.name)) visitAsBlock(node);
    else if (ENCLOSED.has(node.name)) visitEnclosed(node, false);
    else for (const child of node.children) visit(child);
  };

  visit(root);
  return boundaries;
}

/** Returns a function that finds the boundaries that touch a range of the text, without scanning all boundaries. */
export function createBoundaryLookup(boundaries: WordBoundary[]): (start: number, end: number) => WordBoundary[] {
  const rights = boundaries.map(({ right }) => right);
  // For each index, the smallest `left.end` from that boundary on, which tells the lookup when to stop.
  const leftEnds = boundaries.map(({ left }) => left.end);
  for (let index = boundaries.length - 2; index >= 0; index--)
    leftEnds[index] = Math.min(leftEnds[index], leftEnds[index + 1]);
  return (start, end) => {
    const found: WordBoundary[] = [];
    for (let index = findLastIndexBefore(rights, start) + 1; leftEnds[index] <= end; index++)
      if (boundaries[index].left.end <= end) found.push(boundaries[index]);
    return found;
  };
}
