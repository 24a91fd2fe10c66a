import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { loadConfig } from '../config/load-config.js';
import { checkJourneys } from '../config/read-journeys.js';
import { findPaths } from '../run/crawl-for-paths.js';
import { PageFetcher, withJournal } from '../run/fetch-and-store-pages.js';
import { type StoredJourneys, storeJourneys } from '../run/journeys/store-journeys.js';
import { probeUnreached, refuseBlockPage } from '../run/keep-block-pages-out-of-baseline.js';
import { saveCrawledPaths } from '../run/keep-hand-added-paths.js';
import { withWorkspace } from '../run/open-and-lock-project.js';
import { warnOfStateChangingPaths } from '../run/preflight-checks.js';
import {
  hasPathOptions,
  measureCoverage,
  type PathOptions,
  readListedPaths,
  writePaths,
} from '../run/read-and-write-path-lists.js';
import { checkFolder } from '../site/folder-site.js';
import { isFailure, isMissing } from '../site/page-and-failure-types.js';
import { ThreadPool } from '../work/thread-pool.js';
import {
  type CompareOptions,
  createFlagLayer,
  createHostLayer,
  type HostOptions,
  type ProjectOptions,
  resolveCommonOptions,
  toCompareConfig,
} from './shared-options.js';

export interface StoreOptions extends ProjectOptions, HostOptions, PathOptions, CompareOptions {
  /** The site or folder to read, in place of the after side. */
  url?: string;
  /** Go on where an interrupted store stopped. */
  resume?: boolean;
}

export interface StoreResult {
  from: string;
  stored: number;
  /** Paths that the site says it does not have. They are stored as missing. */
  missing: string[];
  /** Paths that could not be read. Their pages from an earlier store are kept. */
  failures: { path: string; message: string }[];
  isComplete: boolean;
}

/**
 * Fetches every path from the after side and stores it as the before side: the new baseline.
 *
 * @example
 * const { failures } = await store({ url: 'https://www.example.com' });
 */
export async function store(options: StoreOptions = {}): Promise<StoreResult> {
  const { directory, emit } = resolveCommonOptions(options);
  const urls = options.url === undefined ? {} : { after: { url: options.url, flag: '--url' } };
  const flags = [createFlagLayer(toCompareConfig(options)), createHostLayer(options)];
  const config = loadConfig({ directory, config: options.config, urls, flags, emit });
  const listed = readListedPaths(options, directory, config, emit);
  warnOfStateChangingPaths(config, listed ?? [], emit);
  checkJourneys(config);
  const { kind, base: from } = config.sites.after.address;
  if (kind === 'folder') checkFolder(from);

  return withWorkspace({ directory, config, emit, renews: !hasPathOptions(options) }, (workspace) =>
    withJournal(workspace, 'store', options.resume ?? false, async (journal) => {
      const fetcher = new PageFetcher(workspace, 'after', journal);
      const read = (path: string) => fetcher.read(path);
      const pool = new ThreadPool();
      const found = listed
        ? undefined
        : await findPaths(workspace, [{ side: 'after', read }], pool).finally(() => pool.close());
      const paths = listed ?? found?.paths ?? [];

      let done = 0;
      await forEachConcurrently(listed ?? [], 2 * config.pace.concurrency, async (path) => {
        await read(path);
        emit({ type: 'progress', task: 'Storing', done: ++done, total: paths.length });
      });
      const probes = found && (await probeUnreached(workspace, 'after', fetcher.records));
      let journeys: StoredJourneys = { steps: 0, failures: [] };
      if (!refuseBlockPage(workspace, journal, fetcher.records, probes)) {
        await fetcher.completeAll();
        if (found?.isComplete) {
          writePaths(directory, paths);
          saveCrawledPaths(workspace, paths);
        }
        const take = { at: journal.startedAt, from, for: config.sites.before.address.base };
        workspace.snapshot.offer('before', fetcher.records, take);
        const isWhole =
          !hasPathOptions(options) || (!options.paths && measureCoverage(options, true, paths, workspace).isAll);
        journeys = await storeJourneys(workspace, 'after', { before: take }, isWhole ? undefined : paths);
      }
      await workspace.commit();

      const unread = paths.flatMap((path) => {
        const page = fetcher.records.get(path);
        return page && isFailure(page) ? [{ path, message: page.failure, isMissing: isMissing(page) }] : [];
      });
      const stored = paths.length - unread.length;
      // If no page at all was found, the site's URL is probably wrong, so a 404 counts as a failure.
      const missing = unread.filter((page) => page.isMissing && stored > 0).map(({ path }) => path);
      const failures = unread
        .filter((page) => !page.isMissing || stored === 0)
        .map(({ path, message }) => ({ path, message }))
        .concat(journeys.failures);
      return {
        from,
        stored: stored + journeys.steps,
        missing,
        failures,
        isComplete: failures.length === 0 && !found?.lacksSitemap,
      };
    }),
  );
}
