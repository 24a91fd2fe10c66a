// A mark records something that affects a browser but that the normal form does not print: a markup error or dropped
// white space. Marks hang on the nodes, so that a rule that removes a node removes its marks too.

import { type AnyNode, Text } from 'domhandler';
import { countLeading } from '../base/binary-search.js';

/**
 * A spot in the source, such as a missing end tag, where our parser had to guess and a browser may build another tree.
 */
export interface MarkupError {
  kind: 'unclosed' | 'unopened' | 'self-closed' | 'stray' | 'cdata';
  /** The tag's name; empty for CDATA. */
  name: string;
  /** The range of the source to replace with the repair, after which a browser builds our tree. */
  start: number;
  end: number;
  repair: string;
  /** Orders the errors that are repaired at the same position. */
  order: number;
}

export interface SourceMark {
  /**
   * `space` is a dropped text of only white space, and `trimmed` is white space cut from the edge of a text. At a
   * `seam` a rule removed something that may have separated two words.
   */
  what: MarkupError | 'space' | 'trimmed' | 'seam';
  /** The offset in the node's text or, once the tree is printed, in the printed text. */
  at: number;
  /** How much of the text the mark is about; 0 for a point between characters. */
  length: number;
}

declare module 'domhandler' {
  interface Node {
    marks?: SourceMark[];
  }
}

export function addMark(node: AnyNode, what: SourceMark['what'], at = 0, length = 0): void {
  node.marks ??= [];
  node.marks.push({ what, at, length });
}

/** A text node that carries a mark. With no data it prints as nothing, so it can hold a mark between two tags. */
export function createMarkedText(what: SourceMark['what'], data = ''): Text {
  const text = new Text(data);
  addMark(text, what, 0, data.length);
  return text;
}

export const createSeam = (): Text => createMarkedText('seam');

export function isMarkupError(what: SourceMark['what']): what is MarkupError {
  return typeof what !== 'string';
}

/** Whether a mark is an element's markup error, such as a missing end tag, and not one at a position in the text. */
export function isElementError(what: SourceMark['what']): boolean {
  return isMarkupError(what) && what.kind !== 'stray' && what.kind !== 'cdata';
}

/** Moves the marks of `second` to `first`. Call this before appending the data of `second` to `first`. */
export function joinMarks(first: Text, second: Text): void {
  const shift = first.data.length;
  // A rule may have shortened a text since it was marked.
  const firstMarks = first.marks ?? [];
  for (let index = firstMarks.length - 1; index >= 0 && firstMarks[index].at > shift; index--)
    firstMarks[index].at = shift;
  for (const { what, at, length } of second.marks ?? []) addMark(first, what, at + shift, length);
}

/** `copy` is a deep clone of `original`. */
export function copyMarks(original: AnyNode, copy: AnyNode): void {
  if (original.marks) copy.marks = original.marks.map((mark) => ({ ...mark }));
  if (!('children' in original && 'children' in copy)) return;
  for (const [index, child] of original.children.entries()) copyMarks(child, copy.children[index]);
}

/** The index of the first mark at or after the offset `at`. The marks must be sorted by offset. */
export function findFirstMarkIndex(marks: SourceMark[], at: number): number {
  return countLeading(marks.length, (index) => marks[index].at < at);
}
