// Normalizes the headers that affect visitors or search engines. A difference is dropped only where the header's
// specification says that it makes none. The values go into change ids, so those of usual headers must not change.

import { escapeRegex } from '../../base/text-helpers.js';
import type { HttpHeaders } from '../../site/http/send-request.js';
import { OWN_HOST, withoutOwnHost } from '../../site/normalize-own-urls.js';
import { combineLines, listLines, type ResponseUrls } from './headers/header-parsing-helpers.js';
import { CONTENT_HEADERS } from './headers/normalize-content-and-cache-headers.js';
import { CORS_HEADERS, SECURITY_HEADERS } from './headers/normalize-security-and-cors-headers.js';
import { COOKIES } from './headers/parse-and-pair-cookies.js';

/** By a header's name. */
export type HeaderValues = Record<string, string>;

export interface HeaderChoice {
  add: string[];
  drop: string[];
}

const NORMALIZERS = new Map(Object.entries({ ...CONTENT_HEADERS, ...SECURITY_HEADERS, ...CORS_HEADERS }));

/** These name origins, so the site's host without its scheme is not the site. */
const NAMES_ORIGINS = ['access-control-allow-origin', 'permissions-policy'];

function maskOwnHost(name: string, line: string, base: URL): string {
  // The normalizer of `link` resolves each URL itself.
  if (name === 'link') return line;
  if (!NAMES_ORIGINS.includes(name)) return withoutOwnHost(line, base);
  return line
    .split(new RegExp(`${escapeRegex(base.origin)}(?![\\w.-]|:\\d)`))
    .map((part) => withoutOwnHost(part, base).replace(/(?<!\/\/)\[site\]/g, "[site's host]"))
    .join(OWN_HOST);
}

/** Normalizes the usual headers and the `added` ones. Dropped headers are stored too, so they can count again later. */
export function normalizeHeaders(headers: HttpHeaders, added: string[], urls: ResponseUrls): HeaderValues {
  const names = [...new Set([...NORMALIZERS.keys(), ...added])].filter(
    (name) => name !== COOKIES && listLines(headers, name).length > 0,
  );
  const values = names
    .sort((a, b) => a.localeCompare(b, 'en'))
    .map((name) => {
      const lines = listLines(headers, name).map((line) => maskOwnHost(name, line, urls.base));
      return [name, (NORMALIZERS.get(name) ?? combineLines)(lines, urls)];
    });
  return Object.fromEntries(values.filter(([, value]) => value));
}

export function isHeaderCompared(key: string, { add, drop }: HeaderChoice): boolean {
  const [name] = key.split(' ');
  const isDropped = drop.includes(name) || drop.includes(key.toLowerCase());
  return !isDropped && (name === COOKIES || NORMALIZERS.has(name) || add.includes(name));
}
