import { PageError } from '../base/errors.js';
import { LIMITS } from '../base/input-limits.js';
import { clip, listSome, oneLine, plural, withoutCredentials } from '../base/text-helpers.js';

import {
  type Content,
  type Failure,
  isFailure,
  isMissing,
  isUncertain,
  type Page,
} from '../site/page-and-failure-types.js';
import { listSitemapUrls, parseRobotsTxt } from './parse-robots-txt.js';
import { readListing } from './parse-sitemap.js';
import {
  createUrlMapper,
  listCandidateUrls,
  resolveSitemapLocation,
  type SideBaseUrls,
} from './resolve-sitemap-urls.js';
import type { SitemapListing } from './sitemap-types-and-damage-messages.js';

export interface SitemapSite extends SideBaseUrls {
  readUrl(url: URL): Promise<Page>;
}

export interface SitemapProblem {
  message: string;
  /** The sitemap does not exist (404 or 410) or has no URL, so no page was missed through it. */
  isMissing: boolean;
  /** Some of the sitemap's entries were read. */
  isPartlyRead?: boolean;
}

export interface SitemapResult {
  /** Each path, with its query, and the sitemap that lists it. */
  paths: Map<string, string>;
  /** Sitemaps that were named but could not be read, or not to their end. */
  problems: SitemapProblem[];
  /** Messages about entries that were left out for having no usable location or for being on another host. */
  notices: string[];
  /** Entries on the site's host but outside its base path. */
  outside: URL[];
  sitemapsRead: number;
}

interface Sitemap extends SitemapListing {
  url: URL;
}

interface SitemapFailure extends Failure {
  /** The server responded with something that is not a sitemap. */
  isNoSitemap?: boolean;
}

/** What the sitemaps have listed so far. */
interface CollectedEntries {
  paths: SitemapResult['paths'];
  pending: Set<string>;
  outside: Map<string, URL>;
  /** `elsewhere` and `unusable` hold a description of each entry, to show as an example. */
  elsewhere: Map<string, string>;
  unusable: string[];
}

/** A sitemap's URL for messages, without the query, which may hold an access key. */
const toDisplayUrl = (url: URL): string => url.origin + url.pathname;

const toProblem = (failure: Failure): SitemapProblem => ({ message: failure.failure, isMissing: isMissing(failure) });

/**
 * Reads the wanted sitemaps and those that they index. `true` stands for the sitemaps in robots.txt, or else
 * /sitemap.xml.
 */
export async function readSitemaps(site: SitemapSite, wanted: (string | true)[]): Promise<SitemapResult> {
  const problems: SitemapProblem[] = [];
  const named = wanted.includes(true) ? await readRobotsSitemaps(site, problems) : undefined;
  const pending = new Set([...wanted.filter((entry) => entry !== true), ...(named ?? [])]);
  const guessedPath = named?.length === 0 && !pending.has('/sitemap.xml') ? '/sitemap.xml' : undefined;
  if (guessedPath) pending.add(guessedPath);

  const collected: CollectedEntries = {
    paths: new Map(),
    pending,
    outside: new Map(),
    elsewhere: new Map(),
    unusable: [],
  };
  const readUrls = new Set<string>();
  for (const href of pending) {
    if (pending.size > LIMITS.sitemaps) {
      problems.push(toProblem({ failure: `the site has more than the limit of ${LIMITS.sitemaps} sitemaps` }));
      break;
    }
    const sitemap = await readSitemap(site, href);
    if ('failure' in sitemap) {
      if (href !== guessedPath || !(isMissing(sitemap) || sitemap.isNoSitemap)) problems.push(toProblem(sitemap));
    } else if (!readUrls.has(sitemap.url.href)) {
      readUrls.add(sitemap.url.href);
      collectEntries(sitemap, site, collected);
      problems.push(...describeUnnamedSitemaps(sitemap));
      if (sitemap.damage)
        problems.push({ ...toProblem(describeDamage(sitemap)), isPartlyRead: sitemap.entries.length > 0 });
    }
  }
  const { paths, outside } = collected;
  return {
    paths,
    problems,
    notices: describeSkippedEntries(collected),
    outside: [...outside.values()],
    sitemapsRead: readUrls.size,
  };
}

