import { countLeading } from '../base/bisect.js';
import type { Sibling } from './align.js';
import { END, HEAD_END, INNER_END, NEXT, NodeTable, PARENT, START } from './node-table.js';

/**
 * A node of a normal form, as a range of its text. Page rules can leave any text behind, so a normal form is not
 * parsed as HTML, which would mend or drop what is broken: here every character but indentation is in some piece.
 */
export class Piece implements Sibling {
  readonly form: string;
  /** The tag name, `#text`, `#comment`, or `#other` for a stray end tag and the like. */
  readonly name: string;
  readonly start: number;
  readonly headEnd: number;
  /** Where the end tag starts; `end` if there is none. */
  readonly innerEnd: number;
  readonly end: number;
  private known: Piece[] | undefined;

  constructor(
    private readonly outline: Outline,
    private readonly row: number,
    readonly parent: Piece | undefined,
  ) {
    const { table } = outline;
    this.form = table.form;
    this.name = table.names[row];
    this.start = table.get(row, START);
    this.headEnd = table.get(row, HEAD_END);
    this.innerEnd = table.get(row, INNER_END);
    this.end = table.get(row, END);
  }

  get children(): Piece[] {
    this.known ??= this.outline.childrenOf(this.row);
    return this.known;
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

/** Most of a page is the same on both sides and is never looked at, so a piece is made only when it is asked for. */
export class Outline {
  readonly table: NodeTable;
  readonly root: Piece;
  private readonly made: (Piece | undefined)[];

  constructor(form: string) {
    this.table = new NodeTable(form);
    this.made = new Array(this.table.names.length);
    this.root = this.pieceAt(0);
  }

  /** Those below the root that pass the test, in the order of the text. */
  pieces(test?: (name: string, headLength: number) => boolean): Piece[] {
    const { table } = this;
    const found: Piece[] = [];
    for (let row = 1; row < table.names.length; row++)
      if (!test || test(table.names[row], table.get(row, HEAD_END) - table.get(row, START)))
        found.push(this.pieceAt(row));
    return found;
  }

  /** The root if no other does. */
  lastStartingBefore(at: number): Piece {
    const { table } = this;
    return this.pieceAt(countLeading(table.names.length - 1, (index) => table.get(index + 1, START) < at));
  }

  childrenOf(row: number): Piece[] {
    const children: Piece[] = [];
    for (let child = row + 1; child < this.table.get(row, NEXT); child = this.table.get(child, NEXT))
      children.push(this.pieceAt(child));
    return children;
  }

  private pieceAt(row: number): Piece {
    this.made[row] ??= new Piece(this, row, row > 0 ? this.pieceAt(this.table.get(row, PARENT)) : undefined);
    return this.made[row];
  }
}

/** The position of the last of the pieces that starts before `at`; -1 if none does. */
export function lastStartingBefore(pieces: Piece[], at: number): number {
  return countLeading(pieces.length, (index) => pieces[index].start < at) - 1;
}

/** The piece itself or the nearest one above it that passes the test. */
export function closest(piece: Piece | undefined, test: (piece: Piece) => boolean): Piece | undefined {
  let found = piece;
  while (found && !test(found)) found = found.parent;
  return found;
}
