import { PageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { clip, oneLine, plural, withoutLogins } from '../base/text.js';
import { decodePage } from '../site/decode.js';
import { type Content, type Failure, isFailure, isMissing, isUncertain, type Page } from '../site/page.js';
import { readListing } from './sitemap-body.js';
import type { Listing } from './sitemap-listing.js';
import { type Bases, placerFor, placesOf, urlAt } from './sitemap-places.js';

export interface SitemapSite extends Bases {
  readUrl(url: URL): Promise<Page>;
}

export interface SitemapProblem {
  message: string;
  /** The site says that it has no such sitemap, so no page is hidden by it. */
  isMissing: boolean;
  /** Some of its entries were read. */
  isPartlyRead?: boolean;
}

export interface SitemapResult {
  /** Each path, with its query, and the sitemap that lists it. */
  paths: Map<string, string>;
  /** Sitemaps that were named but could not be read, or not to their end. */
  problems: SitemapProblem[];
  /** What was left out for having no usable location or for lying on another host, in words. */
  notices: string[];
  /** Entries on the site's host but outside its base path. */
  outside: URL[];
  sitemapsRead: number;
}

interface Sitemap extends Listing {
  url: URL;
}

interface Unread extends Failure {
  /** The server answered, with something else. */
  isNoSitemap?: boolean;
}

/** What the sitemaps have listed so far. */
interface Gathered {
  paths: SitemapResult['paths'];
  pending: Set<string>;
  outside: Map<string, URL>;
  /** Each of these two describes its entries, for an example. */
  elsewhere: Map<string, string>;
  unusable: string[];
}

/** Its query may hold a key. */
const nameOf = (url: URL): string => url.origin + url.pathname;

const problemOf = (failure: Failure): SitemapProblem => ({ message: failure.failure, isMissing: isMissing(failure) });

/** Reads the wanted sitemaps and those that they index. `true` stands for robots.txt's, or else /sitemap.xml. */
export async function readSitemaps(site: SitemapSite, wanted: (string | true)[]): Promise<SitemapResult> {
  const problems: SitemapProblem[] = [];
  const named = wanted.includes(true) ? await namedInRobots(site, problems) : undefined;
  const pending = new Set([...wanted.filter((entry) => entry !== true), ...(named ?? [])]);
  const guess = named?.length === 0 && !pending.has('/sitemap.xml') ? '/sitemap.xml' : undefined;
  if (guess) pending.add(guess);

  const gathered: Gathered = { paths: new Map(), pending, outside: new Map(), elsewhere: new Map(), unusable: [] };
  const read = new Set<string>();
  for (const href of pending) {
    if (pending.size > LIMITS.sitemaps) {
      problems.push(problemOf({ failure: `the site has more than the limit of ${LIMITS.sitemaps} sitemaps` }));
      break;
    }
    const sitemap = await readSitemap(site, href);
    if ('failure' in sitemap) {
      if (href !== guess || !(isMissing(sitemap) || sitemap.isNoSitemap)) problems.push(problemOf(sitemap));
    } else if (!read.has(sitemap.url.href)) {
      read.add(sitemap.url.href);
      gather(sitemap, site, gathered);
      if (sitemap.flaw) problems.push({ ...problemOf(flawOf(sitemap)), isPartlyRead: sitemap.entries.length > 0 });
    }
  }
  const { paths, outside } = gathered;
  return { paths, problems, notices: noticesOn(gathered), outside: [...outside.values()], sitemapsRead: read.size };
}

async function namedInRobots(site: SitemapSite, problems: SitemapProblem[]): Promise<string[]> {
  for (const url of placesOf('/robots.txt', site)) {
    const robots = await site.readUrl(url);
    if (isFailure(robots) && isUncertain(robots)) problems.push(problemOf(robots));
    if (isFailure(robots)) continue;
    const lines = decodePage(robots).matchAll(/^[ \t]*sitemap[ \t]*:[ \t]*([^\s#]+)/gim);
    const named = Array.from(lines, (match) => match[1]);
    if (named.length > 0) return named;
  }
  return [];
}

async function readSitemap(site: SitemapSite, href: string): Promise<Sitemap | Unread> {
  const failures: Unread[] = [];
  for (const url of placesOf(href, site)) {
    const page = await site.readUrl(url);
    const sitemap = isFailure(page) ? page : parseSitemap(page, url);
    // Any refusal leads on to the next place: a bucket answers 403 for what it does not have.
    if (!('failure' in sitemap) || isUncertain(sitemap)) return sitemap;
    failures.push(sitemap);
  }
  return failures.find((failure) => !isMissing(failure) && !failure.isNoSitemap) ?? failures[0];
}

function parseSitemap({ body }: Content, url: URL): Sitemap | Unread {
  try {
    const listing = readListing(body, url);
    return listing
      ? { ...listing, url }
      : { failure: `not a sitemap at ${nameOf(url)}`, status: 200, isNoSitemap: true };
  } catch (error) {
    if (!(error instanceof PageError)) throw error;
    return { failure: `${error.message} at ${nameOf(url)}` };
  }
}

function flawOf({ flaw, url, entries }: Sitemap): Failure {
  return { failure: `${flaw} at ${nameOf(url)}; ${plural(entries.length, 'entry', 'entries')} could be read` };
}

function gather({ url: from, entries }: Sitemap, site: SitemapSite, gathered: Gathered): void {
  const name = nameOf(from);
  const example = (location: string): string => `${clip(oneLine(withoutLogins(location)), 100)} in ${name}`;
  const locations: URL[] = [];
  const alternates: URL[] = [];
  for (const [index, entry] of entries.entries()) {
    const url = urlAt(entry.location, from);
    if (!url) gathered.unusable.push(example(entry.location ? `"${entry.location}"` : `entry ${index + 1}`));
    else if (entry.isSitemap) gathered.pending.add(url.href);
    else locations.push(url);
    for (const location of entry.alternates) {
      const alternate = urlAt(location, from);
      if (alternate) alternates.push(alternate);
      else gathered.unusable.push(example(`"${location}"`));
    }
  }
  const place = placerFor(locations, site);
  for (const placing of [...locations, ...alternates].map(place)) {
    if ('path' in placing) gathered.paths.set(placing.path, name);
    else if ('outside' in placing) gathered.outside.set(placing.outside.href, placing.outside);
    else gathered.elsewhere.set(placing.elsewhere.href, example(nameOf(placing.elsewhere)));
  }
}

function noticesOn({ unusable, elsewhere }: Gathered): string[] {
  const notice = (examples: string[], why: string, advice: string): string[] =>
    examples.length > 0
      ? [
          `Left out ${plural(examples.length, 'sitemap entry', 'sitemap entries')} ${why}, such as ${examples[0]}. ${advice}`,
        ]
      : [];
  return [
    ...notice(unusable, 'with no usable location', 'Mend the sitemap, or add such pages to paths.txt.'),
    ...notice([...elsewhere.values()], 'on other hosts', 'Another host needs a project of its own.'),
  ];
}
