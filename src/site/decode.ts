import { isAscii, isUtf8 } from 'node:buffer';
import { contentHash } from '../base/hash.js';
import { onDemand } from '../base/on-demand.js';

export type ContentKind = 'html' | 'text' | 'binary';

/** The bytes of a page with their Content-Type. */
export interface Body {
  body: Uint8Array;
  type: string;
}

/** How far the usual declarations are looked for. */
const START_BYTES = 4096;

const encodings = onDemand<typeof import('@exodus/bytes/encoding.js')>('@exodus/bytes/encoding.js');
const sniffer = onDemand<typeof import('encoding-sniffer/sniffer')>('encoding-sniffer/sniffer');

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** The last well-formed type in a Content-Type, as in a browser. With none, the body has to tell. */
export function mimeOf(type: string): string {
  const mimes = type
    .toLowerCase()
    .replace(/=\s*"[^"]*"/g, '')
    .split(',')
    .map((part) => /^[\s"']*([\w.+-]+\/[\w!#$&^.+-]+)/.exec(part)?.[1]);
  return mimes.findLast((mime) => mime && !/^(?:unknown|application)\/unknown$/.test(mime)) ?? '';
}

export function kindOf({ body, type }: Body): ContentKind {
  const mime = mimeOf(type);
  if (mime === 'text/html' || mime === 'application/xhtml+xml') return 'html';
  if (/^text\/|[/+](?:json|xml)$|\/(?:x-)?(?:javascript|ecmascript|yaml|ndjson)$/.test(mime)) return 'text';
  if (mime) return 'binary';
  const start = asBuffer(body).toString('latin1', 0, 1024);
  if (
    /^(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|!--|html|head|body|script|title|h1|div|table|p|a|b|br)\b/i.test(
      start,
    )
  )
    return 'html';
  return start.includes('\0') || start.startsWith('%PDF') ? 'binary' : 'text';
}

function charsetOf(type: string): string | undefined {
  return [...type.matchAll(/(?:^|[;,\s])charset\s*=\s*["']?([^"';,\s]+)/gi)].at(-1)?.[1].toLowerCase();
}

/** Decodes as a browser does: by the byte-order mark, the header, then the page's own declaration. */
export function decodePage({ body, type }: Body): string {
  const bytes = asBuffer(body);
  return decodeAs(bytes, encodingOf(bytes, type));
}

function encodingOf(bytes: Buffer, type: string): string {
  const header = charsetOf(type);
  const isValidUtf8 = isUtf8(bytes);
  if (isValidUtf8 && header === 'utf-8') return header;
  const start = bytes.toString('latin1', 0, START_BYTES);
  const mime = mimeOf(type);
  const isHtml = mime === 'text/html' || (!mime && kindOf({ body: bytes, type }) === 'html');
  const metaTag = isHtml && bytes.length > START_BYTES ? firstCharsetTag(bytes) : '';
  const declaresOther =
    /(?:charset|encoding)\s*=(?!\s*["']?utf-8)|\0/i.test(start + metaTag) || start.startsWith('@charset');
  if (isValidUtf8 && !header && !declaresOther) return 'utf-8';

  const { getEncoding } = sniffer();
  const undeclared = isValidUtf8 || /json/i.test(type) ? 'utf-8' : 'windows-1252';
  return getEncoding(bytes, {
    transportLayerEncodingLabel: header ?? /^@charset "([\w-]+)";/.exec(start)?.[1],
    // A meta tag quoted in a script or a text file says nothing about that file.
    maxBytes: /html|xml|^$/.test(mime) ? START_BYTES : 3,
    defaultEncoding: getEncoding(Buffer.from(metaTag, 'latin1'), { defaultEncoding: undeclared }),
  }).toLowerCase();
}

/** A browser heeds this tag however late it comes, but not in a comment or a script. */
function firstCharsetTag(bytes: Buffer): string {
  const tags = /<!--.*?(?:-->|$)|<(script|style|textarea|title|xmp)[\s>].*?(?:<\/\1|$)|(<meta[\s/][^<>]*>)/gis;
  for (const [, , meta] of bytes.toString('latin1').matchAll(tags)) {
    if (!meta || !/charset\s*=/i.test(meta)) continue;
    if (/http-equiv\s*=\s*["']?content-type/i.test(meta) || /charset/i.test(meta.replace(/"[^"]*"|'[^']*'/g, ''))) {
      return meta;
    }
  }
  return '';
}

/** Bytes that do not decode are spelled out after their U+FFFD, so that they never make different pages equal. */
export function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === 'utf-8' && isUtf8(bytes)) {
    return isAscii(bytes) ? bytes.toString('latin1') : bytes.toString().replace(/^\ufeff/, '');
  }
  if (encoding === 'replacement') return decodeAs(bytes, 'windows-1252');
  const { TextDecoder } = encodings();
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding);
    // In these a byte's meaning depends on what came long before it.
    if (/^(?:utf-16|iso-2022)/.test(encoding)) return `${lenient.decode(bytes)}\ufffd[${contentHash(bytes)}]`;
    const runs = encoding === 'utf-8' ? /[\x80-\xff]+/g : /[\x80-\xff](?:[\x80-\xff]|(?<=[\x80-\xff])[0-9@-~])*/g;
    return bytes.toString('latin1').replace(runs, (run) => {
      const text = lenient.decode(Buffer.from(run, 'latin1'));
      return text.replace('\ufffd', () => `\ufffd[${Buffer.from(run, 'latin1').toString('hex')}]`);
    });
  }
}
