// Tells a body's content type and character encoding as a browser does, and decodes the body to text.

import { isAscii, isUtf8 } from 'node:buffer';
import { contentHash } from '../base/hash.js';
import { lazyRequire } from '../base/lazy-load.js';

export type ContentKind = 'html' | 'text' | 'binary';

/** The bytes of a page with their Content-Type. */
export interface Body {
  body: Uint8Array;
  type: string;
}

/** How many bytes at the start of a body are searched for a charset declaration. */
const SNIFF_BYTES = 4096;

const encodings = lazyRequire<typeof import('@exodus/bytes/encoding.js')>('@exodus/bytes/encoding.js');
const sniffer = lazyRequire<typeof import('encoding-sniffer/sniffer')>('encoding-sniffer/sniffer');

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/**
 * The last well-formed MIME type in a Content-Type, as in a browser. Empty if there is none: the body is then sniffed.
 */
export function parseMimeType(type: string): string {
  const mimes = type
    .toLowerCase()
    .replace(/=\s*"[^"]*"/g, '')
    .split(',')
    .map((part) => /^[\s"']*([\w.+-]+\/[\w!#$&^.+-]+)/.exec(part)?.[1]);
  return mimes.findLast((mime) => mime && !/^(?:unknown|application)\/unknown$/.test(mime)) ?? '';
}

export function detectContentKind({ body, type }: Body): ContentKind {
  const mime = parseMimeType(type);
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

export function parseCharset(type: string): string | undefined {
  return [...type.matchAll(/(?:^|[;,\s])charset\s*=\s*["']?([^"';,\s]+)/gi)].at(-1)?.[1].toLowerCase();
}

/** Decodes as a browser does: by the byte-order mark, the header, then the page's own declaration. */
export function decodePage({ body, type }: Body): string {
  const bytes = asBuffer(body);
  return decodeAs(bytes, detectEncoding(bytes, type));
}

/** The encoding in which a browser reads a page. A folder's future server is taken to declare UTF-8. */
export function detectDocumentEncoding({ body, type }: Body, isFromServer: boolean): string {
  const bytes = asBuffer(body);
  // An all-ASCII page would be detected as UTF-8. Appending a byte that is invalid in UTF-8 yields the browser's
  // default encoding instead, unless the page declares one.
  const mayUseDefault = isFromServer && parseMimeType(type) !== 'application/xhtml+xml' && isAscii(bytes);
  return detectEncoding(mayUseDefault ? Buffer.concat([bytes, Buffer.of(0xff)]) : bytes, type);
}

export function detectEncoding(bytes: Buffer, type: string): string {
  const headerCharset = parseCharset(type);
  const isValidUtf8 = isUtf8(bytes);
  if (isValidUtf8 && headerCharset === 'utf-8') return headerCharset;
  const start = bytes.toString('latin1', 0, SNIFF_BYTES);
  const mime = parseMimeType(type);
  const isHtml = mime === 'text/html' || (!mime && detectContentKind({ body: bytes, type }) === 'html');
  const metaTag = isHtml && bytes.length > SNIFF_BYTES ? findCharsetMetaTag(bytes) : '';
  const declaresOtherEncoding =
    /(?:charset|encoding)\s*=(?!\s*["']?utf-8)|\0/i.test(start + metaTag) || start.startsWith('@charset');
  if (isValidUtf8 && !headerCharset && !declaresOtherEncoding) return 'utf-8';

  const { getEncoding } = sniffer();
  const fallbackEncoding = isValidUtf8 || /json/i.test(type) ? 'utf-8' : 'windows-1252';
  return getEncoding(bytes, {
    transportLayerEncodingLabel: headerCharset ?? /^@charset "([\w-]+)";/.exec(start)?.[1],
    // A meta tag quoted in a script or a text file says nothing about that file.
    maxBytes: /html|xml|^$/.test(mime) ? SNIFF_BYTES : 3,
    defaultEncoding: getEncoding(Buffer.from(metaTag, 'latin1'), { defaultEncoding: fallbackEncoding }),
  }).toLowerCase();
}

/**
 * Finds the first `<meta>` that declares a charset. A browser obeys it however late it comes, but not in a comment or a
 * script.
 */
function findCharsetMetaTag(bytes: Buffer): string {
  const tags = /<!--.*?(?:-->|$)|<(script|style|textarea|title|xmp)[\s>].*?(?:<\/\1|$)|(<meta[\s/][^<>]*>)/gis;
  for (const [, , meta] of bytes.toString('latin1').matchAll(tags)) {
    if (!meta || !/charset\s*=/i.test(meta)) continue;
    if (/http-equiv\s*=\s*["']?content-type/i.test(meta) || /charset/i.test(meta.replace(/"[^"]*"|'[^']*'/g, ''))) {
      return meta;
    }
  }
  return '';
}

/** Invalid bytes are written in hex after their U+FFFD, so that two different pages never decode to the same text. */
export function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === 'utf-8' && isUtf8(bytes)) {
    return isAscii(bytes) ? bytes.toString('latin1') : bytes.toString().replace(/^\ufeff/, '');
  }
  if (encoding === 'replacement') return decodeAs(bytes, 'windows-1252');
  const { TextDecoder } = encodings();
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenientDecoder = new TextDecoder(encoding);
    // In UTF-16 and ISO-2022 a byte's meaning depends on earlier bytes, so a hash of the whole body stands for the
    // invalid ones.
    if (/^(?:utf-16|iso-2022)/.test(encoding)) return `${lenientDecoder.decode(bytes)}\ufffd[${contentHash(bytes)}]`;
    const nonAsciiRuns =
      encoding === 'utf-8' ? /[\x80-\xff]+/g : /[\x80-\xff](?:[\x80-\xff]|(?<=[\x80-\xff])[0-9@-~])*/g;
    return bytes.toString('latin1').replace(nonAsciiRuns, (run) => {
      const text = lenientDecoder.decode(Buffer.from(run, 'latin1'));
      return text.replace('\ufffd', () => `\ufffd[${Buffer.from(run, 'latin1').toString('hex')}]`);
    });
  }
}

const PROLOGUE = /^(?:\xef\xbb\xbf)?(?:\s|<\?xml[^>]*>|<!--.*?-->)*/s;
const START_BYTES = 8192;

/** Scripts and stylesheets that a program writes are often sent as `text/html`, so the type alone does not tell. */
export function isHtmlPage({ body, type }: Body): boolean {
  const start = asBuffer(body).toString('latin1', 0, START_BYTES).replace(PROLOGUE, '');
  if (/^<(?:!doctype html|html|head|body)\b/i.test(start)) return true;
  return parseMimeType(type) === 'text/html' && /^<(?:title|meta|script|div|form|h1|p)\b/i.test(start);
}
