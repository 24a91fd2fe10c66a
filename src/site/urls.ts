// Converts between a site's paths and its URLs, and tells which site a URL belongs to.

import { encodePath, pathKey, withoutLastSlash } from '../base/paths.js';

/** The base URL against which the links in a folder's pages are resolved. */
export const FOLDER_URL = 'http://folder.invalid/';

/** The URL of a path on a site. For `/` that is the base URL as written, with or without its trailing slash. */
export function urlOf(base: string, path: string): string {
  return path === '/' || path.startsWith('/?')
    ? base + encodePath(path.slice(base.split('/').length > 3 ? 1 : 0))
    : withoutLastSlash(base) + encodePath(path);
}

const hostWithoutWww = (url: URL): string => `${url.hostname.replace(/^www\./, '')}:${url.port}`;

/** Hosts that differ only in `www.`, or in http and https, are the same site. */
export function isTwin(a: URL, b: URL): boolean {
  return (
    (a.protocol === 'https:' || a.protocol === 'http:') &&
    (a.host === b.host || hostWithoutWww(a) === hostWithoutWww(b))
  );
}

/** A URL's path relative to a site, if it lies on that site. */
export function pathOn(url: URL, base: URL): string | undefined {
  if (!isTwin(url, base)) return undefined;
  if (base.pathname === '/') return url.pathname;
  const basePath = withoutLastSlash(base.pathname);
  const rest = url.pathname.slice(basePath.length);
  if (pathKey(url.pathname.slice(0, basePath.length)) !== pathKey(basePath)) return undefined;
  return rest === '' || rest[0] === '/' ? rest || '/' : undefined;
}

/**
 * How well a URL matches a site's base URL: 0 if it is not on the site, and more for a longer base path, then for the
 * same host and scheme.
 */
export function claimOn(url: URL, base: URL): number {
  if (!pathOn(url, base)) return 0;
  const basePathLength = withoutLastSlash(base.pathname).length;
  return 1 + 4 * basePathLength + 2 * Number(url.host === base.host) + Number(url.protocol === base.protocol);
}

/** A URL's path relative to the base URL that it matches best. */
export function pathOnEither(url: URL, bases: string[]): string | undefined {
  const [closest] = bases.map((base) => new URL(base)).sort((a, b) => claimOn(url, b) - claimOn(url, a));
  return closest && pathOn(url, closest);
}

/** Gives `/about` for each of `/about`, `/about/`, `/about.html` and `/about/index.html`. */
export function toPathStem(path: string): string {
  return path.replace(/\/index\.html?$|\.html$|\/$/, '');
}
