import zlib from 'node:zlib';
import { describeCause, errorCode, PageError } from '../../base/errors.js';
import { LIMITS } from '../../base/input-limits.js';
import { asBuffer } from '../decode-body.js';
import { unzstd } from './decompress-zstd.js';

export const TOO_LARGE = `the body is larger than the limit of ${LIMITS.bodyBytes / 1024 / 1024} MB`;

/** As in libcurl. */
const MAX_ENCODINGS = 5;

const DECODERS = new Map<string, (body: Buffer, options: { maxOutputLength: number }) => Buffer>([
  ['gzip', zlib.unzipSync],
  ['x-gzip', zlib.unzipSync],
  ['br', zlib.brotliDecompressSync],
  // Some servers leave out the zlib wrapper, and browsers put up with it.
  ['deflate', (body, options) => ((body[0] & 0x0f) === 8 ? zlib.inflateSync : zlib.inflateRawSync)(body, options)],
  ['zstd', unzstd],
]);

/** Undoes a Content-Encoding. */
export function decompress(bytes: Uint8Array, encodings: string): Uint8Array {
  if (!encodings) return bytes;
  const names = encodings
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((name) => name && name !== 'identity' && name !== 'none');
  if (names.length > MAX_ENCODINGS) throw new PageError(`the body has more than ${MAX_ENCODINGS} codings`);
  let body = asBuffer(bytes);
  for (const name of names.reverse()) {
    if (body.length === 0) break;
    const decode = DECODERS.get(name);
    if (!decode) throw new PageError(`the body has the unknown Content-Encoding "${name.slice(0, 40)}"`);
    try {
      body = decode(body, { maxOutputLength: LIMITS.bodyBytes });
    } catch (error) {
      const isTooLarge = errorCode(error) === 'ERR_BUFFER_TOO_LARGE';
      throw new PageError(isTooLarge ? TOO_LARGE : `the ${name} body is cut off or damaged (${describeCause(error)})`);
    }
  }
  return body;
}