async function readRobotsSitemaps(site: SitemapSite, problems: SitemapProblem[]): Promise<string[]> {
  for (const url of listCandidateUrls('/robots.txt', site)) {
    const robots = await site.readUrl(url);
    if (isFailure(robots) && isUncertain(robots)) problems.push(toProblem(robots));
    if (isFailure(robots)) continue;
    const named = listSitemapUrls(parseRobotsTxt(robots.body));
    if (named.length > 0) return named;
  }
  return [];
}

async function readSitemap(site: SitemapSite, href: string): Promise<Sitemap | SitemapFailure> {
  const failures: SitemapFailure[] = [];
  for (const url of listCandidateUrls(href, site)) {
    const page = await site.readUrl(url);
    const sitemap = isFailure(page) ? page : parseSitemap(page, url);
    // Any definite failure moves on to the next URL, as a storage bucket responds with 403 for a file that it lacks.
    if (!('failure' in sitemap) || isUncertain(sitemap)) return sitemap;
    failures.push(sitemap);
  }
  return failures.find((failure) => !isMissing(failure) && !failure.isNoSitemap) ?? failures[0];
}

function parseSitemap({ body }: Content, url: URL): Sitemap | SitemapFailure {
  try {
    const listing = readListing(body, url);
    return listing
      ? { ...listing, url }
      : { failure: `not a sitemap at ${toDisplayUrl(url)}`, status: 200, isNoSitemap: true };
  } catch (error) {
    if (!(error instanceof PageError)) throw error;
    return { failure: `${error.message} at ${toDisplayUrl(url)}` };
  }
}

function describeDamage({ damage, url, entries }: Sitemap): Failure {
  return { failure: `${damage} at ${toDisplayUrl(url)}; ${plural(entries.length, 'entry', 'entries')} could be read` };
}

/** Such an entry of an index may stand for many pages, so it gets a warning, which the report repeats. */
function describeUnnamedSitemaps({ url, entries }: Sitemap): SitemapProblem[] {
  const numbers = entries.flatMap(({ isSitemap, location }, index) =>
    isSitemap && !resolveSitemapLocation(location, url) ? [`entry ${index + 1}`] : [],
  );
  if (numbers.length === 0) return [];
  const message = `the index ${toDisplayUrl(url)} has no usable location (<loc>) in ${listSome(numbers)}; any sitemap meant there was left out`;
  return [{ message, isMissing: true, isPartlyRead: true }];
}

function collectEntries({ url: sitemapUrl, entries }: Sitemap, site: SitemapSite, collected: CollectedEntries): void {
  const name = toDisplayUrl(sitemapUrl);
  const example = (location: string): string => `${clip(oneLine(withoutCredentials(location)), 100)} in ${name}`;
  const locations: URL[] = [];
  const alternates: URL[] = [];
  for (const [index, entry] of entries.entries()) {
    const url = resolveSitemapLocation(entry.location, sitemapUrl);
    if (url && entry.isSitemap) collected.pending.add(url.href);
    else if (url) locations.push(url);
    else if (!entry.isSitemap)
      collected.unusable.push(example(entry.location ? `"${entry.location}"` : `entry ${index + 1}`));
    for (const location of entry.alternates) {
      const alternate = resolveSitemapLocation(location, sitemapUrl);
      if (alternate) alternates.push(alternate);
      else collected.unusable.push(example(`"${location}"`));
    }
  }
  const mapUrl = createUrlMapper(locations, site);
  for (const mapped of [...locations, ...alternates].map(mapUrl)) {
    if ('path' in mapped) collected.paths.set(mapped.path, name);
    else if ('outside' in mapped) collected.outside.set(mapped.outside.href, mapped.outside);
    else collected.elsewhere.set(mapped.elsewhere.href, example(toDisplayUrl(mapped.elsewhere)));
  }
}

function describeSkippedEntries({ unusable, elsewhere }: CollectedEntries): string[] {
  const notice = (examples: string[], reason: string, advice: string): string[] =>
    examples.length > 0
      ? [
          `Left out ${plural(examples.length, 'sitemap entry', 'sitemap entries')} ${reason}, such as ${examples[0]}. ${advice}`,
        ]
      : [];
  return [
    ...notice(unusable, 'with no usable location', 'Mend the sitemap, or add such pages to paths.txt.'),
    ...notice([...elsewhere.values()], 'on other hosts', 'Another host needs a project of its own.'),
  ];
}
