import { isAscii, isUtf8 } from 'node:buffer';
import { contentHash } from '../base/hash.js';
import { onDemand } from '../base/on-demand.js';

export type ContentKind = 'html' | 'text' | 'binary';

/** The bytes of a page with their Content-Type. */
export interface Body {
  body: Uint8Array;
  type: string;
}

const encodings = onDemand<typeof import('@exodus/bytes/encoding.js')>('@exodus/bytes/encoding.js');
const sniffer = onDemand<typeof import('encoding-sniffer/sniffer')>('encoding-sniffer/sniffer');

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export function mimeOf(type: string): string {
  return type.split(';')[0].trim().toLowerCase();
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
  return /;\s*charset\s*=\s*["']?([^"';\s]+)/i.exec(type)?.[1].toLowerCase();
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
  const start = bytes.toString('latin1', 0, 4096);
  const declaresOther = /(?:charset|encoding)\s*=(?!\s*["']?utf-8)|\0/i.test(start) || start.startsWith('@charset');
  if (isValidUtf8 && !header && !declaresOther) return 'utf-8';

  const label = header ?? /^@charset "([\w-]+)";/.exec(start)?.[1];
  // A meta tag quoted in a script or a text file says nothing about that file.
  const mayDeclare = /html|xml|^$/.test(mimeOf(type));
  return sniffer()
    .getEncoding(bytes, {
      transportLayerEncodingLabel: label,
      maxBytes: mayDeclare ? 4096 : 3,
      defaultEncoding: isValidUtf8 || /json/i.test(type) ? 'utf-8' : 'windows-1252',
    })
    .toLowerCase();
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
