import fs from 'node:fs';
import path from 'node:path';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { replaceFile } from '../base/files.js';
import { pathKey, uniquePaths } from '../base/paths.js';
import { otherSide, SIDES, type SideName } from '../base/sides.js';
import { byCodeUnits, listSome, plural } from '../base/text.js';
import type { Config } from '../config/config.js';
import { cleanPaths, readPathsFile } from '../config/path-list.js';
import { PATHS_FILE } from '../config/project-files.js';
import { type BrokenLink, crawlSite, type SiteCrawl } from '../crawl/crawl-site.js';
import { readSitemaps, type SitemapResult } from '../crawl/sitemap.js';
import type { Page } from '../site/page.js';
import type { Site } from '../site/site.js';
import type { Pool } from '../work/pool.js';
import type { Workspace } from './workspace.js';

const MOST_BROKEN_LINKS_SHOWN = 50;

export interface PathOptions {
  /** Only these paths. */
  paths?: string[];
  /** Only the paths in this file. */
  pathsFile?: string;
}

export function sidesToCrawl({ isOneSite }: Config): readonly SideName[] {
  return isOneSite ? ['before'] : SIDES;
}

export function namesPaths({ paths, pathsFile }: PathOptions): boolean {
  return paths !== undefined || pathsFile !== undefined;
}

/** The paths that the user or an earlier crawl listed; undefined if the sites must be crawled for them. */
export function listedPaths(
  options: PathOptions,
  directory: string,
  config: Config,
  emit: Listener,
): string[] | undefined {
  if (options.paths && options.pathsFile !== undefined)
    throw new SiteDiffError('Give --paths or --paths-file, not both.');
  if (options.paths) return cleanPaths(options.paths, '--paths', config);
  if (options.pathsFile !== undefined) return readPathsFile(options.pathsFile, config, emit);
  if (config.paths) return cleanPaths(config.paths, `${config.file}: paths`, config);
  const file = path.join(directory, PATHS_FILE);
  return config.file && fs.existsSync(file) ? readPathsFile(file, config, emit) : undefined;
}

/** The project's own list, whatever a run is asked for. One that cannot be read is as none. */
export function projectPaths({ directory, config }: Pick<Workspace, 'directory' | 'config'>): string[] | undefined {
  try {
    return listedPaths({}, directory, config, () => {});
  } catch (error) {
    if (error instanceof SiteDiffError) return undefined;
    throw error;
  }
}

/** How many pages the site has, if that is known, and whether `paths` are all of them. */
export function extentOf(
  options: PathOptions,
  paths: string[],
  workspace: Workspace,
): { sitePages?: number; isAll: boolean } {
  // A project with no list of its own is as large as the file that it is given.
  const known = namesPaths(options) ? (projectPaths(workspace) ?? (options.paths ? undefined : [])) : [];
  const sitePages = known && uniquePaths([...paths, ...known]).length;
  return { sitePages, isAll: sitePages === paths.length };
}

export function writePaths(directory: string, paths: string[]): string {
  const file = path.join(directory, PATHS_FILE);
  replaceFile(file, paths.map((line) => `${line}\n`).join(''));
  return file;
}

export function sortedUnion(...lists: string[][]): string[] {
  return uniquePaths(lists.flat().sort(byCodeUnits));
}

export interface FoundPaths {
  paths: string[];
  broken: (BrokenLink & { side: SideName })[];
  /** No page, sitemap or side failed in a way that may have hidden more pages. */
  isComplete: boolean;
  /** A sitemap could not be read. */
  lacksSitemap: boolean;
  /** Sitemaps were asked for, and the sites seem to have none. */
  foundNoSitemap: boolean;
}

export interface SideToCrawl {
  side: SideName;
  read(path: string): Promise<Page>;
}

type Scene = Pick<Workspace, 'config' | 'sites' | 'emit'>;

