import { Cookie, CookieJar } from 'tough-cookie';

/** Reads a cookie file as libcurl does: Netscape's tab-separated lines, or `Set-Cookie:` lines. */
export function readCookieFile(text: string, site: URL): CookieJar {
  const jar = new CookieJar(undefined, { looseMode: true, rejectPublicSuffixes: false, allowSpecialUseDomain: true });
  for (const line of text.replace(/^\ufeff/, '').split(/\r?\n/)) {
    if (/^set-cookie:/i.test(line)) {
      jar.setCookieSync(line.replace(/^.*?:\s*/, ''), `${site.origin}/`, { ignoreError: true });
      continue;
    }
    const [domain, subdomains, path, secure, expires, key, value = ''] = line.replace(/^#HttpOnly_/, '').split('\t');
    if (domain.startsWith('#') || key === undefined) continue;
    const host = domain.replace(/^\./, '');
    const cookie = new Cookie({
      key,
      value,
      path,
      domain: subdomains === 'TRUE' && !/^[\d.]+$/.test(host) ? host : null,
      secure: secure === 'TRUE',
      expires: Number(expires) > 0 ? new Date(Math.min(Number(expires) * 1000, 8e15)) : 'Infinity',
    });
    if (URL.canParse(`https://${host}`)) jar.setCookieSync(cookie, `https://${host}/`, { ignoreError: true });
  }
  return jar;
}
