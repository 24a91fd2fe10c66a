import { SiteDiffError } from '../base/errors.js';
import { type Pair, SIDES } from '../base/sides.js';
import { createAliasTest } from '../crawl/equivalent-path-spellings.js';
import { LinkFilter } from '../crawl/link-filter.js';
import type { ThreadPool } from '../work/thread-pool.js';
import { findPaths, sidesToCrawl } from './crawl-for-paths.js';
import { saveCrawledPaths } from './keep-hand-added-paths.js';
import type { Workspace } from './open-and-lock-project.js';
import { sortedUnion, writePaths } from './read-and-write-path-lists.js';
import type { SideReader } from './read-stored-or-live-pages.js';

export interface PathsToCompare {
  paths: string[];
  /** Warnings about what the crawl left out. */
  gaps: string[];
}

/**
 * Crawls for the paths that a diff compares. Unlike the `crawl` command, this replaces no stored page, and adds the
 * baseline's paths and the `listed` ones, so that a removed page is noticed. If options changed the crawl's settings
 * (`isReshaped`), `paths.txt` is left alone.
 */
export async function crawlBeforeDiff(
  workspace: Workspace,
  readers: Pair<SideReader>,
  pool: ThreadPool,
  { listed = [], isReshaped }: { listed?: string[]; isReshaped: boolean },
): Promise<PathsToCompare> {
  const { directory, config, snapshot } = workspace;
  const sides = sidesToCrawl(config).map((side) => ({
    side,
    read: (path: string) => readers[side].fetcher.read(path),
  }));
  const found = await findPaths(workspace, sides, pool);
  if (found.lacksSitemap)
    throw new SiteDiffError('A sitemap could not be read, so pages may be missing. Nothing was compared.');

  const stored = readers.before.usesStored && !readers.before.otherSite ? snapshot.paths('before') : [];
  const filter = new LinkFilter(config.crawl, config.sites.after.address);
  const hasFolder = SIDES.some((side) => config.sites[side].address.kind === 'folder');
  const isAlias = hasFolder && !config.isOneSite ? createAliasTest(found.paths) : () => false;
  const isKept = (path: string): boolean =>
    !isAlias(path) && (isReshaped ? filter.allows(path) : !filter.isStateChanging(path));
  const paths = sortedUnion(found.paths, [...stored, ...listed].filter(isKept));
  if (config.file && found.isComplete && !isReshaped) {
    writePaths(directory, paths);
    saveCrawledPaths(workspace, paths);
  }
  return { paths, gaps: found.gaps };
}
