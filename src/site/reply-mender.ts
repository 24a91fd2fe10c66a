import { HEAD_BYTES, malformed, mendHead, statusOf } from './reply-head.js';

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
    let at = 0;
    while (at < bytes.length && this.isInReply) {
      at = this.place === 'body' || this.place === 'chunk' ? this.takeBody(bytes, at) : this.takeLine(bytes, at);
    }
    // Bytes that answer no request make undici drop the connection.
    if (at < bytes.length) this.pass(bytes.subarray(at));
  }

  private takeBody(bytes: Buffer, at: number): number {
    const part = bytes.subarray(at, at + this.bytesLeft);
    this.bytesLeft -= part.length;
    this.lineBytes = 0;
    if (this.bytesLeft === 0) this.place = this.place === 'chunk' ? 'chunk end' : 'between replies';
    this.pass(part);
    return at + part.length;
  }

  private takeLine(bytes: Buffer, at: number): number {
    const lineFeed = bytes.indexOf(10, at);
    const end = lineFeed < 0 ? bytes.length : lineFeed;
    this.lineBytes += end - at + 1;
    if (this.lineBytes > HEAD_BYTES) throw malformed(`more than ${HEAD_BYTES / 1024} KB of headers`);
    const line = this.partialLine + bytes.toString('latin1', at, end);
    this.partialLine = lineFeed < 0 ? line : '';
    if (lineFeed < 0) return end;

    const isEmpty = /^\r*$/.test(line);
    if (this.place === 'head') this.onHeadLine(line, isEmpty);
    else if (this.place === 'chunk size') this.onChunkSize(line);
    else if (this.place === 'chunk end' && !isEmpty) throw malformed('a chunk that is longer than it says');
    else if (this.place === 'chunk end') this.moveTo('chunk size', '\r\n');
    else if (isEmpty) this.moveTo('between replies', '0\r\n\r\n');
    return end + 1;
  }

  private onHeadLine(line: string, isEmpty: boolean): void {
    if (!isEmpty) {
      if (this.headLines.length === 0 && !statusOf(line)) throw this.notHttp();
      this.headLines.push(line);
    } else if (this.headLines.length > 0) this.onHead();
  }

  /** After an earlier reply, these may be the last bytes of that one, and a new connection may do better. */
  private notHttp(): Error {
    return this.hasAnswered
      ? Object.assign(new Error('out of step'), { code: 'OUT_OF_STEP' })
      : malformed('no HTTP status line');
  }

  private onHead(): void {
    const { status, framing, text } = mendHead(this.headLines.splice(0));
    if (status === 100) return;
    this.hasAnswered = true;
    this.bytesLeft = framing === 'chunks' ? 0 : framing === 'close' ? Infinity : framing;
    if (status < 200) this.moveTo('head', text);
    else if (framing === 'chunks') this.moveTo('chunk size', text);
    else this.moveTo(this.bytesLeft > 0 ? 'body' : 'between replies', text);
  }

  private onChunkSize(line: string): void {
    // What follows the size is ignored, but `0x1f` must not be taken for the last chunk.
    const digits = /^(?:0+(?=[\s;]|$)|0*[1-9a-f][\da-f]*)/i.exec(line)?.[0];
    if (!digits) throw malformed('a chunk with no size');
    this.bytesLeft = Number.parseInt(digits, 16);
    if (this.bytesLeft > 0) this.moveTo('chunk', `${digits}\r\n`);
    else this.place = 'trailers';
  }

  private moveTo(place: Place, text: string): void {
    this.place = place;
    this.pass(Buffer.from(text, 'latin1'));
  }
}
