// Converts between a site's paths and its URLs, and tells which site a URL belongs to.

import { encodePath, pathKey, withoutTrailingSlash } from '../base/url-paths.js';

/** The base URL against which the links in a folder's pages are resolved. */
export const FOLDER_URL = 'http://folder.invalid/';

/** The URL of a path on a site. For `/` that is the base URL as written, with or without its trailing slash. */
export function buildPageUrl(base: string, path: string): string {
  return path === '/' || path.startsWith('/?')
    ? base + encodePath(path.slice(base.split('/').length > 3 ? 1 : 0))
    : withoutTrailingSlash(base) + encodePath(path);
}

const hostWithoutWww = (url: URL): string => `${url.hostname.replace(/^www\./, '')}:${url.port}`;

/** Hosts that differ only in `www.`, or in http and https, are the same site. */
export function isSameSiteHost(a: URL, b: URL): boolean {
  return (
    (a.protocol === 'https:' || a.protocol === 'http:') &&
    (a.host === b.host || hostWithoutWww(a) === hostWithoutWww(b))
  );
}

/** A URL's path relative to a site, if it lies on that site. */
export function findPathOnSite(url: URL, base: URL): string | undefined {
  if (!isSameSiteHost(url, base)) return undefined;
  if (base.pathname === '/') return url.pathname;
  const basePath = withoutTrailingSlash(base.pathname);
  const rest = url.pathname.slice(basePath.length);
  if (pathKey(url.pathname.slice(0, basePath.length)) !== pathKey(basePath)) return undefined;
  return rest === '' || rest[0] === '/' ? rest || '/' : undefined;
}

/**
 * How well a URL matches a site's base URL: 0 if it is not on the site, and more for a longer base path, then for the
 * same host and scheme.
 */
export function scoreBaseMatch(url: URL, base: URL): number {
  if (!findPathOnSite(url, base)) return 0;
  const basePathLength = withoutTrailingSlash(base.pathname).length;
  return 1 + 4 * basePathLength + 2 * Number(url.host === base.host) + Number(url.protocol === base.protocol);
}

/** A URL's path relative to the base URL that it matches best. */
export function findPathOnClosestSite(url: URL, bases: string[]): string | undefined {
  const [closest] = bases.map((base) => new URL(base)).sort((a, b) => scoreBaseMatch(url, b) - scoreBaseMatch(url, a));
  return closest && findPathOnSite(url, closest);
}

/** Gives `/about` for each of `/about`, `/about/`, `/about.html` and `/about/index.html`. */
export function toPathStem(path: string): string {
  return path.replace(/\/index\.html?$|\.html$|\/$/, '');
}
