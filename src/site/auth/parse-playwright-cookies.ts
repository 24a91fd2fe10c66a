import { SiteDiffError } from '../../base/errors.js';
import type { StorageEntries } from './read-visitor-state.js';

/** A cookie as a file lists it. Its name and value are bytes in Latin-1 strings. */
export interface FileCookie {
  name: string;
  value: string;
  host: string;
  withSubdomains: boolean;
  path: string;
  secure: boolean;
  httpOnly: boolean;
  /** In seconds since 1970; 0 or less for never. */
  expires: number;
}

export const withoutByteOrderMark = (bytes: string): string => bytes.replace(/^(?:\xef\xbb\xbf|\ufeff)/, '');

/** The cookies in Playwright's storage state, or undefined for a file that is not JSON. */
export function parseStorageStateCookies(file: string): FileCookie[] | undefined {
  const bytes = withoutByteOrderMark(file);
  if (!/^\s*[{[]/.test(bytes)) return undefined;
  const state = parseJson(Buffer.from(bytes, 'latin1').toString());
  // A bare list is what `context.cookies()` gives.
  const cookies = Array.isArray(state) ? state : state.cookies;
  if (!Array.isArray(cookies)) throw new SiteDiffError('is JSON, but has no "cookies" list as a storage state does');
  return cookies.map((cookie, index) => {
    const missingKey = ['name', 'value', 'domain'].find((key) => typeof cookie?.[key] !== 'string');
    if (missingKey) throw new SiteDiffError(`has no "${missingKey}" in cookie ${index + 1}`);
    return {
      name: Buffer.from(cookie.name).toString('latin1'),
      value: Buffer.from(cookie.value).toString('latin1'),
      host: cookie.domain.replace(/^\./, ''),
      withSubdomains: cookie.domain.startsWith('.'),
      path: String(cookie.path ?? '/'),
      secure: cookie.secure === true,
      httpOnly: cookie.httpOnly === true,
      expires: Number(cookie.expires),
    };
  });
}

/** The `localStorage` of each origin in Playwright's storage state. Other files have none. */
export function parseStorageStateOrigins(file: string): Map<string, StorageEntries> {
  const bytes = withoutByteOrderMark(file);
  const { origins } = /^\s*\{/.test(bytes) ? parseJson(Buffer.from(bytes, 'latin1').toString()) : {};
  const storageByOrigin = new Map<string, StorageEntries>();
  for (const entry of Array.isArray(origins) ? origins : []) {
    if (!URL.canParse(entry?.origin) || !Array.isArray(entry.localStorage)) continue;
    const items: { name: unknown; value: unknown }[] = entry.localStorage.filter(Boolean);
    storageByOrigin.set(
      new URL(entry.origin).origin,
      items.map(({ name, value }) => [String(name), String(value)]),
    );
  }
  return storageByOrigin;
}

function parseJson(text: string): { cookies?: unknown; origins?: unknown } {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the text, and with it a cookie.
    const position = / JSON at position (\d+)(?: \(line.*)?$/.exec((error as Error).message)?.[1];
    const line = position && ` at line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new SiteDiffError(`is not valid JSON${line ?? ''}; save the storage state again`);
  }
}
