// Fills a cookie jar from a cookie file and from `Set-Cookie` headers.

import { Cookie, CookieJar, getPublicSuffix } from 'tough-cookie';
import { type FileCookie, parseStorageStateCookies, withoutByteOrderMark } from './parse-playwright-cookies.js';
import type { VisitorCookie } from './read-visitor-state.js';

/** The cookies that came from a file, whether the file named their host, and whether it hides them from scripts. */
const fileCookies = new WeakMap<Cookie, { namesHost: boolean; httpOnly?: boolean }>();

export const createCookieJar = (): CookieJar =>
  new CookieJar(undefined, { looseMode: true, rejectPublicSuffixes: false, allowSpecialUseDomain: true });

export const isFromFile = (cookie: Cookie): boolean => fileCookies.has(cookie);

/**
 * Reads Playwright's storage state, or what libcurl reads: Netscape's tab-separated lines and `Set-Cookie:` lines.
 * `text` is the file's bytes as a Latin-1 string.
 */
export function readCookieFile(text: string, site: URL): CookieJar {
  const jar = createCookieJar();
  const add = (cookie: Cookie | undefined, host?: string | null, httpOnly = cookie?.httpOnly): void => {
    const url = `https://${host ?? site.hostname}/`;
    if (!cookie || !URL.canParse(url) || /[^\t -~\x80-\xff]/.test(cookie.key + cookie.value)) return;
    // An IP address has no subdomains.
    if (/^[\d.]+$/.test(host ?? '')) cookie.domain = null;
    fileCookies.set(cookie, { namesHost: !!host, httpOnly });
    jar.setCookieSync(cookie, url, { ignoreError: true });
  };
  const stateCookies = parseStorageStateCookies(text);
  for (const fileCookie of stateCookies ?? []) add(toCookie(fileCookie), fileCookie.host, fileCookie.httpOnly);
  for (const line of stateCookies ? [] : withoutByteOrderMark(text).split(/\r?\n/)) {
    if (/^set-cookie:/i.test(line)) {
      const cookie = parseCookie(line.slice('set-cookie:'.length));
      add(cookie, cookie?.domain);
    } else {
      const fileCookie = parseNetscapeLine(line);
      if (fileCookie) add(toCookie(fileCookie), fileCookie.host, fileCookie.httpOnly);
    }
  }
  return jar;
}

/** The file's cookies that a script may read. `asRequested` is the site with its custom `Host` header. */
export function listScriptCookies(text: string, site: URL, asRequested: URL): VisitorCookie[] {
  const jar = readCookieFile(text, site);
  if (asRequested.hostname !== site.hostname) copyCookiesToCustomHost(jar, site, asRequested);
  const decode = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();
  return jar
    .getCookiesSync(asRequested.origin, { allPaths: true })
    .filter((cookie) => !fileCookies.get(cookie)?.httpOnly)
    .map(({ key, value, path }) => ({ name: decode(key), value: decode(value), path: path ?? '/' }));
}

function parseNetscapeLine(line: string): FileCookie | undefined {
  const [domain, subdomains, path, secure, expires, name, value = ''] = line.replace(/^#HttpOnly_/, '').split('\t');
  if (domain.startsWith('#') || name === undefined) return undefined;
  const host = domain.replace(/^\./, '');
  const withSubdomains = subdomains === 'TRUE';
  const httpOnly = line.startsWith('#HttpOnly_');
  return { name, value, host, withSubdomains, path, httpOnly, secure: secure === 'TRUE', expires: Number(expires) };
}

function toCookie({ name, value, host, withSubdomains, path, secure, expires }: FileCookie): Cookie {
  return new Cookie({
    key: name,
    value,
    path,
    domain: withSubdomains ? host : null,
    secure,
    expires: expires > 0 ? new Date(Math.min(expires * 1000, 8e15)) : 'Infinity',
  });
}

/** tough-cookie trims the byte A0 as a space, though a UTF-8 character may end in it. */
function parseCookie(line: string): Cookie | undefined {
  const cookie = Cookie.parse(line.replaceAll('\xa0', '\ue0a0'), { loose: true });
  if (!cookie) return undefined;
  cookie.key = cookie.key.replaceAll('\ue0a0', '\xa0');
  cookie.value = cookie.value.replaceAll('\ue0a0', '\xa0');
  return cookie;
}

/** Stores the cookie of a `Set-Cookie` line, unless it is for a public suffix such as `co.uk`. */
export function storeCookie(jar: CookieJar, line: string, from: URL): void {
  const cookie = parseCookie(line);
  if (!cookie) return;
  const { domain } = cookie;
  const isPublicSuffix = domain && !getPublicSuffix(domain, { allowSpecialUseDomain: true, ignoreError: true });
  if (isPublicSuffix && domain !== from.hostname) return;
  if (isPublicSuffix) cookie.domain = null;
  jar.setCookieSync(cookie, from.href, { ignoreError: true });
}

/**
 * Copies the file's cookies that name no host to the host of a custom `Host` header. If the file has no cookie for that
 * host, it was written for the URL's host, whose cookies are then copied too.
 */
export function copyCookiesToCustomHost(jar: CookieJar, site: URL, customHostUrl: URL): void {
  const getCookies = ({ hostname }: URL): Cookie[] => jar.getCookiesSync(`https://${hostname}/`, { allPaths: true });
  const customHostHasCookies = getCookies(customHostUrl).length > 0;
  for (const cookie of getCookies(site)) {
    const copy = cookie.clone();
    if (!copy || (customHostHasCookies && fileCookies.get(cookie)?.namesHost !== false)) continue;
    Object.assign(copy, { domain: null, hostOnly: null });
    fileCookies.set(copy, { ...fileCookies.get(cookie), namesHost: true });
    jar.setCookieSync(copy, `https://${customHostUrl.hostname}/`, { ignoreError: true });
  }
}
