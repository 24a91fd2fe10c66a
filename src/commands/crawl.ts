import { SiteDiffError } from '../base/errors.js';
import { SIDES, type SideName } from '../base/sides.js';
import { loadConfig } from '../config/config.js';
import { Fetcher, withJournal } from '../run/fetcher.js';
import { findPaths, listedPaths, sidesToCrawl, sortedUnion, writePaths } from '../run/find-paths.js';
import { type Workspace, withWorkspace } from '../run/workspace.js';
import { Pool } from '../work/pool.js';
import { basics, flagLayer, type ProjectOptions } from './options.js';

export interface CrawlOptions extends ProjectOptions {
  /** Also read sitemaps: those that robots.txt names, or these URLs. */
  sitemap?: boolean | string | string[];
  /** Go on where an interrupted crawl stopped. */
  resume?: boolean;
}

export interface CrawlResult {
  paths: string[];
  pathsFile: string;
  brokenLinks: { side: SideName; path: string; foundOn?: string; message: string }[];
  /** False if a server failed or a sitemap could not be read, so that pages may have been missed. */
  isComplete: boolean;
}

/**
 * Finds both sides' paths, stores their pages and writes `paths.txt`.
 *
 * @example
 * const { paths } = await crawl({ directory: 'sitediff' });
 */
export async function crawl(options: CrawlOptions = {}): Promise<CrawlResult> {
  const { directory, emit } = basics(options);
  const flags = [flagLayer({ settings: { sitemap: options.sitemap } })];
  const config = loadConfig({ directory, config: options.config, flags, emit });
  return withWorkspace({ directory, config, emit, renews: true }, (workspace) =>
    withJournal(workspace, 'crawl', options.resume ?? false, async (journal) => {
      const sides = sidesToCrawl(config).map((side) => {
        const fetcher = new Fetcher(workspace, side, journal);
        return { side, records: fetcher.records, read: (path: string) => fetcher.read(path) };
      });
      const pool = new Pool();
      const found = await findPaths(workspace, sides, pool).finally(() => pool.close());

      const [walled] = SIDES.map((side, index) => {
        const { base } = config.sites[side].address;
        const take = { at: journal.startedAt, from: base, for: base };
        return workspace.snapshot.offer(side, (sides[index] ?? sides[0]).records, take);
      });
      await workspace.commit();
      if (walled) emit({ type: 'warning', message: `Not stored: ${walled}` });
      const isComplete = found.isComplete && !walled;
      // What a failed page links to is unknown, so paths that an earlier crawl found are not dropped.
      const paths =
        isComplete && !found.foundNoSitemap ? found.paths : sortedUnion(found.paths, earlierPaths(workspace));
      const brokenLinks = found.broken.map(({ side, path, foundOn, message }) => ({ side, path, foundOn, message }));
      return { paths, pathsFile: writePaths(directory, paths), brokenLinks, isComplete };
    }),
  );
}

function earlierPaths({ directory, config, emit }: Workspace): string[] {
  try {
    return listedPaths({}, directory, { ...config, paths: undefined }, emit) ?? [];
  } catch (error) {
    if (error instanceof SiteDiffError) return [];
    throw error;
  }
}
