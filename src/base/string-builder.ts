const PARTS_PER_CHUNK = 2000;

/**
 * Builds a long string from many small parts. With `+=` each part would stay in memory until the end, at several times
 * its size.
 */
export class TextBuilder {
  length = 0;
  private joined = '';
  private parts: string[] = [];

  add(part: string): void {
    this.length += part.length;
    if (this.parts.push(part) === PARTS_PER_CHUNK) this.toString();
  }

  toString(): string {
    if (this.parts.length > 0) {
      this.joined += this.parts.join('');
      this.parts = [];
    }
    return this.joined;
  }
}
