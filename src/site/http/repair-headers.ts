import { PageError } from '../../base/errors.js';

/** How the end of a body is known: by its length in bytes, its last chunk, or the end of the connection. */
export type Framing = number | 'chunks' | 'close';

export interface Head {
  status: number;
  framing: Framing;
  /** The status line and headers, as a strict parser wants them. */
  text: string;
}

type Field = [name: string, value: string];

export const HEAD_BYTES = 256 * 1024;

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const CONTROL_BYTE = /[^\t -~\x80-\xff]/g;

const TIDY_HEAD = /^HTTP\/1\.1 (?![23]04)[2-5]\d\d [ -~]*(?:\r\n[\w-]+: [\t -~\x80-\xff]*[!-~\x80-\xff])+$/;
const FRAMING_LINE = /\n(?:content-length|transfer-encoding):.*/gi;

export const malformed = (what: string): PageError => new PageError(`a malformed answer (${what})`);

/** `trim` would also take the byte A0, in which a UTF-8 character may end. */
function trimBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t\r'.includes(text[end - 1])) end--;
  return text.slice(0, end).replace(/^[ \t\r]+/, '');
}

export function statusOf(line: string): number | undefined {
  const digits = /^HTTP\/\d(?:\.\d)?[ \t]+([1-9]\d\d)(?!\d)/i.exec(line)?.[1];
  return digits ? Number(digits) : undefined;
}

/** The usual head needs no mending, and is known at less cost. Any other gives undefined. */
export function framingOfTidyHead(head: string): Framing | undefined {
  const lines = TIDY_HEAD.test(head) && head.match(FRAMING_LINE);
  if (!lines || lines.length > 1) return undefined;
  if (/^\ntransfer-encoding: chunked$/i.test(lines[0])) return 'chunks';
  const digits = /^\ncontent-length: (\d{1,15})$/i.exec(lines[0])?.[1];
  return digits ? Number(digits) : undefined;
}

/** Reads the lines of a head as leniently as libcurl does, but refuses one that leaves the body's extent in doubt. */
export function mendHead([first, ...lines]: string[]): Head {
  const status = statusOf(first) as number;
  const fields = fieldsOf(lines);
  const listed = (name: string): string[] =>
    fields.flatMap(([key, value]) => (key === name ? value.toLowerCase().split(',').map(trimBlanks) : []));

  const codings = listed('transfer-encoding');
  const hasBody = status >= 200 && status !== 204 && status !== 304;
  const framing = !hasBody ? 0 : codings.includes('chunked') ? 'chunks' : lengthOf(listed('content-length'));

  let text = `HTTP/${/^HTTP\/1\.0/i.test(first) ? '1.0' : '1.1'} ${status} \r\n`;
  for (const [name, value] of fields) {
    if (name !== 'content-length' && name !== 'transfer-encoding') text += `${name}: ${value}\r\n`;
  }
  // Compression for the transfer is undone like that of the content, and before it.
  for (const coding of codings) if (coding && coding !== 'chunked') text += `content-encoding: ${coding}\r\n`;
  if (framing === 'chunks') text += 'transfer-encoding: chunked\r\n';
  else if (framing !== 'close') text += `content-length: ${framing}\r\n`;
  return { status, framing, text: `${text}\r\n` };
}

function fieldsOf(lines: string[]): Field[] {
  const fields: Field[] = [];
  for (const line of lines) {
    if (line.includes('\0')) throw malformed('a zero byte in a header');
    const last = fields.at(-1);
    const colon = line.indexOf(':');
    if (last && (line[0] === ' ' || line[0] === '\t')) last[1] += ` ${trimBlanks(line)}`;
    else if (colon >= 0) fields.push([trimBlanks(line.slice(0, colon)).toLowerCase(), line.slice(colon + 1)]);
    // It may be the start of a body with no empty line before it, which skipping would lose.
    else throw malformed('a header without a colon');
  }
  return fields.filter(([name]) => TOKEN.test(name)).flatMap(withoutControlBytes);
}

function withoutControlBytes([name, written]: Field): Field[] {
  const value = trimBlanks(written);
  if (value.search(CONTROL_BYTE) < 0) return [[name, value]];
  // Neither libcurl nor a browser keeps such a cookie.
  if (name === 'set-cookie') return [];
  return [[name, trimBlanks(value.replace(CONTROL_BYTE, name === 'location' ? encodeURIComponent : () => ' '))]];
}

function lengthOf(values: string[]): Framing {
  if (values.length === 0) return 'close';
  const lengths = values.filter(Boolean).map((value) => Number(/^\+?\d+(?!\w)/.exec(value)?.[0]));
  if (lengths.length === 0 || lengths.some(Number.isNaN)) throw malformed('a Content-Length that is no number');
  if (new Set(lengths).size > 1) throw malformed('Content-Length headers that disagree');
  return Math.min(lengths[0], Number.MAX_SAFE_INTEGER);
}
