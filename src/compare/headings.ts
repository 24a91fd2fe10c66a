import { closest, lastStartingBefore, type Outline, type Piece } from './outline.js';

const ENDS_HEADING = /^(?:article|aside|footer|li|nav|section|td)$/;
const ASIDE_CLASS = / class="(?:admonition|callout|card|caution|note|tip|warning)[ "]/;

/** A page's headings, each of which rules up to the end of its section, note or the like. */
export class Headings {
  private readonly all: Piece[];
  private readonly ends: number[];
  /** For each, the last earlier one that rules further, or -1. */
  private readonly outer: number[] = [];

  constructor(outline: Outline) {
    this.all = outline.pieces((name) => name.length === 2 && /^h\d/.test(name));
    const endsIt = ({ name, head }: Piece): boolean => ENDS_HEADING.test(name) || ASIDE_CLASS.test(head);
    this.ends = this.all.map((heading) => closest(heading, endsIt)?.end ?? Infinity);
    for (const [index, end] of this.ends.entries()) this.outer.push(this.rulingFrom(index - 1, end));
  }

  /** The last one that still rules there. */
  at(position: number): Piece | undefined {
    return this.all[this.rulingFrom(lastStartingBefore(this.all, position + 1), position)];
  }

  private rulingFrom(last: number, position: number): number {
    let index = last;
    while (index >= 0 && this.ends[index] <= position) index = this.outer[index];
    return index;
  }
}
