// Parses a sitemap (XML or plain text, perhaps gzipped), and keeps what can be read of a damaged one.

import zlib from 'node:zlib';
import { errorCode, PageError } from '../base/errors.js';
import { LIMITS } from '../base/input-limits.js';
import { asBuffer, decodePage } from '../site/decode-body.js';
import { parseXmlSitemap } from './parse-xml-sitemap.js';
import {
  CONTAINS_ERROR,
  CUT_OFF,
  looksLikeErrorMessage,
  type SitemapListing,
} from './sitemap-types-and-damage-messages.js';

/** Undefined if the body is not a sitemap, such as the page that a site serves for any path. */
export function readListing(body: Uint8Array, url: URL): SitemapListing | undefined {
  const { bytes, isWhole } = unzip(asBuffer(body));
  const text = decodePage({ body: bytes, type: 'application/xml' }).trimStart();
  const listing = parseXmlSitemap(text, url) ?? parseTextSitemap(text, isWhole) ?? detectFailedStart(text);
  return isWhole ? listing : { entries: listing?.entries ?? [], damage: `${CUT_OFF} or its gzip is damaged` };
}

function unzip(bytes: Buffer): { bytes: Buffer; isWhole: boolean } {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return { bytes, isWhole: true };
  const whole = gunzip(bytes, zlib.constants.Z_FINISH);
  if (whole) return { bytes: whole, isWhole: true };

  // A PHP error that was printed into the gzip stream would unzip to made-up entries.
  const errorOffset = bytes.toString('latin1').search(/(?:<br ?\/?>)?\s?(?:<b>)?(?:PHP )?(?:Fatal error|Warning)/);
  // zlib returns nothing once it meets damage, so search for the longest prefix that it accepts.
  let longestPrefix: Buffer = Buffer.alloc(0);
  for (let low = 0, high = errorOffset < 0 ? bytes.length : errorOffset, length = high; low < high; ) {
    const prefix = gunzip(bytes.subarray(0, length), zlib.constants.Z_SYNC_FLUSH);
    if (prefix) [longestPrefix, low] = [prefix, length];
    else high = length - 1;
    length = Math.ceil((low + high) / 2);
  }
  return { bytes: longestPrefix, isWhole: false };
}

function gunzip(bytes: Buffer, finishFlush: number): Buffer | undefined {
  try {
    return zlib.gunzipSync(bytes, { finishFlush, maxOutputLength: LIMITS.bodyBytes });
  } catch (error) {
    if (errorCode(error) !== 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw new PageError(`the sitemap unzips to more than the limit of ${LIMITS.bodyBytes / 2 ** 20} MB`);
  }
}

/**
 * Parses a text sitemap, with a URL on each line. Nothing marks its end, so only damaged gzip or an error message shows
 * that it was cut off.
 */
function parseTextSitemap(text: string, isWhole: boolean): SitemapListing | undefined {
  const lines = text
    .split(/[\r\n]/)
    .slice(0, isWhole ? undefined : -1)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  const isUrl = (line: string): boolean => /^https?:\/\//i.test(line);
  if (!isUrl(lines[0] ?? '') && 2 * lines.filter(isUrl).length <= lines.length) return undefined;
  const isErrorMessage = (line: string): boolean =>
    /[\s<]/.test(line) && looksLikeErrorMessage(line.replace(/^https?:[^\s<]*/i, ''));
  const holdsError = lines.some((line) => isErrorMessage(line) || /Fatal error/.test(line));
  const entries = lines
    .filter((line) => !holdsError || !/[\s<]/.test(line))
    .map((location) => ({ isSitemap: false, location, alternates: [] }));
  return { entries, damage: holdsError ? CONTAINS_ERROR : undefined };
}

/** Detects a sitemap that crashed or was cut off before its root element. */
function detectFailedStart(text: string): SitemapListing | undefined {
  const rest = text.replace(/^(?:<\?[^>]*>?\s*|<!--[\s\S]*?(?:-->|$)\s*)*/, '');
  const endsEarly = text.startsWith('<') && /^(?:<[^>]*)?$/.test(rest);
  const isCrash = /^(?:<br ?\/?>|<b>|<pre>|\s)*(?:PHP )?(?:(?:Fatal|Parse) error|Traceback)/i.test(rest.slice(0, 200));
  return endsEarly || isCrash ? { entries: [], damage: isCrash ? CONTAINS_ERROR : CUT_OFF } : undefined;
}
