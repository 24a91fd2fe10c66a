import { closest, findLastIndexBefore, type NormalFormNode, type NormalFormTree } from './sanitized-html-tree.js';

const ENDS_HEADING = /^(?:article|aside|footer|li|nav|section|td)$/;
const ASIDE_CLASS = / class="(?:admonition|callout|card|caution|note|tip|warning)[ "]/;

/** Finds the heading above a position. A heading's scope ends with its section, note, list item or the like. */
export class HeadingIndex {
  private readonly headings: NormalFormNode[];
  private readonly scopeEnds: number[];
  /** For each heading, the index of the last earlier heading whose scope ends later, or -1. */
  private readonly enclosingIndexes: number[] = [];

  constructor(tree: NormalFormTree) {
    this.headings = tree.listNodes((name) => name.length === 2 && /^h\d/.test(name));
    const endsScope = ({ name, head }: NormalFormNode): boolean => ENDS_HEADING.test(name) || ASIDE_CLASS.test(head);
    this.scopeEnds = this.headings.map((heading) => closest(heading, endsScope)?.end ?? Infinity);
    for (const [index, end] of this.scopeEnds.entries())
      this.enclosingIndexes.push(this.findLastInScope(index - 1, end));
  }

  /** The last heading whose scope includes the position. */
  findAt(position: number): NormalFormNode | undefined {
    return this.headings[this.findLastInScope(findLastIndexBefore(this.headings, position + 1), position)];
  }

  private findLastInScope(last: number, position: number): number {
    let index = last;
    while (index >= 0 && this.scopeEnds[index] <= position) index = this.enclosingIndexes[index];
    return index;
  }
}
