import { isDeepStrictEqual } from 'node:util';
import type { HttpExchange } from '../../site/http/exchange-types.js';
import { normalizeOwnUrl } from '../../site/normalize-own-urls.js';
import type { Failure } from '../../site/page-and-failure-types.js';
import { listLines } from './headers/header-parsing-helpers.js';
import { toLegacyHeaders } from './headers/normalize-for-old-records.js';
import { COOKIES, readCookies, type StoredCookie } from './headers/parse-and-pair-cookies.js';
import { type HeaderValues, normalizeHeaders } from './normalize-headers.js';

/** How a server answered, as it is stored and compared. */
export interface StoredResponse {
  status: number;
  /** Each redirect's status and target. */
  hops: [status: number, to: string][];
  headers: HeaderValues;
  /** Absent in a legacy record, whose `headers` are in the form of `toLegacyHeaders` and include the cookies. */
  cookies?: StoredCookie[];
  /** For comparing with a legacy record. Absent if equal to `headers`. */
  legacyHeaders?: HeaderValues;
  /** The header names from `settings.response_headers` that were stored besides the usual ones. */
  added: string[];
}

export function toStoredResponse(
  { hops, status, headers }: HttpExchange,
  base: URL,
  added: string[],
  asked: URL,
): StoredResponse {
  const url = new URL(hops.at(-1)?.to ?? asked);
  const normalized = normalizeHeaders(headers, added, { url, base });
  const legacyHeaders = toLegacyHeaders(headers, added, { url, base });
  return {
    status,
    hops: hops.map((hop) => [hop.status, normalizeOwnUrl(hop.to, url, base)]),
    headers: normalized,
    cookies: readCookies(listLines(headers, COOKIES), base, hops.length === 0 ? url : undefined),
    ...(!isDeepStrictEqual(legacyHeaders, normalized) && { legacyHeaders }),
    added,
  };
}

export const isPermanent = ([status]: StoredResponse['hops'][number]): boolean => status === 301 || status === 308;

/** Whether the failure is a redirect that was not followed. */
export const isRedirect = (page: Failure): page is Failure & { status: number; redirect: string } =>
  !!page.redirect && /^3/.test(`${page.status}`);

export const describeHops = ({ hops }: Pick<StoredResponse, 'hops'>): string =>
  hops.map((hop) => hop.join(' to ')).join(', then ');
