import { once } from '../base/on-demand.js';
import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import type { Mark } from '../html/marks.js';
import { equalBlocks } from './equal-blocks.js';
import type { Form } from './forms.js';
import { type Joint, jointsOf } from './joints.js';
import { Outline, type Piece } from './outline.js';
import { pairPieces } from './pair-pieces.js';
import { Locator } from './spots.js';

/** Two normal forms with what is worked out from them, each thing once and only if it is asked for. */
export class OutlinedPair {
  constructor(readonly forms: Pair<Form>) {}

  readonly outlines = once((): Pair<Outline> => bothSides((side) => new Outline(this.forms[side].text)));

  readonly locators = once((): Pair<Locator> => bothSides((side) => new Locator(this.outlines()[side])));

  private readonly isTrimmed = once(() =>
    SIDES.some((side) => this.forms[side].marks.some(({ what }) => what === 'trimmed')),
  );

  readonly joints = bothSides((side) => once((): Joint[] => this.jointsOn(side)));

  /** Less those in blocks that both sides have alike. */
  jointsThatMayDiffer(): Pair<Joint[]> {
    const equal = equalBlocks(this.outlines().before.root, this.outlines().after.root, this.forms);
    return bothSides((side) => this.jointsOn(side, equal));
  }

  private jointsOn(side: SideName, skipped?: Set<Piece>): Joint[] {
    return jointsOf(this.outlines()[side].root, this.forms[side], this.isTrimmed(), skipped);
  }

  private readonly counterparts = once(
    (): Map<Piece, Piece> => pairPieces(this.outlines().before.pieces(), this.outlines().after.pieces()),
  );

  counterpartOf(piece: Piece): Piece | undefined {
    const { before, after } = this.outlines();
    return piece.parent ? this.counterparts().get(piece) : piece === before.root ? after.root : before.root;
  }

  /** Whether the normal forms hide no difference of this sort either. */
  areEqualIn(isWanted: (mark: Mark) => boolean): boolean {
    if (this.forms.before.text !== this.forms.after.text) return false;
    const { before, after } = bothSides((side) => this.forms[side].marks.filter(isWanted));
    const nameOf = ({ what }: Mark): string => (typeof what === 'string' ? what : `${what.kind} ${what.name}`);
    return (
      before.length === after.length &&
      before.every(
        (mark, index) =>
          mark.at === after[index].at && mark.length === after[index].length && nameOf(mark) === nameOf(after[index]),
      )
    );
  }
}
