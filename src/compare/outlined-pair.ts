import { once } from '../base/on-demand.js';
import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import type { Mark } from '../html/marks.js';
import { findEqualBlocks } from './find-equal-blocks.js';
import type { NormalForm } from './forms.js';
import { NormalFormTree, type Piece } from './outline.js';
import { pairNodes } from './pair-nodes.js';
import { ChangeLocator } from './spots.js';
import { findWordBoundaries, type WordBoundary } from './word-boundaries.js';

/** Both sides' normal forms, with their trees, locators and word boundaries, each built on first use. */
export class OutlinedPair {
  constructor(readonly forms: Pair<NormalForm>) {}

  readonly outlines = once((): Pair<NormalFormTree> => bothSides((side) => new NormalFormTree(this.forms[side].text)));

  readonly locators = once((): Pair<ChangeLocator> => bothSides((side) => new ChangeLocator(this.outlines()[side])));

  private readonly hasTrimmedSpace = once(() =>
    SIDES.some((side) => this.forms[side].marks.some(({ what }) => what === 'trimmed')),
  );

  readonly wordBoundaries = bothSides((side) => once((): WordBoundary[] => this.findBoundaries(side)));

  /** The word boundaries outside the blocks that are equal on both sides. */
  findBoundariesThatMayDiffer(): Pair<WordBoundary[]> {
    const equal = findEqualBlocks(this.outlines().before.root, this.outlines().after.root, this.forms);
    return bothSides((side) => this.findBoundaries(side, equal));
  }

  private findBoundaries(side: SideName, skipped?: Set<Piece>): WordBoundary[] {
    return findWordBoundaries(this.outlines()[side].root, this.forms[side], this.hasTrimmedSpace(), skipped);
  }

  private readonly counterparts = once(
    (): Map<Piece, Piece> => pairNodes(this.outlines().before.pieces(), this.outlines().after.pieces()),
  );

  counterpartOf(node: Piece): Piece | undefined {
    const { before, after } = this.outlines();
    return node.parent ? this.counterparts().get(node) : node === before.root ? after.root : before.root;
  }

  /** Whether both sides have the same text, and also the same marks of the wanted sort. */
  haveEqualTextAndMarks(isWanted: (mark: Mark) => boolean): boolean {
    if (this.forms.before.text !== this.forms.after.text) return false;
    const { before, after } = bothSides((side) => this.forms[side].marks.filter(isWanted));
    const describeMark = ({ what }: Mark): string => (typeof what === 'string' ? what : `${what.kind} ${what.name}`);
    return (
      before.length === after.length &&
      before.every(
        (mark, index) =>
          mark.at === after[index].at &&
          mark.length === after[index].length &&
          describeMark(mark) === describeMark(after[index]),
      )
    );
  }
}
