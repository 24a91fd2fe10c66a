import { SiteDiffError } from '../base/errors.js';
import { inLanes } from '../base/in-lanes.js';
import { pathKey, withoutLastSlash } from '../base/paths.js';
import { formatCount } from '../base/text.js';
import type { Pattern } from '../sanitize/rules.js';
import { matchesPath } from '../sanitize/scope.js';
import { type Content, isFailure, isUncertain, type Page } from '../site/page.js';
import type { Site } from '../site/site.js';
import { isTwin, pathOn, urlOf } from '../site/urls.js';
import type { LinkJob } from './links.js';

export interface CrawlSettings {
  depth: number;
  include: Pattern[];
  exclude: Pattern[];
  sitemaps: (string | true)[];
  followQueries: boolean;
  maxPaths: number;
}

export interface CrawlPlan {
  site: Site;
  settings: CrawlSettings;
  /** Paths to start from besides the root, each with where it was found. */
  seeds: Map<string, string>;
  lanes: number;
  read(path: string): Promise<Page>;
  findLinks(job: LinkJob): Promise<string[]>;
  onProgress(done: number, total: number): void;
}

export interface BrokenLink {
  path: string;
  /** The page or sitemap that holds the link; none for the root. */
  foundOn?: string;
  message: string;
  /** The page may well exist: the server failed, or asked for patience. */
  isUncertain: boolean;
}

export interface SiteCrawl {
  pages: string[];
  broken: BrokenLink[];
  /** Paths that redirect off the site, each with where to. */
  offSite: Map<string, string>;
  /** How many more paths the deepest pages link to. */
  beyondDepth: number;
}

/** Finds a site's paths, a level at a time, so that a page's depth is the shortest way to it. */
export async function crawlSite(plan: CrawlPlan): Promise<SiteCrawl> {
  const { site, settings } = plan;
  const { base } = site.address;
  const result: SiteCrawl = { pages: [], broken: [], offSite: new Map(), beyondDepth: 0 };
  const isWanted = pathFilter(settings, site);
  const seen = new Set<string>();
  let next = new Map<string, string | undefined>();
  let done = 0;
  let total = 0;

  const discover = (path: string, foundOn?: string): void => {
    const key = pathKey(path);
    if (seen.has(key)) return;
    seen.add(key);
    if (foundOn === undefined || isWanted(path)) next.set(path, foundOn);
  };

  const listed = site.list?.();
  if (!listed) discover('/');
  for (const path of listed ?? []) discover(path, base);
  for (const [path, foundOn] of plan.seeds) discover(settings.followQueries ? path : path.split('?')[0], foundOn);

  for (let depth = 0; depth <= settings.depth && next.size > 0; depth++) {
    const level = [...next];
    next = new Map();
    total += level.length;
    if (total > settings.maxPaths) throw tooManyPaths(base, settings);
    await inLanes(level, plan.lanes, async ([path, foundOn]) => {
      const page = await plan.read(path);
      if (!listed && page.redirect && leavesSite(page, base)) {
        result.offSite.set(path, page.redirect);
      } else if (isFailure(page)) {
        result.broken.push({ path, foundOn, message: page.failure, isUncertain: isUncertain(page) });
      } else {
        result.pages.push(path);
        if (!listed) for (const link of await plan.findLinks(linkJob(page, path, plan))) discover(link, path);
      }
      if (depth < settings.depth && total + next.size > settings.maxPaths) throw tooManyPaths(base, settings);
      plan.onProgress(++done, total + (depth < settings.depth ? next.size : 0));
    });
  }
  result.beyondDepth = next.size;
  return result;
}

function linkJob({ body, type, redirect }: Content, path: string, { site, settings }: CrawlPlan): LinkJob {
  const { base } = site.address;
  return { body, type, base, url: redirect ?? urlOf(base, path), followQueries: settings.followQueries };
}

function leavesSite(page: Page, base: string): boolean {
  const [target, site] = [new URL(page.redirect ?? base), new URL(base)];
  // A failure on this host is this site's, wherever its redirect led.
  return isFailure(page) ? !isTwin(target, site) : !pathOn(target, site);
}

/** `include` alone limits the crawl; beside `exclude` it overrides that. Patterns may spell out the base path. */
export function pathFilter({ include, exclude }: CrawlSettings, { address }: Site): (path: string) => boolean {
  const folder = address.kind === 'url' ? withoutLastSlash(new URL(address.base).pathname) : '';
  const matches = (patterns: Pattern[], path: string): boolean =>
    patterns.some((pattern) => matchesPath(pattern, path) || (folder !== '' && matchesPath(pattern, folder + path)));
  if (exclude.length > 0) return (path) => !matches(exclude, path) || matches(include, path);
  return (path) => include.length === 0 || matches(include, path);
}

function tooManyPaths(base: string, { maxPaths }: CrawlSettings): SiteDiffError {
  return new SiteDiffError(
    `${base} has more than the limit of ${formatCount(maxPaths)} paths. ` +
      'Narrow the crawl with settings.exclude or settings.depth, or raise settings.max_paths.',
  );
}
