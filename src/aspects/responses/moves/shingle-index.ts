export const NOBODY = -1;
export const SEVERAL = -2;

const EMPTY = -1;

/** Maps each shingle to the page that has it. A `Map` of millions of keys gets slow, so this is a flat hash table. */
export class ShingleIndex {
  /** Pairs of a shingle and its page's position. */
  private readonly slots: Int32Array;

  constructor(pages: Int32Array[]) {
    const count = pages.reduce((sum, { length }) => sum + length, 1);
    this.slots = new Int32Array(4 * count).fill(EMPTY);
    for (const [position, shingles] of pages.entries()) {
      for (const shingle of shingles) {
        const slot = this.findSlot(shingle);
        this.slots[slot + 1] = this.slots[slot] === EMPTY ? position : SEVERAL;
        this.slots[slot] = shingle;
      }
    }
  }

  /** The page's position, `NOBODY` or `SEVERAL`. */
  findPage(shingle: number): number {
    const slot = this.findSlot(shingle);
    return this.slots[slot] === EMPTY ? NOBODY : this.slots[slot + 1];
  }

  private findSlot(shingle: number): number {
    const { slots } = this;
    let slot = 2 * (shingle % (slots.length / 2));
    while (slots[slot] !== EMPTY && slots[slot] !== shingle) slot = (slot + 2) % slots.length;
    return slot;
  }
}
