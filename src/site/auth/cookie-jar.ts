import { Cookie, CookieJar, getPublicSuffix } from 'tough-cookie';
import { type ListedCookie, storageStateCookies, withoutByteOrderMark } from './storage-state.js';

/** The cookies that came from a file, and whether it said which host they are for. */
const fromFile = new WeakMap<Cookie, { namesHost: boolean }>();

export const emptyJar = (): CookieJar =>
  new CookieJar(undefined, { looseMode: true, rejectPublicSuffixes: false, allowSpecialUseDomain: true });

export const isFromFile = (cookie: Cookie): boolean => fromFile.has(cookie);

/**
 * Reads Playwright's storage state, or what libcurl reads: Netscape's tab-separated lines and `Set-Cookie:` lines.
 * The text is the file's bytes, one a character.
 */
export function readCookieFile(text: string, site: URL): CookieJar {
  const jar = emptyJar();
  const add = (cookie: Cookie | undefined, host?: string | null): void => {
    const url = `https://${host ?? site.hostname}/`;
    if (!cookie || !URL.canParse(url) || /[^\t -~\x80-\xff]/.test(cookie.key + cookie.value)) return;
    // An address has no subdomains.
    if (/^[\d.]+$/.test(host ?? '')) cookie.domain = null;
    fromFile.set(cookie, { namesHost: !!host });
    jar.setCookieSync(cookie, url, { ignoreError: true });
  };
  const state = storageStateCookies(text);
  for (const listed of state ?? []) add(toCookie(listed), listed.host);
  for (const line of state ? [] : withoutByteOrderMark(text).split(/\r?\n/)) {
    if (/^set-cookie:/i.test(line)) {
      const cookie = parseCookie(line.slice('set-cookie:'.length));
      add(cookie, cookie?.domain);
    } else {
      const listed = netscapeCookie(line);
      if (listed) add(toCookie(listed), listed.host);
    }
  }
  return jar;
}

function netscapeCookie(line: string): ListedCookie | undefined {
  const [domain, subdomains, path, secure, expires, name, value = ''] = line.replace(/^#HttpOnly_/, '').split('\t');
  if (domain.startsWith('#') || name === undefined) return undefined;
  const host = domain.replace(/^\./, '');
  const withSubdomains = subdomains === 'TRUE';
  return { name, value, host, withSubdomains, path, secure: secure === 'TRUE', expires: Number(expires) };
}

function toCookie({ name, value, host, withSubdomains, path, secure, expires }: ListedCookie): Cookie {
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

/** Keeps a `Set-Cookie` line, unless it is for a domain that its sender cannot speak for, such as `co.uk`. */
export function keepCookie(jar: CookieJar, line: string, from: URL): void {
  const cookie = parseCookie(line);
  if (!cookie) return;
  const { domain } = cookie;
  const isPublic = domain && !getPublicSuffix(domain, { allowSpecialUseDomain: true, ignoreError: true });
  if (isPublic && domain !== from.hostname) return;
  if (isPublic) cookie.domain = null;
  jar.setCookieSync(cookie, from.href, { ignoreError: true });
}

/**
 * Gives a custom `Host` the file's cookies that name no host. If the file has none for that `Host`,
 * it was written for the URL's host, and those are given too.
 */
export function shareWithHost(jar: CookieJar, site: URL, named: URL): void {
  const at = ({ hostname }: URL): Cookie[] => jar.getCookiesSync(`https://${hostname}/`, { allPaths: true });
  const hasOwn = at(named).length > 0;
  for (const cookie of at(site)) {
    const copy = cookie.clone();
    if (!copy || (hasOwn && fromFile.get(cookie)?.namesHost !== false)) continue;
    Object.assign(copy, { domain: null, hostOnly: null });
    fromFile.set(copy, { namesHost: true });
    jar.setCookieSync(copy, `https://${named.hostname}/`, { ignoreError: true });
  }
}
