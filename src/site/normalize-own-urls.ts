// Writes a site's links to itself without its host, so that the two sides' URLs can be compared.

import { escapeRegex } from '../base/text-helpers.js';
import { pathKey } from '../base/url-paths.js';
import { withoutGenerated } from '../noise/detect-build-hashes-in-names.js';
import { findPathOnSite, isSameSiteHost } from './url-path-mapping.js';

export const OWN_HOST = '[site]';

/**
 * A URL in a form that is equal on both sides: a link to the site itself becomes a path. A scheme or `www.` that
 * differs from the base URL's is kept, as in `http://www.[site]/about`.
 */
export function normalizeOwnUrl(href: string, from: URL, base: URL): string {
  if (!URL.canParse(href, from.href)) return href;
  const url = new URL(href, from);
  const query = withoutOwnHost(url.search, base).replace(/(?<==)[^&]+/g, withoutGenerated) + url.hash;
  if (!isSameSiteHost(url, base)) return url.origin + url.pathname + query;
  const path = pathKey(findPathOnSite(url, base) ?? `/..${url.pathname}`) + query;
  if (url.origin === base.origin) return path;
  const www = url.host === base.host ? '' : url.hostname.startsWith('www.') ? 'www.' : '(no www.)';
  return `${url.protocol}//${www}${OWN_HOST}${path}`;
}

/** Replaces the site's host with `[site]`, also where it is percent-encoded, as in `?next=https%3A%2F%2Fhost`. */
export function withoutOwnHost(text: string, base: URL): string {
  const host = escapeRegex(base.host).replace(':', '(?::|%3A)');
  const scheme = `(?:${base.protocol.slice(0, -1)}(?::|%3A)(?://|%2F%2F))?`;
  return text.replace(new RegExp(`${scheme}(?<![a-z\\d.-](?<!%2F))${host}(?![\\w.-]|:\\d)`, 'gi'), OWN_HOST);
}
