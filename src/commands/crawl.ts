import { bothSides, SIDES, type SideName } from '../base/sides.js';
import { plural } from '../base/text-helpers.js';
import { loadConfig } from '../config/load-config.js';
import { checkJourneys } from '../config/read-journeys.js';
import { findAppShellWarnings } from '../run/app-shell-warning.js';
import { findPaths, sidesToCrawl } from '../run/crawl-for-paths.js';
import { PageFetcher, withJournal } from '../run/fetch-and-store-pages.js';
import { storeJourneys } from '../run/journeys/store-journeys.js';
import { probeUnreached, refuseBlockPage } from '../run/keep-block-pages-out-of-baseline.js';
import { keepAddedPaths, loadCrawledPaths, saveCrawledPaths } from '../run/keep-hand-added-paths.js';
import { type Workspace, withWorkspace } from '../run/open-and-lock-project.js';
import { readProjectPaths, sortedUnion, writePaths } from '../run/read-and-write-path-lists.js';
import { ThreadPool } from '../work/thread-pool.js';
import {
  type CompareOptions,
  type CrawlingOptions,
  createFlagLayer,
  createHostLayer,
  type HostOptions,
  type ProjectOptions,
  resolveCommonOptions,
  toCompareConfig,
  toCrawlSettings,
} from './shared-options.js';

export interface CrawlOptions extends ProjectOptions, HostOptions, CrawlingOptions, CompareOptions {
  /** Go on where an interrupted crawl stopped. */
  resume?: boolean;
}

export interface CrawlResult {
  paths: string[];
  pathsFile: string;
  brokenLinks: { side: SideName; path: string; foundOn?: string; message: string }[];
  /**
   * False if pages may have been missed: a server failed, a sitemap could not be read, or the site showed a block page.
   */
  isComplete: boolean;
}

/**
 * Finds both sides' paths, stores their pages and writes `paths.txt`.
 *
 * @example
 * const { paths } = await crawl({ directory: 'sitediff' });
 */
export async function crawl(options: CrawlOptions = {}): Promise<CrawlResult> {
  const { directory, emit } = resolveCommonOptions(options);
  const flags = [
    createFlagLayer({ ...toCompareConfig(options), settings: toCrawlSettings(options) }),
    createHostLayer(options),
  ];
  const config = loadConfig({ directory, config: options.config, flags, emit });
  checkJourneys(config);
  return withWorkspace({ directory, config, emit, renews: true }, (workspace) =>
    withJournal(workspace, 'crawl', options.resume ?? false, async (journal) => {
      const sides = sidesToCrawl(config).map((side) => {
        const fetcher = new PageFetcher(workspace, side, journal);
        return { side, fetcher, records: fetcher.records, read: (path: string) => fetcher.read(path) };
      });
      const pool = new ThreadPool();
      const found = await findPaths(workspace, sides, pool).finally(() => pool.close());

      const earlier = readProjectPaths({ directory, config: { ...config, paths: undefined } }) ?? [];
      const crawled = loadCrawledPaths(workspace);
      const baseline = sides[0].records;
      const isBlocked = refuseBlockPage(
        workspace,
        journal,
        baseline,
        await probeUnreached(workspace, 'before', baseline),
      );
      const hasAllPaths = found.isComplete && !isBlocked;
      // The links of a failed page are unknown, so after a failure every path from an earlier crawl is kept.
      const canDropPaths = hasAllPaths && !found.foundNoSitemap;
      const kept = canDropPaths
        ? await keepAddedPaths(workspace, sides, { earlier, crawled, found: found.paths })
        : earlier;
      const incompletePages = (await Promise.all(sides.map(({ fetcher }) => fetcher.completeAll()))).flat();
      if (incompletePages.length > 0) {
        const [{ path, message }] = incompletePages;
        emit({
          type: 'warning',
          message: `Not stored: ${plural(incompletePages.length, 'page')}, such as ${path} (${message}).`,
        });
      }
      const hasJourneys = isBlocked || (await storeCrawledJourneys(workspace, journal.startedAt));
      const isComplete = hasAllPaths && incompletePages.length === 0 && hasJourneys;
      for (const [index, side] of SIDES.entries()) {
        const { records } = sides[index] ?? sides[0];
        const { base } = config.sites[side].address;
        const take = { at: journal.startedAt, from: base, for: base };
        if (!(isBlocked && records === baseline)) workspace.snapshot.offer(side, records, take);
      }
      await workspace.commit();
      for (const message of findAppShellWarnings([...baseline.values()], config.comparison, workspace.snapshot.bodies))
        emit({ type: 'warning', message });
      const paths = isBlocked ? keepKnownPaths(workspace, earlier) : sortedUnion(found.paths, kept);
      if (!isBlocked) saveCrawledPaths(workspace, canDropPaths ? found.paths : [...found.paths, ...crawled]);
      const brokenLinks = found.broken.map(({ side, path, foundOn, message }) => ({ side, path, foundOn, message }));
      return { paths, pathsFile: writePaths(directory, paths), brokenLinks, isComplete };
    }),
  );
}

/** Walks the journeys on each site, and says whether all could be stored. */
async function storeCrawledJourneys(workspace: Workspace, at: string): Promise<boolean> {
  const { config, emit } = workspace;
  const sides = sidesToCrawl(config);
  let isComplete = true;
  for (const side of sides) {
    const { base } = config.sites[side].address;
    const take = { at, from: base, for: base };
    const { failures } = await storeJourneys(
      workspace,
      side,
      sides.length > 1 ? { [side]: take } : bothSides(() => take),
    );
    for (const { message } of failures) emit({ type: 'warning', message: `Not stored from ${base}: ${message}` });
    isComplete &&= failures.length === 0;
  }
  return isComplete;
}

/**
 * The paths to keep when the site showed a block page. That page's links are not the site's, and a list with only the
 * root would let the next diff pass.
 */
function keepKnownPaths({ snapshot }: Workspace, earlier: string[]): string[] {
  return sortedUnion(earlier.length > 0 ? earlier : snapshot.allPaths('before'));
}
