const PARTS_A_CHUNK = 2000;

/** Joins many small parts as they come. With `+=` each would stay in memory until the end, at several times its size. */
export class TextBuilder {
  length = 0;
  private joined = '';
  private parts: string[] = [];

  add(part: string): void {
    this.length += part.length;
    if (this.parts.push(part) === PARTS_A_CHUNK) this.toString();
  }

  toString(): string {
    if (this.parts.length > 0) {
      this.joined += this.parts.join('');
      this.parts = [];
    }
    return this.joined;
  }
}
