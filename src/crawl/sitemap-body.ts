// From the bytes of a sitemap to what it lists, as far as that can be read.

import zlib from 'node:zlib';
import { errorCode, PageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { asBuffer, decodePage } from '../site/decode.js';
import { CUT_OFF, HOLDS_AN_ERROR, type Listing, readsLikeError } from './sitemap-listing.js';
import { readXmlListing } from './sitemap-xml.js';

/** Undefined if it is something else, such as the page that a site gives for any path. */
export function readListing(body: Uint8Array, url: URL): Listing | undefined {
  const { bytes, isWhole } = unzip(asBuffer(body));
  const text = decodePage({ body: bytes, type: 'application/xml' }).trimStart();
  const listing = readXmlListing(text, url) ?? readLines(text, isWhole) ?? failedStart(text);
  return isWhole ? listing : { entries: listing?.entries ?? [], flaw: `${CUT_OFF} or its gzip is damaged` };
}

function unzip(bytes: Buffer): { bytes: Buffer; isWhole: boolean } {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return { bytes, isWhole: true };
  const whole = gunzip(bytes, zlib.constants.Z_FINISH);
  if (whole) return { bytes: whole, isWhole: true };

  // A message that was printed into the stream would unzip to made-up entries.
  const message = bytes.toString('latin1').search(/(?:<br ?\/?>)?\s?(?:<b>)?(?:PHP )?(?:Fatal error|Warning)/);
  // zlib gives nothing once it meets damage, so look for the longest start that it takes.
  let best: Buffer = Buffer.alloc(0);
  for (let low = 0, high = message < 0 ? bytes.length : message, length = high; low < high; ) {
    const start = gunzip(bytes.subarray(0, length), zlib.constants.Z_SYNC_FLUSH);
    if (start) [best, low] = [start, length];
    else high = length - 1;
    length = Math.ceil((low + high) / 2);
  }
  return { bytes: best, isWhole: false };
}

function gunzip(bytes: Buffer, finishFlush: number): Buffer | undefined {
  try {
    return zlib.gunzipSync(bytes, { finishFlush, maxOutputLength: LIMITS.bodyBytes });
  } catch (error) {
    if (errorCode(error) !== 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw new PageError(`the sitemap unzips to more than the limit of ${LIMITS.bodyBytes / 2 ** 20} MB`);
  }
}

/** A URL on each line. Nothing marks its end, so only its gzip or a message can show that it was cut off. */
function readLines(text: string, isWhole: boolean): Listing | undefined {
  const lines = text
    .split(/[\r\n]/)
    .slice(0, isWhole ? undefined : -1)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  const isUrl = (line: string): boolean => /^https?:\/\//i.test(line);
  if (!isUrl(lines[0] ?? '') && 2 * lines.filter(isUrl).length <= lines.length) return undefined;
  const isMessage = (line: string): boolean =>
    /[\s<]/.test(line) && readsLikeError(line.replace(/^https?:[^\s<]*/i, ''));
  const holdsError = lines.some((line) => isMessage(line) || /Fatal error/.test(line));
  const entries = lines
    .filter((line) => !holdsError || !/[\s<]/.test(line))
    .map((location) => ({ isSitemap: false, location, alternates: [] }));
  return { entries, flaw: holdsError ? HOLDS_AN_ERROR : undefined };
}

/** The server began to answer with a sitemap, and did not get as far as its root. */
function failedStart(text: string): Listing | undefined {
  const rest = text.replace(/^(?:<\?[^>]*>?\s*|<!--[\s\S]*?(?:-->|$)\s*)*/, '');
  const endsEarly = text.startsWith('<') && /^(?:<[^>]*)?$/.test(rest);
  const isCrash = /^(?:<br ?\/?>|<b>|<pre>|\s)*(?:PHP )?(?:(?:Fatal|Parse) error|Traceback)/i.test(rest.slice(0, 200));
  return endsEarly || isCrash ? { entries: [], flaw: isCrash ? HOLDS_AN_ERROR : CUT_OFF } : undefined;
}
