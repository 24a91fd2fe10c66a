// Rewrites a response's malformed status line and headers, which browsers accept, into strict HTTP.

import { PageError } from '../../base/errors.js';

/** How the end of a body is known: by its length in bytes, its last chunk, or the end of the connection. */
export type Framing = number | 'chunks' | 'close';

export interface ResponseHead {
  status: number;
  framing: Framing;
  /** The status line and headers, as a strict parser wants them. */
  text: string;
}

type HeaderField = [name: string, value: string];

export const MAX_HEAD_BYTES = 256 * 1024;

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const CONTROL_BYTE = /[^\t -~\x80-\xff]/g;

const WELL_FORMED_HEAD = /^HTTP\/1\.1 (?![23]04)[2-5]\d\d [ -~]*(?:\r\n[\w-]+: [\t -~\x80-\xff]*[!-~\x80-\xff])+$/;
const FRAMING_LINE = /\n(?:content-length|transfer-encoding):.*/gi;

export const malformedError = (problem: string): PageError => new PageError(`a malformed answer (${problem})`);

/** `trim` would also remove the byte A0, in which a UTF-8 character may end. */
function trimBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t\r'.includes(text[end - 1])) end--;
  return text.slice(0, end).replace(/^[ \t\r]+/, '');
}

export function parseStatusLine(line: string): number | undefined {
  const digits = /^HTTP\/\d(?:\.\d)?[ \t]+([1-9]\d\d)(?!\d)/i.exec(line)?.[1];
  return digits ? Number(digits) : undefined;
}

/** The fast path for a well-formed head, which needs no repair. Returns undefined for any other head. */
export function readWellFormedFraming(head: string): Framing | undefined {
  const lines = WELL_FORMED_HEAD.test(head) && head.match(FRAMING_LINE);
  if (!lines || lines.length > 1) return undefined;
  if (/^\ntransfer-encoding: chunked$/i.test(lines[0])) return 'chunks';
  const digits = /^\ncontent-length: (\d{1,15})$/i.exec(lines[0])?.[1];
  return digits ? Number(digits) : undefined;
}

/** Reads a head's lines as leniently as libcurl does, but throws if they leave the body's length in doubt. */
export function repairHead([statusLine, ...lines]: string[]): ResponseHead {
  const status = parseStatusLine(statusLine) as number;
  const fields = parseHeaderFields(lines);
  const listValues = (name: string): string[] =>
    fields.flatMap(([key, value]) => (key === name ? value.toLowerCase().split(',').map(trimBlanks) : []));

  const codings = listValues('transfer-encoding');
  const hasBody = status >= 200 && status !== 204 && status !== 304;
  const framing = !hasBody
    ? 0
    : codings.includes('chunked')
      ? 'chunks'
      : parseContentLength(listValues('content-length'));

  let text = `HTTP/${/^HTTP\/1\.0/i.test(statusLine) ? '1.0' : '1.1'} ${status} \r\n`;
  for (const [name, value] of fields) {
    if (name !== 'content-length' && name !== 'transfer-encoding') text += `${name}: ${value}\r\n`;
  }
  // A transfer coding such as gzip becomes the last Content-Encoding, so that it is undone first.
  for (const coding of codings) if (coding && coding !== 'chunked') text += `content-encoding: ${coding}\r\n`;
  if (framing === 'chunks') text += 'transfer-encoding: chunked\r\n';
  else if (framing !== 'close') text += `content-length: ${framing}\r\n`;
  return { status, framing, text: `${text}\r\n` };
}

function parseHeaderFields(lines: string[]): HeaderField[] {
  const fields: HeaderField[] = [];
  for (const line of lines) {
    if (line.includes('\0')) throw malformedError('a zero byte in a header');
    const previousField = fields.at(-1);
    const colon = line.indexOf(':');
    if (previousField && (line[0] === ' ' || line[0] === '\t')) previousField[1] += ` ${trimBlanks(line)}`;
    else if (colon >= 0) fields.push([trimBlanks(line.slice(0, colon)).toLowerCase(), line.slice(colon + 1)]);
    // Such a line may start a body that has no empty line before it, so skipping it would lose content.
    else throw malformedError('a header without a colon');
  }
  return fields.filter(([name]) => TOKEN.test(name)).flatMap(withoutControlBytes);
}

function withoutControlBytes([name, rawValue]: HeaderField): HeaderField[] {
  const value = trimBlanks(rawValue);
  if (value.search(CONTROL_BYTE) < 0) return [[name, value]];
  // Neither libcurl nor a browser keeps such a cookie.
  if (name === 'set-cookie') return [];
  return [[name, trimBlanks(value.replace(CONTROL_BYTE, name === 'location' ? encodeURIComponent : () => ' '))]];
}

function parseContentLength(values: string[]): Framing {
  if (values.length === 0) return 'close';
  const lengths = values.filter(Boolean).map((value) => Number(/^\+?\d+(?!\w)/.exec(value)?.[0]));
  if (lengths.length === 0 || lengths.some(Number.isNaN)) throw malformedError('a Content-Length that is no number');
  if (new Set(lengths).size > 1) throw malformedError('Content-Length headers that disagree');
  return Math.min(lengths[0], Number.MAX_SAFE_INTEGER);
}
