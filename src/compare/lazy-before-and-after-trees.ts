import { once } from '../base/lazy-load.js';
import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import type { SourceMark } from '../html/error-and-whitespace-marks.js';
import { findEqualBlocks } from './find-equal-blocks.js';
import { findWordBoundaries, type WordBoundary } from './find-spaces-across-tags.js';
import { ChangeLocator } from './locate-change.js';
import { pairNodes } from './pair-nodes-across-whole-page.js';
import type { NormalForm } from './sanitize-page-pair.js';
import { type NormalFormNode, NormalFormTree } from './sanitized-html-tree.js';

/** Both sides' normal forms, with their trees, locators and word boundaries, each built on first use. */
export class NormalFormPair {
  constructor(readonly forms: Pair<NormalForm>) {}

  readonly trees = once((): Pair<NormalFormTree> => bothSides((side) => new NormalFormTree(this.forms[side].text)));

  readonly locators = once((): Pair<ChangeLocator> => bothSides((side) => new ChangeLocator(this.trees()[side])));

  private readonly hasTrimmedSpace = once(() =>
    SIDES.some((side) => this.forms[side].marks.some(({ what }) => what === 'trimmed')),
  );

  readonly wordBoundaries = bothSides((side) => once((): WordBoundary[] => this.findBoundaries(side)));

  /** The word boundaries outside the blocks that are equal on both sides. */
  findBoundariesThatMayDiffer(): Pair<WordBoundary[]> {
    const equal = findEqualBlocks(this.trees().before.root, this.trees().after.root, this.forms);
    return bothSides((side) => this.findBoundaries(side, equal));
  }

  private findBoundaries(side: SideName, skipped?: Set<NormalFormNode>): WordBoundary[] {
    return findWordBoundaries(this.trees()[side].root, this.forms[side], this.hasTrimmedSpace(), skipped);
  }

  private readonly counterparts = once(
    (): Map<NormalFormNode, NormalFormNode> =>
      pairNodes(this.trees().before.listNodes(), this.trees().after.listNodes()),
  );

  findCounterpart(node: NormalFormNode): NormalFormNode | undefined {
    const { before, after } = this.trees();
    return node.parent ? this.counterparts().get(node) : node === before.root ? after.root : before.root;
  }

  /** Whether both sides have the same text, and also the same marks of the wanted sort. */
  haveEqualTextAndMarks(isWanted: (mark: SourceMark) => boolean): boolean {
    if (this.forms.before.text !== this.forms.after.text) return false;
    const { before, after } = bothSides((side) => this.forms[side].marks.filter(isWanted));
    const describeMark = ({ what }: SourceMark): string =>
      typeof what === 'string' ? what : `${what.kind} ${what.name}`;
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
