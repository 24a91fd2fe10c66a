import { encodePath, pathKey, withoutLastSlash } from '../base/paths.js';

/** A folder's pages need some URL for their links to start from. */
export const FOLDER_URL = 'http://folder.invalid/';

/** The root is the base as it was written, with or without its last slash. */
export function urlOf(base: string, path: string): string {
  return path === '/' || path.startsWith('/?')
    ? base + encodePath(path.slice(base.split('/').length > 3 ? 1 : 0))
    : withoutLastSlash(base) + encodePath(path);
}

const siteName = (url: URL): string => `${url.hostname.replace(/^www\./, '')}:${url.port}`;

/** `www.` and http or https twins of a host are the same site. */
export function isTwin(a: URL, b: URL): boolean {
  return (a.protocol === 'https:' || a.protocol === 'http:') && (a.host === b.host || siteName(a) === siteName(b));
}

/** A URL's path relative to a site, if it lies on that site. */
export function pathOn(url: URL, base: URL): string | undefined {
  if (!isTwin(url, base)) return undefined;
  if (base.pathname === '/') return url.pathname;
  const folder = withoutLastSlash(base.pathname);
  const rest = url.pathname.slice(folder.length);
  if (pathKey(url.pathname.slice(0, folder.length)) !== pathKey(folder)) return undefined;
  return rest === '' || rest[0] === '/' ? rest || '/' : undefined;
}

/** How closely a site claims a URL: 0 for not at all, then more for a longer base path and for the very origin. */
export function claimOn(url: URL, base: URL): number {
  if (!pathOn(url, base)) return 0;
  const folderLength = withoutLastSlash(base.pathname).length;
  return 1 + 4 * folderLength + 2 * Number(url.host === base.host) + Number(url.protocol === base.protocol);
}

export function pathOnEither(url: URL, bases: string[]): string | undefined {
  const [closest] = bases.map((base) => new URL(base)).sort((a, b) => claimOn(url, b) - claimOn(url, a));
  return closest && pathOn(url, closest);
}

/** What `/about`, `/about/`, `/about.html` and `/about/index.html` share. */
export function stemOf(path: string): string {
  return path.replace(/\/index\.html?$|\.html$|\/$/, '');
}
