import { type Framing, framingOfTidyHead, HEAD_BYTES, malformed, mendHead, statusOf } from './repair-headers.js';

type Place = 'between replies' | 'head' | 'body' | 'chunk size' | 'chunk' | 'chunk end' | 'trailers';

/** Rewrites the replies on one connection into strict HTTP. The bytes of a body pass through untouched. */
export class ReplyMender {
  private place: Place = 'between replies';
  /** Of the body or chunk. */
  private bytesLeft = 0;
  private partialLine = '';
  private headLines: string[] = [];
  /** Since the last byte of a body. */
  private lineBytes = 0;
  private hasAnswered = false;
  /** Where the bytes start that need no mending and are yet to be passed. Passing them as one saves a copy. */
  private keptFrom = 0;

  constructor(private readonly pass: (bytes: Buffer) => void) {}

  get isInReply(): boolean {
    return this.place !== 'between replies';
  }

  get isInChunks(): boolean {
    return this.place.startsWith('chunk') || this.place === 'trailers';
  }

  get endsWithConnection(): boolean {
    return this.bytesLeft === Infinity;
  }

  expectReply(): void {
    if (this.isInReply) return;
    this.place = 'head';
    this.lineBytes = 0;
  }

  /** Throws at what cannot be mended. */
  take(bytes: Buffer): void {
    this.keptFrom = 0;
    let at = this.place === 'head' && this.lineBytes === 0 ? this.skipTidyHead(bytes) : 0;
    while (at < bytes.length && this.isInReply) {
      at = this.place === 'body' || this.place === 'chunk' ? this.skipBody(bytes, at) : this.takeLine(bytes, at);
    }
    // With any bytes that answer no request, at which undici drops the connection.
    if (this.keptFrom < bytes.length) this.pass(bytes.subarray(this.keptFrom));
  }

  private skipTidyHead(bytes: Buffer): number {
    const end = bytes.indexOf('\r\n\r\n');
    const framing = end < 0 ? undefined : framingOfTidyHead(bytes.toString('latin1', 0, end));
    if (framing === undefined) return 0;
    this.startBody(framing);
    return end + 4;
  }

  private skipBody(bytes: Buffer, at: number): number {
    const length = Math.min(this.bytesLeft, bytes.length - at);
    this.bytesLeft -= length;
    this.lineBytes = 0;
    if (this.bytesLeft === 0) this.place = this.place === 'chunk' ? 'chunk end' : 'between replies';
    return at + length;
  }

  private takeLine(bytes: Buffer, at: number): number {
    const end = bytes.indexOf(10, at) + 1 || bytes.length;
    this.lineBytes += end - at;
    if (this.lineBytes > HEAD_BYTES) throw malformed(`more than ${HEAD_BYTES / 1024} KB of headers`);
    const written = bytes.toString('latin1', at, end);
    const line = this.partialLine + written;
    const isWhole = written.endsWith('\n');
    this.partialLine = isWhole ? '' : line;
    const mended = isWhole ? this.mendLine(line.slice(0, -1)) : '';
    if (mended === written) return end;

    if (this.keptFrom < at) this.pass(bytes.subarray(this.keptFrom, at));
    if (mended) this.pass(Buffer.from(mended, 'latin1'));
    this.keptFrom = end;
    return end;
  }

  /** Gives what to pass in the line's place. */
  private mendLine(line: string): string {
    const isEmpty = /^\r*$/.test(line);
    if (this.place === 'head') return isEmpty ? this.endHead() : this.addToHead(line);
    if (this.place === 'chunk size') return this.startChunk(line);
    if (this.place === 'chunk end' && !isEmpty) throw malformed('a chunk that is longer than it says');
    if (!isEmpty) return '';
    this.place = this.place === 'chunk end' ? 'chunk size' : 'between replies';
    return '\r\n';
  }

  private addToHead(line: string): string {
    if (this.headLines.length === 0 && !statusOf(line)) throw this.notHttp();
    this.headLines.push(line);
    return '';
  }

  /** After an earlier reply, these may be the last bytes of that one, and a new connection may do better. */
  private notHttp(): Error {
    return this.hasAnswered
      ? Object.assign(new Error('out of step'), { code: 'OUT_OF_STEP' })
      : malformed('no HTTP status line');
  }

  private endHead(): string {
    if (this.headLines.length === 0) return '';
    const { status, framing, text } = mendHead(this.headLines.splice(0));
    if (status >= 200) this.startBody(framing);
    return status === 100 ? '' : text;
  }

  private startBody(framing: Framing): void {
    this.hasAnswered = true;
    this.bytesLeft = framing === 'chunks' ? 0 : framing === 'close' ? Infinity : framing;
    this.place = framing === 'chunks' ? 'chunk size' : framing === 0 ? 'between replies' : 'body';
  }

  private startChunk(line: string): string {
    // What follows the size is ignored, but `0x1f` must not be taken for the last chunk.
    const digits = /^(?:0+(?=[\s;]|$)|0*[1-9a-f][\da-f]{0,15})/i.exec(line)?.[0];
    if (!digits) throw malformed('a chunk with no size');
    this.bytesLeft = Number.parseInt(digits, 16);
    this.place = this.bytesLeft > 0 ? 'chunk' : 'trailers';
    return `${digits}\r\n`;
  }
}
