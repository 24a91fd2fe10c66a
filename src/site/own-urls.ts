import { pathKey } from '../base/paths.js';
import { escapeRegex } from '../base/text.js';
import { withoutGenerated } from '../noise/generated-names.js';
import { isTwin, pathOn } from './urls.js';

export const OWN_HOST = '[site]';

/** A URL as both sides would have it: a path, if it is the side's own. Its scheme and `www.` stay if they are not. */
export function ownSpelling(href: string, from: URL, base: URL): string {
  if (!URL.canParse(href, from.href)) return href;
  const url = new URL(href, from);
  const query = withoutOwnHost(url.search, base).replace(/(?<==)[^&]+/g, withoutGenerated) + url.hash;
  if (!isTwin(url, base)) return url.origin + url.pathname + query;
  const path = pathKey(pathOn(url, base) ?? `/..${url.pathname}`) + query;
  if (url.origin === base.origin) return path;
  const www = url.host === base.host ? '' : url.hostname.startsWith('www.') ? 'www.' : '(no www.)';
  return `${url.protocol}//${www}${OWN_HOST}${path}`;
}

/** Also where the host is percent-encoded, as in the way back from a login. */
export function withoutOwnHost(text: string, base: URL): string {
  const host = escapeRegex(base.host).replace(':', '(?::|%3A)');
  const scheme = `(?:${base.protocol.slice(0, -1)}(?::|%3A)(?://|%2F%2F))?`;
  return text.replace(new RegExp(`${scheme}(?<![a-z\\d.-](?<!%2F))${host}(?![\\w.-]|:\\d)`, 'gi'), OWN_HOST);
}
