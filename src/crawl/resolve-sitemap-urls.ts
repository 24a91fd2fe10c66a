// Finds the URLs at which to look for a sitemap, and maps its entries to paths on the site.

import { groupBy } from '../base/group-by.js';
import { buildPageUrl, findPathOnClosestSite, findPathOnSite, isSameSiteHost } from '../site/url-path-mapping.js';

export interface SideBaseUrls {
  base: string;
  /** The other side, whose host a staging sitemap often names. */
  otherBase?: string;
}

/** `example.com/a` or `localhost:8080/a`, as opposed to `maps/a`. */
const STARTS_WITH_HOST = /^(?:(?:[\p{L}\d-]+\.)+\p{L}{2,}|\d+(?:\.\d+){3}|localhost|[\w.-]+(?=:\d))(?::\d+)?\//u;

const listBaseUrls = ({ base, otherBase }: SideBaseUrls): string[] => (otherBase ? [base, otherBase] : [base]);

/** Resolves a sitemap's `<loc>`, which may lack its scheme. Undefined unless it is an http or https URL. */
export function resolveSitemapLocation(location: string, from: URL): URL | undefined {
  const href = STARTS_WITH_HOST.test(location) ? `//${location}` : location;
  const isProse = !/^(?:https?:)?\//i.test(href) && /[\s<>]/.test(href);
  if (!href || isProse || !URL.canParse(href, from.href)) return undefined;
  const url = new URL(href, from);
  return /^https?:$/.test(url.protocol) ? url : undefined;
}

/**
 * The URLs at which to look for a sitemap, in order. One named on another host is first tried on this site, as a
 * staging site's robots.txt often names the live host.
 */
export function listCandidateUrls(href: string, bases: SideBaseUrls): URL[] {
  const site = new URL(bases.base);
  const isAbsolute = /^(?:https?:)?\/\//i.test(href);
  const url = isAbsolute || STARTS_WITH_HOST.test(href) ? resolveSitemapLocation(href, site) : undefined;
  const candidates: string[] = [];
  if (url) {
    const path = findPathOnClosestSite(url, listBaseUrls(bases));
    candidates.push((path ? buildPageUrl(bases.base, path) : site.origin + url.pathname) + url.search);
  }
  // What looks like a host may be a folder with a dot in its name.
  if (!url || !isAbsolute) {
    const path = href.startsWith('/') ? href : `/${href}`;
    candidates.push(buildPageUrl(bases.base, path), site.origin + path);
  }
  if (url && !isSameSiteHost(url, site)) candidates.push(url.href);
  return [...new Set(candidates)].map((candidate) => new URL(candidate));
}

/** A path on the site, a URL outside its base path, or a URL on another host. */
export type MappedUrl = { path: string } | { outside: URL } | { elsewhere: URL };

/** Returns a function that maps a sitemap's URL to a path on the site. `locations` are all of that sitemap's URLs. */
export function createUrlMapper(locations: URL[], bases: SideBaseUrls): (url: URL) => MappedUrl {
  const site = new URL(bases.base);
  const sides = listBaseUrls(bases).map((base) => new URL(base));
  const isOnASide = (url: URL): boolean => sides.some((side) => isSameSiteHost(url, side));
  // If the sitemap names neither side, its most frequent host is taken to be this site's public host.
  const hosts = locations.some(isOnASide) ? [] : [...groupBy(locations, ({ host }) => host).values()];
  const publicHost = hosts.sort((a, b) => b.length - a.length)[0]?.[0];
  return (listedUrl) => {
    const isPublic = publicHost && isSameSiteHost(listedUrl, publicHost);
    const url = isPublic ? new URL(site.origin + listedUrl.pathname + listedUrl.search) : listedUrl;
    const path = isPublic ? findPathOnSite(url, site) : findPathOnClosestSite(url, listBaseUrls(bases));
    if (path) return { path: path + url.search };
    return isOnASide(url) ? { outside: url } : { elsewhere: url };
  };
}