/** Crawls the sides at the same time, and says what could not be reached. */
export async function findPaths(scene: Scene, sides: SideToCrawl[], pool: Pool): Promise<FoundPaths> {
  const { config, sites, emit } = scene;
  const progress = sides.map(() => ({ done: 0, total: 0 }));
  const settled = await Promise.allSettled(
    sides.map(async ({ side, read }, index) => {
      const sitemap = await sitemapOf(sites[side], sites[otherSide(side)], config);
      const crawl = await crawlSite({
        site: sites[side],
        settings: config.crawl,
        seeds: sitemap?.paths ?? new Map(),
        lanes: config.pace.concurrency + pool.capacity,
        read,
        findLinks: (job) => pool.run('links', job),
        onProgress(done, total) {
          progress[index] = { done, total };
          const sum = (key: 'done' | 'total'): number => progress.reduce((all, one) => all + one[key], 0);
          pool.progress = { done: sum('done'), total: sum('total') };
          emit({ type: 'progress', task: 'Crawling', ...pool.progress });
        },
      });
      return { side, base: sites[side].address.base, crawl, sitemap };
    }),
  );
  const results = settled.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });

  const empty = results.filter(({ crawl }) => crawl.pages.length === 0).map(({ base, crawl }) => whyEmpty(base, crawl));
  if (empty.length === results.length) throw new SiteDiffError(empty.join('\n'));
  const warn = (message: string): void => emit({ type: 'warning', message });
  empty.forEach(warn);
  for (const { base, crawl } of results) if (crawl.pages.length > 0) reportGaps(base, crawl, config, emit);

  const sitemaps = results.flatMap(({ sitemap }) => sitemap ?? []);
  const problems = sitemaps.flatMap(({ problems }) => problems);
  const noneRead = sitemaps.length > 0 && sitemaps.every(({ sitemapsRead }) => sitemapsRead === 0);
  for (const { message } of problems) warn(`Sitemap not read: ${message}`);
  for (const message of sitemaps.flatMap(({ notices }) => notices)) emit({ type: 'notice', message });
  if (noneRead && problems.length === 0)
    warn('No sitemap was found in robots.txt or at /sitemap.xml; only links were followed.');
  const lacksSitemap = problems.some(({ isMissing }) => noneRead || !isMissing);

  const broken = results.flatMap(({ side, crawl }) => crawl.broken.map((link) => ({ ...link, side })));
  // A page that failed for now stays listed, so that a diff reports it and does not pass without it.
  const uncertain = broken.filter((link) => link.isUncertain).map((link) => link.path);
  const paths = sortedUnion(...results.map(({ crawl }) => crawl.pages), uncertain);
  return {
    paths,
    broken,
    lacksSitemap,
    foundNoSitemap: noneRead,
    isComplete: uncertain.length === 0 && empty.length === 0 && !lacksSitemap,
  };
}

function sitemapOf(site: Site, other: Site, { crawl }: Config): Promise<SitemapResult> | undefined {
  const readUrl = site.readUrl?.bind(site);
  const otherBase = other.address.kind === 'url' ? other.address.base : undefined;
  return readUrl && crawl.sitemaps.length > 0
    ? readSitemaps({ base: site.address.base, otherBase, readUrl }, crawl.sitemaps)
    : undefined;
}

function whyEmpty(base: string, { broken, offSite }: SiteCrawl): string {
  const target = offSite.get('/');
  const cause = target
    ? `it redirects off the site, to ${target}. If that is the site, use it as the URL.`
    : (broken.find((link) => link.path === '/') ?? broken[0])?.message;
  return `Found no pages at ${base}: ${cause ?? 'it holds no HTML file that the settings allow.'}`;
}

function reportGaps(
  base: string,
  { broken, offSite, beyondDepth }: SiteCrawl,
  { crawl }: Config,
  emit: Listener,
): void {
  const warn = (message: string): void => emit({ type: 'warning', message });
  const links = broken.toSorted((a, b) => byCodeUnits(pathKey(a.path), pathKey(b.path)));
  for (const { path, foundOn, message } of links.slice(0, MOST_BROKEN_LINKS_SHOWN)) {
    warn(foundOn ? `Broken link to ${path} on ${foundOn}: ${message}` : `Cannot read ${path}: ${message}`);
  }
  const unshown = links.length - MOST_BROKEN_LINKS_SHOWN;
  if (unshown > 0) warn(`${base} has ${plural(unshown, 'more broken link')}.`);
  if (offSite.size > 0) {
    emit({ type: 'notice', message: `Left out for redirecting off ${base}: ${listSome([...offSite.keys()].sort())}.` });
  }
  if (beyondDepth > 0) {
    warn(
      `Depth ${crawl.depth} left ${plural(beyondDepth, 'link')} on ${base} not followed. Raise settings.depth to go further.`,
    );
  }
}
