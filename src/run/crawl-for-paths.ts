import { SiteDiffError } from '../base/errors.js';
import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { otherSide, SIDES, type SideName } from '../base/sides.js';
import { listSome, plural } from '../base/text-helpers.js';
import type { Config } from '../config/load-config.js';
import { type BrokenLink, crawlSite, type SiteCrawl } from '../crawl/crawl-site.js';
import { listPathAliases, matchPathSpellings, withoutAliases } from '../crawl/equivalent-path-spellings.js';
import { readSitemaps, type SitemapResult } from '../crawl/fetch-sitemaps.js';
import { LeftOutLinks, LinkFilter } from '../crawl/link-filter.js';
import {
  type CoverageMessage,
  describeBrokenLinks,
  describeSideCoverage,
  describeSkippedLinks,
  explainEmptyCrawl,
} from '../crawl/warn-of-uncrawled-links.js';
import { isMissing, type Page } from '../site/page-and-failure-types.js';
import type { Site } from '../site/site-interface.js';
import type { ThreadPool } from '../work/thread-pool.js';
import type { Workspace } from './open-and-lock-project.js';
import { sortedUnion } from './read-and-write-path-lists.js';

export interface FoundPaths {
  paths: string[];
  broken: (BrokenLink & { side: SideName })[];
  /** No page, sitemap or side failed in a way that may have hidden more pages. */
  isComplete: boolean;
  /** A sitemap could not be read. */
  lacksSitemap: boolean;
  /** Sitemaps were asked for, and the sites seem to have none. */
  foundNoSitemap: boolean;
  /** Warnings about what the crawl left out, which the report repeats. */
  gaps: string[];
}

export interface SideToCrawl {
  side: SideName;
  read(path: string): Promise<Page>;
}

type CrawlContext = Pick<Workspace, 'config' | 'sites' | 'emit'>;

interface CrawledSide extends SideToCrawl {
  base: string;
  crawl: SiteCrawl;
  sitemap?: SitemapResult;
}

export function sidesToCrawl({ isOneSite }: Config): readonly SideName[] {
  return isOneSite ? ['before'] : SIDES;
}

/** Crawls the sides, and says what could not be reached. */
export async function findPaths(context: CrawlContext, sides: SideToCrawl[], pool: ThreadPool): Promise<FoundPaths> {
  const { config, sites, emit } = context;
  const leftOut = new LeftOutLinks();
  const results = await crawlSides(context, sides, pool, leftOut);
  const emptySideMessages = results
    .filter(({ crawl }) => crawl.pages.size === 0)
    .map(({ base, crawl }) => explainEmptyCrawl(base, crawl));
  if (emptySideMessages.length === results.length) throw new SiteDiffError(emptySideMessages.join('\n'));

  const broken = results.flatMap(({ side, crawl }) => crawl.broken.map((link) => ({ ...link, side })));
  // A page whose failure may be temporary stays listed, so that a diff reports it instead of passing without it.
  const uncertain = broken.filter((link) => link.isUncertain).map((link) => link.path);
  const paths = sortedUnion(...results.map(({ crawl }) => [...crawl.pages.keys()]), uncertain);

  const sitemaps = results.flatMap(({ sitemap }) => sitemap ?? []);
  const noneRead = sitemaps.length > 0 && sitemaps.every(({ sitemapsRead }) => sitemapsRead === 0);
  const lacksSitemap = sitemaps.some(({ problems }) => problems.some(({ isMissing }) => noneRead || !isMissing));
  for (const { outside } of sitemaps) for (const url of outside) leftOut.outsideBase.add(url.origin + url.pathname);

  const reached = results.filter(({ crawl }) => crawl.pages.size > 0);
  const bases = SIDES.map((side) => sites[side].address)
    .filter(({ kind }) => kind === 'url')
    .map(({ base }) => base);
  const gaps: CoverageMessage[] = [
    ...emptySideMessages.map((message) => ({ type: 'warning' as const, message })),
    ...reached.flatMap(({ base, crawl }) => describeSideCoverage(base, crawl, config.crawl)),
    ...describeSkippedLinks(leftOut, paths, bases, config.crawl),
    ...describeSitemapProblems(sitemaps, noneRead),
  ];
  for (const gap of [...reached.flatMap(({ base, crawl }) => describeBrokenLinks(base, crawl)), ...gaps]) emit(gap);
  return {
    paths,
    broken,
    lacksSitemap,
    foundNoSitemap: noneRead,
    isComplete: uncertain.length === 0 && emptySideMessages.length === 0 && !lacksSitemap,
    gaps: gaps.filter(({ type }) => type === 'warning').map(({ message }) => message),
  };
}

/**
 * Crawls servers in parallel, and folders afterwards, because a folder adopts the other side's spelling of each path.
 */
