import { SiteDiffError } from '../base/errors.js';
import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { formatCount } from '../base/text-helpers.js';
import { pathKey, withoutQuery } from '../base/url-paths.js';
import { type Content, isFailure, isUncertain, type Page } from '../site/page-and-failure-types.js';
import type { Site } from '../site/site-interface.js';
import { buildPageUrl, FOLDER_URL, findPathOnSite, isSameSiteHost } from '../site/url-path-mapping.js';
import type { LinkJob, PageLinks } from './find-links.js';
import { type LeftOutLinks, LinkFilter, type LinkSettings } from './link-filter.js';
import { suggestQueryParameters } from './suggest-query-parameters.js';

export interface CrawlSettings extends LinkSettings {
  depth: number;
  sitemaps: (string | true)[];
  maxPaths: number;
}

export interface CrawlPlan {
  site: Site;
  settings: CrawlSettings;
  /** All paths of a side that can be listed without crawling, such as a folder. */
  listed?: string[];
  /** Paths to start from besides the root, each with where it was found. */
  seeds: Map<string, string>;
  concurrency: number;
  leftOut: LeftOutLinks;
  read(path: string): Promise<Page>;
  findLinks(job: LinkJob): Promise<PageLinks>;
  onProgress(done: number, total: number): void;
}

export interface BrokenLink {
  path: string;
  /** The page or sitemap that holds the link; none for the root. */
  foundOn?: string;
  message: string;
  /** The page may well exist: the request failed or timed out, or the server limits the rate or has an error. */
  isUncertain: boolean;
}

export interface SiteCrawl {
  /** Each path with the hash of its page. */
  pages: Map<string, string>;
  broken: BrokenLink[];
  /** Paths that redirect off the site, each with its target. */
  offSite: Map<string, string>;
  /** The paths that the deepest pages link to, which the depth limit left out. */
  beyondDepth: string[];
  /** The URL of the login form, if the root is one or redirects to one. */
  loginAtRoot?: string;
}

/** Finds a site's paths breadth-first, so that a page's depth is the fewest links that lead to it. */
export async function crawlSite(plan: CrawlPlan): Promise<SiteCrawl> {
  const { site, settings, listed, leftOut } = plan;
  const { base } = site.address;
  const result: SiteCrawl = { pages: new Map(), broken: [], offSite: new Map(), beyondDepth: [] };
  const filter = new LinkFilter(settings, site.address, leftOut);
  const [seenLinks, seenPaths] = [new Set<string>(), new Set<string>()];
  let nextLevel = new Map<string, string | undefined>();
  let done = 0;
  let total = 0;

  const enqueue = (path: string, foundOn?: string): void => {
    const key = pathKey(path);
    if (!seenPaths.has(key)) nextLevel.set(path, foundOn);
    seenPaths.add(key);
  };
  const discover = (link: string, foundOn: string): void => {
    const path = seenLinks.has(link) ? undefined : filter.toCrawlPath(link);
    seenLinks.add(link);
    if (path) enqueue(path, foundOn);
  };
  const followLinks = async (path: string, { body, type, redirect }: Content): Promise<void> => {
    const baseUrl = site.address.kind === 'url' ? base : FOLDER_URL;
    const { paths, outside } = await plan.findLinks({
      body,
      type,
      base: baseUrl,
      url: redirect ?? buildPageUrl(baseUrl, path),
    });
    for (const link of paths) discover(link, path);
    for (const url of outside) leftOut.outsideBase.add(url);
  };

  if (!listed) enqueue('/');
  for (const path of listed ?? []) enqueue(path, base);
  for (const [link, foundOn] of plan.seeds) discover(link, foundOn);

  for (let depth = 0; depth <= settings.depth && nextLevel.size > 0; depth++) {
    const level = [...nextLevel];
    nextLevel = new Map();
    total += level.length;
    if (total > settings.maxPaths) throw tooManyPathsError(base, settings, [...seenPaths]);
    await forEachConcurrently(level, plan.concurrency, async ([path, foundOn]) => {
      const page = await plan.read(path);
      if (path === '/' && !listed && !isFailure(page)) result.loginAtRoot = await findLoginAtRoot(page, base);

      if (path !== '/' && isFailure(page) && page.withheld === 'state-change') {
        leftOut.stateChanging.add(path);
      } else if (!listed && page.redirect && leavesSite(page, base)) {
        result.offSite.set(path, page.redirect);
      } else if (isFailure(page)) {
        result.broken.push({ path, foundOn, message: page.failure, isUncertain: isUncertain(page) });
      } else {
        result.pages.set(path, page.hash);
        // A rendered app has routes that are not files, so its links are followed even in a folder.
        if (!listed || site.isRendered) await followLinks(path, page);
      }
      if (depth < settings.depth && total + nextLevel.size > settings.maxPaths)
        throw tooManyPathsError(base, settings, [...seenPaths]);
      plan.onProgress(++done, total + (depth < settings.depth ? nextLevel.size : 0));
    });
  }
  result.beyondDepth = [...nextLevel.keys()];
  return result;
}

async function findLoginAtRoot(root: Content, base: string): Promise<string | undefined> {
  const { endsOnLogin } = await import('../site/auth/authenticated-site.js');
  if (!endsOnLogin(root, base)) return undefined;
  return root.redirect ? withoutQuery(root.redirect) : base;
}

function leavesSite(page: Page, base: string): boolean {
  const [target, site] = [new URL(page.redirect ?? base), new URL(base)];
  // A failure on the site's host is a broken link, even if the redirect led outside the base path.
  return isFailure(page) ? !isSameSiteHost(target, site) : !findPathOnSite(target, site);
}

/** Returns a test for whether the settings let a crawl visit a path. */
export function createPathFilter(settings: LinkSettings, { address }: Site): (path: string) => boolean {
  const filter = new LinkFilter(settings, address);
  return (path) => filter.allows(path);
}

function tooManyPathsError(base: string, { maxPaths }: CrawlSettings, paths: string[]): SiteDiffError {
  const [worstParameter] = suggestQueryParameters(paths, []).multiplying;
  return new SiteDiffError(
    `${base} has more than the limit of ${formatCount(maxPaths)} paths. ` +
      (worstParameter
        ? `The parameter "${worstParameter}" multiplies them, so leave it out of a list in settings.follow_queries. `
        : '') +
      'Narrow the crawl with settings.exclude or settings.depth, or raise settings.max_paths.',
  );
}
