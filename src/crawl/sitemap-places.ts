// Where a sitemap is to be found, and where on the site its entries lie.

import { groupBy } from '../base/group-by.js';
import { isTwin, pathOn, pathOnEither, urlOf } from '../site/urls.js';

export interface Bases {
  base: string;
  /** The other side, whose host a staging sitemap often names. */
  otherBase?: string;
}

/** `example.com/a` or `localhost:8080/a`, as opposed to `maps/a`. */
const STARTS_WITH_HOST = /^(?:(?:[\p{L}\d-]+\.)+\p{L}{2,}|\d+(?:\.\d+){3}|localhost|[\w.-]+(?=:\d))(?::\d+)?\//u;

const listOf = ({ base, otherBase }: Bases): string[] => (otherBase ? [base, otherBase] : [base]);

/** The URL that a location stands for, if it is one on the web. It may lack its scheme. */
export function urlAt(location: string, from: URL): URL | undefined {
  const href = STARTS_WITH_HOST.test(location) ? `//${location}` : location;
  const isProse = !/^(?:https?:)?\//i.test(href) && /[\s<>]/.test(href);
  if (!href || isProse || !URL.canParse(href, from.href)) return undefined;
  const url = new URL(href, from);
  return /^https?:$/.test(url.protocol) ? url : undefined;
}

/** Where to look for a sitemap. One on another host is first looked for on this site, whose own copy it should be. */
export function placesOf(href: string, bases: Bases): URL[] {
  const site = new URL(bases.base);
  const isAbsolute = /^(?:https?:)?\/\//i.test(href);
  const url = isAbsolute || STARTS_WITH_HOST.test(href) ? urlAt(href, site) : undefined;
  const places: string[] = [];
  if (url) {
    const path = pathOnEither(url, listOf(bases));
    places.push((path ? urlOf(bases.base, path) : site.origin + url.pathname) + url.search);
  }
  // What looks like a host may be a folder with a dot in its name.
  if (!url || !isAbsolute) {
    const path = href.startsWith('/') ? href : `/${href}`;
    places.push(urlOf(bases.base, path), site.origin + path);
  }
  if (url && !isTwin(url, site)) places.push(url.href);
  return [...new Set(places)].map((place) => new URL(place));
}

export type Placing = { path: string } | { outside: URL } | { elsewhere: URL };

/** Gives a function that places a sitemap's URLs on the site. `locations` are all that it has. */
export function placerFor(locations: URL[], bases: Bases): (url: URL) => Placing {
  const site = new URL(bases.base);
  const sides = listOf(bases).map((base) => new URL(base));
  const isOnASide = (url: URL): boolean => sides.some((side) => isTwin(url, side));
  // If it names neither side, the host that it names most is this site's public one.
  const hosts = locations.some(isOnASide) ? [] : [...groupBy(locations, ({ host }) => host).values()];
  const publicHost = hosts.sort((a, b) => b.length - a.length)[0]?.[0];
  return (written) => {
    const isPublic = publicHost && isTwin(written, publicHost);
    const url = isPublic ? new URL(site.origin + written.pathname + written.search) : written;
    const path = isPublic ? pathOn(url, site) : pathOnEither(url, listOf(bases));
    if (path) return { path: path + url.search };
    return isOnASide(url) ? { outside: url } : { elsewhere: url };
  };
}