async function crawlSides(
  context: CrawlContext,
  sides: SideToCrawl[],
  pool: ThreadPool,
  leftOut: LeftOutLinks,
): Promise<CrawledSide[]> {
  const { config, sites, emit } = context;
  const progress = new Map<SideName, { done: number; total: number }>();
  const crawlSide = async ({ side, read }: SideToCrawl, listed?: string[]): Promise<CrawledSide> => {
    const sitemap = await readSiteSitemaps(sites[side], sites[otherSide(side)], config);
    const crawl = await crawlSite({
      site: sites[side],
      settings: config.crawl,
      listed,
      seeds: sitemap?.paths ?? new Map(),
      concurrency: config.pace.concurrency + pool.capacity,
      leftOut,
      read,
      findLinks: (job) => pool.run('links', job),
      onProgress(done, total) {
        progress.set(side, { done, total });
        const sum = (key: 'done' | 'total'): number =>
          [...progress.values()].reduce((subtotal, counts) => subtotal + counts[key], 0);
        pool.progress = { done: sum('done'), total: sum('total') };
        emit({ type: 'progress', task: 'Crawling', ...pool.progress });
      },
    });
    // A rendered folder is both listed and crawled, so one file may have been found under two paths.
    if (listed && sites[side].isRendered) dropAliases(crawl.pages);
    return { side, read, base: sites[side].address.base, crawl, sitemap };
  };

  const folders = sides.filter(({ side }) => sites[side].list);
  const settled = await Promise.allSettled(
    sides.filter((candidate) => !folders.includes(candidate)).map((candidate) => crawlSide(candidate)),
  );
  const results = settled.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
  for (const folder of folders)
    results.push(await crawlSide(folder, await listFolderPaths(context, folder.side, results[0], leftOut)));
  return results.sort((a, b) => SIDES.indexOf(a.side) - SIDES.indexOf(b.side));
}

/**
 * Lists one path for each file of a folder. If the other side is a server, its duplicate paths for one file, such as
 * `/a/` and `/a/index.html`, are reduced to one too.
 */
async function listFolderPaths(
  { config, sites, emit }: CrawlContext,
  side: SideName,
  other: CrawledSide | undefined,
  leftOut: LeftOutLinks,
): Promise<string[]> {
  const site = sites[side];
  const filter = new LinkFilter(config.crawl, site.address, leftOut);
  const files = site.list?.() ?? [];
  const filterAllowed = (paths: string[]): string[] =>
    paths.filter((path) => filter.toCrawlPath(path) && filter.allows(path));
  if (!other) return filterAllowed(files);

  const { pages, broken } = other.crawl;
  const isServer = sites[other.side].address.kind === 'url';
  if (isServer) dropAliases(pages);
  const known = [...pages.keys(), ...broken.filter(({ isUncertain }) => isUncertain).map(({ path }) => path)];
  const { shared, alone } = matchPathSpellings(files, known, (path) => site.fileAt?.(path));
  const folderFiles = new Set(files);
  const respelled = shared.filter((path) => !folderFiles.has(path));
  if (!isServer && !site.isRendered && respelled.length > 0) {
    const message = `Lined up ${plural(respelled.length, 'file')} that the two folders name in different ways: ${listSome(respelled.sort())}.`;
    emit({ type: 'notice', message });
  }
  const paths = filterAllowed(alone);
  // The server's crawl did not find these files, but the server may still have them, perhaps under another spelling.
  await forEachConcurrently(isServer && pages.size > 0 ? paths : [], config.pace.concurrency, async (path, index) => {
    const namesSameFile = (spelling: string): boolean =>
      site.fileAt?.(spelling) === site.fileAt?.(path) && filter.allows(spelling);
    for (const spelling of [path, ...listPathAliases(path).filter(namesSameFile)]) {
      if (isMissing(await other.read(spelling))) continue;
      paths[index] = spelling;
      return;
    }
  });
  return [...shared, ...paths];
}

function dropAliases(hashes: Map<string, string>): void {
  const kept = new Set(withoutAliases([...hashes.keys()], (path) => hashes.get(path)));
  for (const path of hashes.keys()) if (!kept.has(path)) hashes.delete(path);
}

function describeSitemapProblems(sitemaps: SitemapResult[], noneRead: boolean): CoverageMessage[] {
  const problems = sitemaps
    .flatMap(({ problems }) => problems)
    .map(({ message, isPartlyRead }) => `Sitemap ${isPartlyRead ? 'read only in part' : 'not read'}: ${message}`);
  if (noneRead && problems.length === 0)
    problems.push('No sitemap was found in robots.txt or at /sitemap.xml; only links were followed.');
  return [
    ...problems.map((message): CoverageMessage => ({ type: 'warning', message })),
    ...sitemaps.flatMap(({ notices }) => notices.map((message): CoverageMessage => ({ type: 'notice', message }))),
  ];
}

function readSiteSitemaps(site: Site, other: Site, { crawl }: Config): Promise<SitemapResult> | undefined {
  const readUrl = site.readUrl?.bind(site);
  const otherBase = other.address.kind === 'url' ? other.address.base : undefined;
  return readUrl && crawl.sitemaps.length > 0
    ? readSitemaps({ base: site.address.base, otherBase, readUrl }, crawl.sitemaps)
    : undefined;
}
