import { LIMITS } from '../base/limits.js';
import { PREFORMATTED } from '../html/elements.js';
import { isBlank } from '../html/nodes.js';
import { isAt, nameAt } from '../html/tag-names.js';

/** The columns. `NEXT` is the first row that is not inside the node. */
export const [START, HEAD_END, INNER_END, END, PARENT, NEXT] = [0, 1, 2, 3, 4, 5];
const COLUMNS = 6;
const CHARACTERS_A_NODE = 24;

const [SLASH, BANG, QUESTION_MARK, HASH] = Array.from('/!?#', (sign) => sign.charCodeAt(0));

/** Where the nodes of a normal form are: a row of numbers for each, in the order of the text. Row 0 is the root. */
export class NodeTable {
  readonly names: string[] = [];
  private cells: Int32Array;
  /** The rows of the elements that are open. */
  private readonly open = [0];
  private parent = 0;
  private preformatted = 0;

  constructor(readonly form: string) {
    this.cells = new Int32Array(COLUMNS * (8 + Math.floor(form.length / CHARACTERS_A_NODE)));
    this.add('#root', 0, 0);
    this.scan();
    this.closeTo(1, form.length);
    this.cells[END] = form.length;
    this.cells[NEXT] = this.names.length;
  }

  get(row: number, column: number): number {
    return this.cells[row * COLUMNS + column];
  }

  private scan(): void {
    const { form } = this;
    let textStart = 0;
    for (let start = form.indexOf('<'); start >= 0; start = form.indexOf('<', Math.max(textStart, start + 1))) {
      const sign = form.charCodeAt(start + 1);
      if (!(sign > 32) || sign === HASH) continue;
      const isComment = sign === BANG && form.startsWith('<!--', start);
      const closer = isComment ? form.indexOf('-->', start + 4) : form.indexOf('>', start);
      if (closer < 0) break;
      const end = closer + (isComment ? 3 : 1);
      this.addText(textStart, start);
      textStart = end;
      if (sign === SLASH) this.endTag(start, end);
      else if (sign === BANG || sign === QUESTION_MARK || this.open.length > LIMITS.nestingDepth + 1)
        this.add(isComment ? '#comment' : '#other', start, end);
      else this.startTag(start, end);
    }
    this.addText(textStart, form.length);
  }

  private startTag(start: number, end: number): void {
    const name = nameAt(this.form, start + 1);
    const row = this.add(name, start, end);
    if (this.form.charCodeAt(end - 2) === SLASH) return;
    this.open.push(row);
    this.parent = row;
    if (PREFORMATTED.has(name)) this.preformatted++;
  }

  private endTag(start: number, end: number): void {
    const { form, names, open } = this;
    const isNamed = (row: number): boolean =>
      end - start - 3 === names[row].length && isAt(form, start + 2, names[row]);
    const depth = isNamed(this.parent) ? open.length - 1 : open.findLastIndex(isNamed);
    if (depth <= 0) {
      this.add('#other', start, end);
      return;
    }
    const row = open[depth];
    this.closeTo(depth, start);
    this.cells[row * COLUMNS + END] = end;
  }

  private addText(start: number, end: number): void {
    if (end > start && (this.preformatted > 0 || !isIndentation(this.form, start, end))) this.add('#text', start, end);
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
    const { open, cells, names } = this;
    while (open.length > depth) {
      const row = open.pop() as number;
      cells[row * COLUMNS + INNER_END] = at;
      cells[row * COLUMNS + END] = at;
      cells[row * COLUMNS + NEXT] = names.length;
      if (this.preformatted > 0 && PREFORMATTED.has(names[row])) this.preformatted--;
    }
    this.parent = open[depth - 1];
  }
}

function isIndentation(form: string, start: number, end: number): boolean {
  if (form.charCodeAt(start) !== 10) return false;
  let index = start + 1;
  while (index < end && form.charCodeAt(index) === 32) index++;
  return index === end || isBlank(form.slice(index, end));
}
