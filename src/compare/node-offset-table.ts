import { LIMITS } from '../base/input-limits.js';
import { isBlank } from '../html/dom-helpers.js';
import { PREFORMATTED } from '../html/element-categories.js';
import { readInternedName, startsWithAt } from '../html/intern-tag-names.js';

/** The columns. `NEXT` is the first row that is not inside the node. */
export const [START, HEAD_END, INNER_END, END, PARENT, NEXT] = [0, 1, 2, 3, 4, 5];
const COLUMNS = 6;
const CHARACTERS_PER_NODE = 24;

const [SLASH, BANG, QUESTION_MARK, HASH] = Array.from('/!?#', (character) => character.charCodeAt(0));

/** The offsets of a normal form's nodes: one row of numbers for each node, in document order. Row 0 is the root. */
export class NodeOffsetTable {
  readonly names: string[] = [];
  private cells: Int32Array;
  /** The rows of the elements that are open. */
  private readonly openRows = [0];
  private parent = 0;
  private preformattedDepth = 0;

  constructor(readonly normalForm: string) {
    this.cells = new Int32Array(COLUMNS * (8 + Math.floor(normalForm.length / CHARACTERS_PER_NODE)));
    this.add('#root', 0, 0);
    this.scan();
    this.closeTo(1, normalForm.length);
    this.cells[END] = normalForm.length;
    this.cells[NEXT] = this.names.length;
  }

  get(row: number, column: number): number {
    return this.cells[row * COLUMNS + column];
  }

  private scan(): void {
    const { normalForm } = this;
    let textStart = 0;
    for (
      let start = normalForm.indexOf('<');
      start >= 0;
      start = normalForm.indexOf('<', Math.max(textStart, start + 1))
    ) {
      const character = normalForm.charCodeAt(start + 1);
      if (!(character > 32) || character === HASH) continue;
      const isComment = character === BANG && normalForm.startsWith('<!--', start);
      const closer = isComment ? normalForm.indexOf('-->', start + 4) : normalForm.indexOf('>', start);
      if (closer < 0) break;
      const end = closer + (isComment ? 3 : 1);
      this.addText(textStart, start);
      textStart = end;
      if (character === SLASH) this.addEndTag(start, end);
      else if (character === BANG || character === QUESTION_MARK || this.openRows.length > LIMITS.nestingDepth + 1)
        this.add(isComment ? '#comment' : '#other', start, end);
      else this.addStartTag(start, end);
    }
    this.addText(textStart, normalForm.length);
  }

  private addStartTag(start: number, end: number): void {
    const name = readInternedName(this.normalForm, start + 1);
    const row = this.add(name, start, end);
    if (this.normalForm.charCodeAt(end - 2) === SLASH) return;
    this.openRows.push(row);
    this.parent = row;
    if (PREFORMATTED.has(name)) this.preformattedDepth++;
  }

  private addEndTag(start: number, end: number): void {
    const { normalForm, names, openRows } = this;
    const isNamed = (row: number): boolean =>
      end - start - 3 === names[row].length && startsWithAt(normalForm, start + 2, names[row]);
    const depth = isNamed(this.parent) ? openRows.length - 1 : openRows.findLastIndex(isNamed);
    if (depth <= 0) {
      this.add('#other', start, end);
      return;
    }
    const row = openRows[depth];
    this.closeTo(depth, start);
    this.cells[row * COLUMNS + END] = end;
  }

  private addText(start: number, end: number): void {
    if (end > start && (this.preformattedDepth > 0 || !isIndentation(this.normalForm, start, end)))
      this.add('#text', start, end);
  }

  private add(name: string, start: number, end: number): number {
    const row = this.names.push(name) - 1;
    const first = row * COLUMNS;
    if (first === this.cells.length) {
      const full = this.cells;
      this.cells = new Int32Array(2 * first);
      this.cells.set(full);
    }
    const { cells } = this;
    cells[first + START] = start;
    cells[first + HEAD_END] = end;
    cells[first + INNER_END] = end;
    cells[first + END] = end;
    cells[first + PARENT] = this.parent;
    cells[first + NEXT] = row + 1;
    return row;
  }

  private closeTo(depth: number, at: number): void {
    const { openRows, cells, names } = this;
    while (openRows.length > depth) {
      const row = openRows.pop() as number;
      cells[row * COLUMNS + INNER_END] = at;
      cells[row * COLUMNS + END] = at;
      cells[row * COLUMNS + NEXT] = names.length;
      if (this.preformattedDepth > 0 && PREFORMATTED.has(names[row])) this.preformattedDepth--;
    }
    this.parent = openRows[depth - 1];
  }
}

function isIndentation(normalForm: string, start: number, end: number): boolean {
  if (normalForm.charCodeAt(start) !== 10) return false;
  let index = start + 1;
  while (index < end && normalForm.charCodeAt(index) === 32) index++;
  return index === end || isBlank(normalForm.slice(index, end));
}
