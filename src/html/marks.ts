// What a browser sees in a page and the normal form does not print. Marks hang on the nodes, so that a rule that
// removes a node takes its marks along.

import { type AnyNode, Text } from 'domhandler';
import { countLeading } from '../base/bisect.js';

/** A place where our tree is not spelled out by the source, and a browser may build another. */
export interface Flaw {
  kind: 'unclosed' | 'unopened' | 'self-closed' | 'stray' | 'cdata';
  /** The tag's name; empty for CDATA. */
  name: string;
  /** With `mended` in place of this range of the source, a browser builds our tree. */
  start: number;
  end: number;
  mended: string;
  /** Tells apart flaws that are mended at one position. */
  order: number;
}

export interface Mark {
  /**
   * A `space` is a text of only white space that was dropped, and `trimmed` the edge of a text with words. At a `seam`
   * a rule took out what may have parted two words.
   */
  what: Flaw | 'space' | 'trimmed' | 'seam';
  /** In the node's text or, once that is printed, in the printed text. */
  at: number;
  /** How much of the text the mark is about; 0 for a point between characters. */
  length: number;
}

declare module 'domhandler' {
  interface Node {
    marks?: Mark[];
  }
}

export function addMark(node: AnyNode, what: Mark['what'], at = 0, length = 0): void {
  node.marks ??= [];
  node.marks.push({ what, at, length });
}

/** A text that prints as nothing, to hold a mark where there is no other. */
export function markedText(what: Mark['what'], data = ''): Text {
  const text = new Text(data);
  addMark(text, what, 0, data.length);
  return text;
}

export const seam = (): Text => markedText('seam');

export function isFlaw(what: Mark['what']): what is Flaw {
  return typeof what !== 'string';
}

/** Whether a flaw is that of an element, and not of a position in the text. */
export function isOfElement(what: Mark['what']): boolean {
  return isFlaw(what) && what.kind !== 'stray' && what.kind !== 'cdata';
}

/** For a text whose data is about to be added to the end of another. */
export function joinMarks(first: Text, second: Text): void {
  const shift = first.data.length;
  // A rule may have shortened a text since it was marked.
  const own = first.marks ?? [];
  for (let index = own.length - 1; index >= 0 && own[index].at > shift; index--) own[index].at = shift;
  for (const { what, at, length } of second.marks ?? []) addMark(first, what, at + shift, length);
}

/** `copy` is a deep clone of `original`. */
export function copyMarks(original: AnyNode, copy: AnyNode): void {
  if (original.marks) copy.marks = original.marks.map((mark) => ({ ...mark }));
  if (!('children' in original && 'children' in copy)) return;
  for (const [index, child] of original.children.entries()) copyMarks(child, copy.children[index]);
}

/** In marks that are in the order of the text, the position of the first that is not before `at`. */
export function firstMarkFrom(marks: Mark[], at: number): number {
  return countLeading(marks.length, (index) => marks[index].at < at);
}
