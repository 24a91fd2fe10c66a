import { countLeading } from '../base/binary-search.js';
import type { Sibling } from './align-siblings.js';
import { END, HEAD_END, INNER_END, NEXT, NodeOffsetTable, PARENT, START } from './node-offset-table.js';

/**
 * A node of a normal form, as a range of the text. Page rules can leave any text behind, and an HTML parser would
 * repair or drop what is broken. In this tree, every character but indentation belongs to some node.
 */
export class NormalFormNode implements Sibling {
  readonly normalForm: string;
  /** The tag name, `#text`, `#comment`, or `#other` for a stray end tag and the like. */
  readonly name: string;
  readonly start: number;
  readonly headEnd: number;
  /** Where the end tag starts; `end` if there is none. */
  readonly innerEnd: number;
  readonly end: number;
  private cachedChildren: NormalFormNode[] | undefined;

  constructor(
    private readonly tree: NormalFormTree,
    private readonly row: number,
    readonly parent: NormalFormNode | undefined,
  ) {
    const { table } = tree;
    this.normalForm = table.normalForm;
    this.name = table.names[row];
    this.start = table.get(row, START);
    this.headEnd = table.get(row, HEAD_END);
    this.innerEnd = table.get(row, INNER_END);
    this.end = table.get(row, END);
  }

  get children(): NormalFormNode[] {
    this.cachedChildren ??= this.tree.listChildren(this.row);
    return this.cachedChildren;
  }

  get isElement(): boolean {
    return this.name[0] !== '#';
  }

  get source(): string {
    return this.normalForm.slice(this.start, this.end);
  }

  /** The start tag's text between the name and the closing `>` or `/>`. */
  get attributeText(): string {
    return this.normalForm.slice(this.start + 1 + this.name.length, this.headEnd - (this.closesItself ? 2 : 1));
  }

  get closesItself(): boolean {
    return this.normalForm[this.headEnd - 2] === '/';
  }

  get isClosed(): boolean {
    return this.closesItself || this.innerEnd < this.end;
  }

  get head(): string {
    return this.isElement ? `<${this.name}${this.attributeText}>` : this.name;
  }

  get content(): string {
    return this.isElement ? this.attributeText + this.normalForm.slice(this.headEnd, this.innerEnd) : this.source;
  }

  /** The source without indentation, which depends on where the node stands. */
  get compact(): string {
    if (this.children.length === 0 && this.innerEnd === this.headEnd) return this.source;
    const inner = this.children.map((child) => child.compact).join('');
    return this.normalForm.slice(this.start, this.headEnd) + inner + this.normalForm.slice(this.innerEnd, this.end);
  }
}

/**
 * A normal form as a tree. Most of a page is the same on both sides and never visited, so nodes are created on demand.
 */
export class NormalFormTree {
  readonly table: NodeOffsetTable;
  readonly root: NormalFormNode;
  private readonly nodesByRow: (NormalFormNode | undefined)[];

  constructor(normalForm: string) {
    this.table = new NodeOffsetTable(normalForm);
    this.nodesByRow = new Array(this.table.names.length);
    this.root = this.getNode(0);
  }

  /** The nodes below the root that pass the test, in document order. */
  listNodes(test?: (name: string, headLength: number) => boolean): NormalFormNode[] {
    const { table } = this;
    const found: NormalFormNode[] = [];
    for (let row = 1; row < table.names.length; row++)
      if (!test || test(table.names[row], table.get(row, HEAD_END) - table.get(row, START)))
        found.push(this.getNode(row));
    return found;
  }

  /** The last node that starts before the offset, or else the root. */
  findLastNodeBefore(at: number): NormalFormNode {
    const { table } = this;
    return this.getNode(countLeading(table.names.length - 1, (index) => table.get(index + 1, START) < at));
  }

  listChildren(row: number): NormalFormNode[] {
    const children: NormalFormNode[] = [];
    for (let child = row + 1; child < this.table.get(row, NEXT); child = this.table.get(child, NEXT))
      children.push(this.getNode(child));
    return children;
  }

  private getNode(row: number): NormalFormNode {
    this.nodesByRow[row] ??= new NormalFormNode(
      this,
      row,
      row > 0 ? this.getNode(this.table.get(row, PARENT)) : undefined,
    );
    return this.nodesByRow[row];
  }
}

/** The index of the last node that starts before the offset `at`; -1 if none does. */
export function findLastIndexBefore(nodes: NormalFormNode[], at: number): number {
  return countLeading(nodes.length, (index) => nodes[index].start < at) - 1;
}

/** The node itself or its nearest ancestor that passes the test. */
export function closest(
  node: NormalFormNode | undefined,
  test: (node: NormalFormNode) => boolean,
): NormalFormNode | undefined {
  let found = node;
  while (found && !test(found)) found = found.parent;
  return found;
}
