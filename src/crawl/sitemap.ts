import { isTag } from 'domhandler';
import { causeOf, PageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { childrenOf, textOf } from '../html/nodes.js';
import { parse } from '../html/parse.js';
import { decodePage } from '../site/decode.js';
import { type Content, type Failure, isFailure, isMissing, isUncertain, type Page } from '../site/page.js';
import { decompress } from '../site/request.js';
import { isTwin, pathOn, pathOnEither, urlOf } from '../site/urls.js';

export interface SitemapSite {
  base: string;
  /** The other side, whose host a staging sitemap often names. */
  otherBase?: string;
  readUrl(url: URL): Promise<Page>;
}

export interface SitemapProblem {
  message: string;
  /** The site says that it has no such sitemap, so no page is hidden by it. */
  isMissing: boolean;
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

/** Reads the wanted sitemaps and those that they index. `true` stands for robots.txt's, or else /sitemap.xml. */
export async function readSitemaps(site: SitemapSite, wanted: (string | true)[]): Promise<SitemapResult> {
  const result: SitemapResult = { paths: new Map(), problems: [], notices: [], outside: [], sitemapsRead: 0 };
  const pending = new Set(wanted.filter((entry) => entry !== true));
  const named = wanted.includes(true) ? await namedInRobots(site, result.problems) : undefined;
  for (const href of named ?? []) pending.add(href);
  const guess = named?.length === 0 && !pending.has('/sitemap.xml') ? '/sitemap.xml' : undefined;
  if (guess) pending.add(guess);

  for (const href of pending) {
    if (pending.size > LIMITS.sitemaps) {
      result.problems.push(problemOf({ failure: `the site has more than the limit of ${LIMITS.sitemaps} sitemaps` }));
      break;
    }
    const sitemap = await readSitemap(site, href);
    if ('failure' in sitemap) {
      if (href !== guess || !(isMissing(sitemap) || sitemap.status === 200)) result.problems.push(problemOf(sitemap));
      continue;
    }
    result.sitemapsRead++;
    if (sitemap.isIndex) for (const url of sitemap.urls) pending.add(url.href);
    else for (const path of toPaths(sitemap.urls, site, result.outside)) result.paths.set(path, sitemap.name);
  }
  return result;
}

function problemOf(failure: Failure): SitemapProblem {
  return { message: failure.failure, isMissing: isMissing(failure) };
}

async function namedInRobots(site: SitemapSite, problems: SitemapProblem[]): Promise<string[]> {
  for (const url of placesOf('/robots.txt', site)) {
    const robots = await site.readUrl(url);
    if (isFailure(robots) && isUncertain(robots)) problems.push(problemOf(robots));
    if (isFailure(robots)) continue;
    return Array.from(decodePage(robots).matchAll(/^\s*sitemap\s*:\s*(\S+)/gim), (match) => match[1]);
  }
  return [];
}

/** Where to look for a sitemap. One on another host is first looked for on this site, whose own copy it should be. */
function placesOf(href: string, { base, otherBase }: SitemapSite): URL[] {
  const site = new URL(base);
  let places: string[];
  if (/^https?:\/\//i.test(href) && URL.canParse(href)) {
    const url = new URL(href);
    const path = pathOnEither(url, otherBase ? [base, otherBase] : [base]);
    places = [(path ? urlOf(base, path) : site.origin + url.pathname) + url.search];
    if (!isTwin(url, site)) places.push(url.href);
  } else {
    const path = href.startsWith('/') ? href : `/${href}`;
    places = [urlOf(base, path), site.origin + path];
  }
  return [...new Set(places)].map((place) => new URL(place));
}

interface Sitemap {
  name: string;
  isIndex: boolean;
  urls: URL[];
}

async function readSitemap(site: SitemapSite, href: string): Promise<Sitemap | Failure> {
  const failures: Failure[] = [];
  for (const url of placesOf(href, site)) {
    const page = await site.readUrl(url);
    const sitemap = isFailure(page) ? page : parseSitemap(page, url);
    if (!('failure' in sitemap)) return sitemap;
    failures.push(sitemap);
    if (!isMissing(sitemap) && sitemap.status !== 200) break;
  }
  return failures[0];
}

function parseSitemap(page: Content, url: URL): Sitemap | Failure {
  const name = url.origin + url.pathname;
  try {
    const isGzip = page.body[0] === 0x1f && page.body[1] === 0x8b;
    const text = decodePage({ body: decompress(page.body, isGzip ? 'gzip' : ''), type: 'application/xml' }).trim();
    const toUrls = (hrefs: string[]): URL[] =>
      hrefs.filter((href) => href.trim() && URL.canParse(href, url.href)).map((href) => new URL(href, url));
    if (/^https?:\/\//i.test(text)) return { name, isIndex: false, urls: toUrls(text.split(/[\r\n]+/)) };

    const root = parse(text, 'xml').children.find(isTag);
    if (!root || !/(?:^|:)(?:urlset|sitemapindex)$/.test(root.name)) throw new PageError('not a sitemap');
    // Only an entry's own `loc`: those of its images and videos lie a level deeper.
    const locations = root.children.flatMap(childrenOf).filter((node) => isTag(node) && /(?:^|:)loc$/.test(node.name));
    return { name, isIndex: root.name.endsWith('index'), urls: toUrls(locations.map(textOf)) };
  } catch (error) {
    return { failure: `${causeOf(error)} at ${name}`, status: 200 };
  }
}

function toPaths(urls: URL[], { base, otherBase }: SitemapSite, outside: URL[]): string[] {
  const site = new URL(base);
  const bases = otherBase ? [base, otherBase] : [base];
  const namesNeitherSide = !urls.some((url) => bases.some((known) => isTwin(url, new URL(known))));
  return urls.flatMap((url) => {
    // Then the host that it does name is this site's public one.
    const isPublicHost = namesNeitherSide && isTwin(url, urls[0]);
    const path = isPublicHost ? pathOn(new URL(site.origin + url.pathname), site) : pathOnEither(url, bases);
    if (!path && isTwin(url, site)) outside.push(url);
    return path ? [path + url.search] : [];
  });
}
