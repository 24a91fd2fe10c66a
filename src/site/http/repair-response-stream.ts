import {
  type Framing,
  MAX_HEAD_BYTES,
  malformedError,
  parseStatusLine,
  readWellFormedFraming,
  repairHead,
} from './repair-malformed-headers.js';

type ParserPosition = 'between responses' | 'head' | 'body' | 'chunk size' | 'chunk' | 'chunk end' | 'trailers';

/** Rewrites the responses on one connection into strict HTTP. The bytes of a body pass through untouched. */
export class ResponseRepairer {
  private part: ParserPosition = 'between responses';
  /** The bytes still to come of the current body or chunk. */
  private bytesLeft = 0;
  private partialLine = '';
  private headLines: string[] = [];
  /** The bytes of header, chunk-size and trailer lines since the last byte of a body. */
  private lineBytes = 0;
  private hasResponded = false;
  /**
   * The offset of the bytes that need no repair and are not yet forwarded. Forwarding them in one piece saves a copy.
   */
  private unchangedFrom = 0;

  constructor(private readonly forward: (bytes: Buffer) => void) {}

  get isInResponse(): boolean {
    return this.part !== 'between responses';
  }

  get isInChunks(): boolean {
    return this.part.startsWith('chunk') || this.part === 'trailers';
  }

  get endsWithConnection(): boolean {
    return this.bytesLeft === Infinity;
  }

  expectResponse(): void {
    if (this.isInResponse) return;
    this.part = 'head';
    this.lineBytes = 0;
  }

  /** Takes the next bytes from the socket. Throws if they cannot be repaired. */
  receive(bytes: Buffer): void {
    this.unchangedFrom = 0;
    let offset = this.part === 'head' && this.lineBytes === 0 ? this.skipWellFormedHead(bytes) : 0;
    while (offset < bytes.length && this.isInResponse) {
      offset =
        this.part === 'body' || this.part === 'chunk' ? this.skipBody(bytes, offset) : this.receiveLine(bytes, offset);
    }
    // Bytes that belong to no request are forwarded too, so that undici drops the connection.
    if (this.unchangedFrom < bytes.length) this.forward(bytes.subarray(this.unchangedFrom));
  }

  private skipWellFormedHead(bytes: Buffer): number {
    const end = bytes.indexOf('\r\n\r\n');
    const framing = end < 0 ? undefined : readWellFormedFraming(bytes.toString('latin1', 0, end));
    if (framing === undefined) return 0;
    this.startBody(framing);
    return end + 4;
  }

  private skipBody(bytes: Buffer, offset: number): number {
    const length = Math.min(this.bytesLeft, bytes.length - offset);
    this.bytesLeft -= length;
    this.lineBytes = 0;
    if (this.bytesLeft === 0) this.part = this.part === 'chunk' ? 'chunk end' : 'between responses';
    return offset + length;
  }

  private receiveLine(bytes: Buffer, offset: number): number {
    const end = bytes.indexOf(10, offset) + 1 || bytes.length;
    this.lineBytes += end - offset;
    if (this.lineBytes > MAX_HEAD_BYTES) throw malformedError(`more than ${MAX_HEAD_BYTES / 1024} KB of headers`);
    const received = bytes.toString('latin1', offset, end);
    const line = this.partialLine + received;
    const isWhole = received.endsWith('\n');
    this.partialLine = isWhole ? '' : line;
    const repaired = isWhole ? this.repairLine(line.slice(0, -1)) : '';
    if (repaired === received) return end;

    if (this.unchangedFrom < offset) this.forward(bytes.subarray(this.unchangedFrom, offset));
    if (repaired) this.forward(Buffer.from(repaired, 'latin1'));
    this.unchangedFrom = end;
    return end;
  }

  /** Returns the text to forward instead of the line. */
  private repairLine(line: string): string {
    const isEmpty = /^\r*$/.test(line);
    if (this.part === 'head') return isEmpty ? this.endHead() : this.addToHead(line);
    if (this.part === 'chunk size') return this.startChunk(line);
    if (this.part === 'chunk end' && !isEmpty) throw malformedError('a chunk that is longer than it says');
    if (!isEmpty) return '';
    this.part = this.part === 'chunk end' ? 'chunk size' : 'between responses';
    return '\r\n';
  }

  private addToHead(line: string): string {
    if (this.headLines.length === 0 && !parseStatusLine(line)) throw this.notHttpError();
    this.headLines.push(line);
    return '';
  }

  /** After an earlier response, the bytes may be that response's overflow, so a retry on a new connection may work. */
  private notHttpError(): Error {
    return this.hasResponded
      ? Object.assign(new Error('out of step'), { code: 'OUT_OF_STEP' })
      : malformedError('no HTTP status line');
  }

  private endHead(): string {
    if (this.headLines.length === 0) return '';
    const { status, framing, text } = repairHead(this.headLines.splice(0));
    if (status >= 200) this.startBody(framing);
    return status === 100 ? '' : text;
  }

  private startBody(framing: Framing): void {
    this.hasResponded = true;
    this.bytesLeft = framing === 'chunks' ? 0 : framing === 'close' ? Infinity : framing;
    this.part = framing === 'chunks' ? 'chunk size' : framing === 0 ? 'between responses' : 'body';
  }

  private startChunk(line: string): string {
    // What follows the size is ignored, but `0x1f` must not be taken for the last chunk.
    const digits = /^(?:0+(?=[\s;]|$)|0*[1-9a-f][\da-f]{0,15})/i.exec(line)?.[0];
    if (!digits) throw malformedError('a chunk with no size');
    this.bytesLeft = Number.parseInt(digits, 16);
    this.part = this.bytesLeft > 0 ? 'chunk' : 'trailers';
    return `${digits}\r\n`;
  }
}
