export const NOBODY = -1;
export const SEVERAL = -2;

const EMPTY = -1;

/** Which of a side's pages has each piece. A `Map` of millions of pieces slows down as it grows, so this is one array. */
export class PieceOwners {
  /** A piece, then its owner. */
  private readonly slots: Int32Array;

  constructor(pages: Int32Array[]) {
    const count = pages.reduce((sum, { length }) => sum + length, 1);
    this.slots = new Int32Array(4 * count).fill(EMPTY);
    for (const [position, pieces] of pages.entries()) {
      for (const piece of pieces) {
        const slot = this.slotOf(piece);
        this.slots[slot + 1] = this.slots[slot] === EMPTY ? position : SEVERAL;
        this.slots[slot] = piece;
      }
    }
  }

  /** The page's position, `NOBODY` or `SEVERAL`. */
  of(piece: number): number {
    const slot = this.slotOf(piece);
    return this.slots[slot] === EMPTY ? NOBODY : this.slots[slot + 1];
  }

  private slotOf(piece: number): number {
    const { slots } = this;
    let slot = 2 * (piece % (slots.length / 2));
    while (slots[slot] !== EMPTY && slots[slot] !== piece) slot = (slot + 2) % slots.length;
    return slot;
  }
}
