import { LIMITS } from '../base/limits.js';
import { PREFORMATTED } from '../html/elements.js';
import { isBlank } from '../html/nodes.js';
import type { Sibling } from './align.js';

const NO_CHILDREN: Piece[] = [];

/**
 * A node of a normal form, as a range of its text. Page rules can leave any text behind, so a normal form is not
 * parsed as HTML, which would mend or drop what is broken: here every character but indentation is in some piece.
 */
export class Piece implements Sibling {
  children = NO_CHILDREN;
  parent: Piece | undefined;
  /** Where the end tag starts; `end` if there is none. */
  innerEnd: number;
  end: number;

  constructor(
    readonly form: string,
    /** The tag name, `#text`, `#comment`, or `#other` for a stray end tag and the like. */
    readonly name: string,
    readonly start: number,
    readonly headEnd: number,
  ) {
    this.innerEnd = headEnd;
    this.end = headEnd;
  }

  get isElement(): boolean {
    return this.name[0] !== '#';
  }

  get source(): string {
    return this.form.slice(this.start, this.end);
  }

  /** What stands between the name and the end of the start tag. */
  get attributeText(): string {
    return this.form.slice(this.start + 1 + this.name.length, this.headEnd - (this.closesItself ? 2 : 1));
  }

  get closesItself(): boolean {
    return this.form[this.headEnd - 2] === '/';
  }

  get isClosed(): boolean {
    return this.closesItself || this.innerEnd < this.end;
  }

  get head(): string {
    return this.isElement ? `<${this.name}${this.attributeText}>` : this.name;
  }

  get content(): string {
    return this.isElement ? this.attributeText + this.form.slice(this.headEnd, this.innerEnd) : this.source;
  }

  /** The source without indentation, which depends on where the node stands. */
  get compact(): string {
    if (this.children.length === 0 && this.innerEnd === this.headEnd) return this.source;
    const inner = this.children.map((child) => child.compact).join('');
    return this.form.slice(this.start, this.headEnd) + inner + this.form.slice(this.innerEnd, this.end);
  }
}

export interface Outline {
  root: Piece;
  /** All below the root, in the order of the text. */
  pieces: Piece[];
}

export function outline(form: string): Outline {
  const root = new Piece(form, '#root', 0, 0);
  root.children = [];
  const open = [root];
  let parent = root;
  let preformatted = 0;
  let textStart = 0;

  const pieces: Piece[] = [];
  const add = (piece: Piece): void => {
    piece.parent = parent;
    // Most elements have one child, and a push to an empty array makes room for seventeen.
    if (parent.children === NO_CHILDREN) parent.children = [piece];
    else parent.children.push(piece);
    pieces.push(piece);
  };
  const addText = (end: number): void => {
    if (end > textStart && (preformatted > 0 || !isIndentation(form, textStart, end))) {
      add(new Piece(form, '#text', textStart, end));
    }
  };
  const closeTo = (depth: number, at: number): void => {
    while (open.length > depth) {
      const piece = open.pop() as Piece;
      piece.innerEnd = at;
      piece.end = at;
      if (preformatted > 0 && PREFORMATTED.has(piece.name)) preformatted--;
    }
    parent = open[depth - 1];
  };

  for (let start = form.indexOf('<'); start >= 0; start = form.indexOf('<', Math.max(textStart, start + 1))) {
    const sign = form[start + 1];
    if (sign === undefined || sign <= ' ' || sign === '#') continue;
    const isComment = sign === '!' && form.startsWith('<!--', start);
    const closer = isComment ? form.indexOf('-->', start + 4) : form.indexOf('>', start);
    if (closer < 0) break;
    const end = closer + (isComment ? 3 : 1);
    addText(start);
    textStart = end;

    if (sign === '/') {
      const isParent = closer - start - 2 === parent.name.length && form.startsWith(parent.name, start + 2);
      const depth = isParent ? open.length - 1 : depthOf(form.slice(start + 2, closer), open);
      if (depth > 0) {
        const piece = open[depth];
        closeTo(depth, start);
        piece.end = end;
      } else {
        add(new Piece(form, '#other', start, end));
      }
    } else if (sign === '!' || sign === '?' || open.length > LIMITS.nestingDepth + 1) {
      add(new Piece(form, isComment ? '#comment' : '#other', start, end));
    } else {
      const piece = new Piece(form, nameAt(form, start + 1), start, end);
      add(piece);
      if (piece.closesItself) continue;
      open.push(piece);
      parent = piece;
      if (PREFORMATTED.has(piece.name)) preformatted++;
    }
  }
  addText(form.length);
  closeTo(1, form.length);
  root.end = form.length;
  return { root, pieces };
}

/** The position of the last of the pieces that starts before `at`; -1 if none does. */
export function lastStartingBefore(pieces: Piece[], at: number): number {
  let low = 0;
  for (let high = pieces.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (pieces[middle].start < at) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function depthOf(name: string, open: Piece[]): number {
  return open.findLastIndex((piece) => piece.name === name);
}

function isIndentation(form: string, start: number, end: number): boolean {
  if (form.charCodeAt(start) !== 10) return false;
  let index = start + 1;
  while (index < end && form.charCodeAt(index) === 32) index++;
  return index === end || isBlank(form.slice(index, end));
}

/** Tag names by a hash of their characters. One string for each name saves copying and hashing it for each tag. */
const names = new Array<string>(1024).fill('');

function nameAt(form: string, start: number): string {
  let end = start + 1;
  let hash = form.charCodeAt(start);
  for (let code = form.charCodeAt(end); code > 32 && code !== 62 && code !== 47; code = form.charCodeAt(++end))
    hash = (hash * 31 + code) | 0;
  const slot = hash & (names.length - 1);
  if (names[slot].length !== end - start || !form.startsWith(names[slot], start)) names[slot] = form.slice(start, end);
  return names[slot];
}

/** The piece itself or the nearest one above it that passes the test. */
export function closest(piece: Piece | undefined, test: (piece: Piece) => boolean): Piece | undefined {
  let found = piece;
  while (found && !test(found)) found = found.parent;
  return found;
}
