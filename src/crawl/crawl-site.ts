import { SiteDiffError } from '../base/errors.js';
import { inLanes } from '../base/in-lanes.js';
import { pathKey } from '../base/paths.js';
import { formatCount } from '../base/text.js';
import { type Content, isFailure, isUncertain, type Page } from '../site/page.js';
import type { Site } from '../site/site.js';
import { FOLDER_URL, isTwin, pathOn, urlOf } from '../site/urls.js';
import { type LeftOut, LinkFilter, type LinkSettings } from './link-filter.js';
import type { LinkJob, Links } from './links.js';
import { adviseOn } from './query-advice.js';

export interface CrawlSettings extends LinkSettings {
  depth: number;
  sitemaps: (string | true)[];
  maxPaths: number;
}

export interface CrawlPlan {
  site: Site;
  settings: CrawlSettings;
  /** All paths of a side that is not crawled for them. */
  listed?: string[];
  /** Paths to start from besides the root, each with where it was found. */
  seeds: Map<string, string>;
  lanes: number;
  leftOut: LeftOut;
  read(path: string): Promise<Page>;
  findLinks(job: LinkJob): Promise<Links>;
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
  /** Each path with the hash of its page. */
  pages: Map<string, string>;
  broken: BrokenLink[];
  /** Paths that redirect off the site, each with where to. */
  offSite: Map<string, string>;
  /** The further paths that the deepest pages link to. */
  beyondDepth: string[];
  /** Where the root ends, if that is on a login form. */
  loginAtRoot?: string;
}

/** Finds a site's paths, a level at a time, so that a page's depth is the shortest way to it. */
export async function crawlSite(plan: CrawlPlan): Promise<SiteCrawl> {
  const { site, settings, listed, leftOut } = plan;
  const { base } = site.address;
  const result: SiteCrawl = { pages: new Map(), broken: [], offSite: new Map(), beyondDepth: [] };
  const filter = new LinkFilter(settings, site.address, leftOut);
  const [seenLinks, seenPaths] = [new Set<string>(), new Set<string>()];
  let next = new Map<string, string | undefined>();
  let done = 0;
  let total = 0;

  const add = (path: string, foundOn?: string): void => {
    const key = pathKey(path);
    if (!seenPaths.has(key)) next.set(path, foundOn);
    seenPaths.add(key);
  };
  const discover = (link: string, foundOn: string): void => {
    const path = seenLinks.has(link) ? undefined : filter.pathFor(link);
    seenLinks.add(link);
    if (path) add(path, foundOn);
  };
  const followLinks = async (path: string, { body, type, redirect }: Content): Promise<void> => {
    const home = site.address.kind === 'url' ? base : FOLDER_URL;
    const { paths, outside } = await plan.findLinks({ body, type, base: home, url: redirect ?? urlOf(home, path) });
    for (const link of paths) discover(link, path);
    for (const url of outside) leftOut.outsideBase.add(url);
  };

  if (!listed) add('/');
  for (const path of listed ?? []) add(path, base);
  for (const [link, foundOn] of plan.seeds) discover(link, foundOn);

  for (let depth = 0; depth <= settings.depth && next.size > 0; depth++) {
    const level = [...next];
    next = new Map();
    total += level.length;
    if (total > settings.maxPaths) throw tooManyPaths(base, settings, [...seenPaths]);
    await inLanes(level, plan.lanes, async ([path, foundOn]) => {
      const page = await plan.read(path);
      if (path === '/' && !listed && !isFailure(page)) result.loginAtRoot = await loginAt(page, base);
      if (!listed && page.redirect && leavesSite(page, base)) {
        result.offSite.set(path, page.redirect);
      } else if (isFailure(page)) {
        result.broken.push({ path, foundOn, message: page.failure, isUncertain: isUncertain(page) });
      } else {
        result.pages.set(path, page.hash);
        // An app's routes are no files.
        if (!listed || site.isRendered) await followLinks(path, page);
      }
      if (depth < settings.depth && total + next.size > settings.maxPaths)
        throw tooManyPaths(base, settings, [...seenPaths]);
      plan.onProgress(++done, total + (depth < settings.depth ? next.size : 0));
    });
  }
  result.beyondDepth = [...next.keys()];
  return result;
}

async function loginAt(root: Content, base: string): Promise<string | undefined> {
  const { endsOnLogin } = await import('../site/auth/authenticated-site.js');
  return endsOnLogin(root, base) ? (root.redirect?.split('?')[0] ?? base) : undefined;
}

function leavesSite(page: Page, base: string): boolean {
  const [target, site] = [new URL(page.redirect ?? base), new URL(base)];
  // A failure on this host is this site's, wherever its redirect led.
  return isFailure(page) ? !isTwin(target, site) : !pathOn(target, site);
}

/** Whether the settings let a crawl take a path. */
export function pathFilter(settings: LinkSettings, { address }: Site): (path: string) => boolean {
  const filter = new LinkFilter(settings, address);
  return (path) => filter.allows(path);
}

function tooManyPaths(base: string, { maxPaths }: CrawlSettings, paths: string[]): SiteDiffError {
  const [worst] = adviseOn(paths, []).multiplying;
  return new SiteDiffError(
    `${base} has more than the limit of ${formatCount(maxPaths)} paths. ` +
      (worst
        ? `The parameter "${worst}" multiplies them, so leave it out of a list in settings.follow_queries. `
        : '') +
      'Narrow the crawl with settings.exclude or settings.depth, or raise settings.max_paths.',
  );
}
