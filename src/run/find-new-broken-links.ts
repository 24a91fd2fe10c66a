import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { pathKey } from '../base/url-paths.js';
import { LinkFilter } from '../crawl/link-filter.js';
import { listLocatedChanges } from '../groups/change-with-locations.js';
import { resolveLinkTargets } from '../groups/resolve-changed-link-targets.js';
import type { Run } from '../review/results-file.js';
import { isMissing } from '../site/page-and-failure-types.js';
import type { Workspace } from './open-and-lock-project.js';
import type { SideReader } from './read-stored-or-live-pages.js';

const MAX_REQUESTS = 100;

/**
 * Finds new links that are broken: their targets are outside the run and missing on the after side. A broken link only
 * raises a change's rank, and never makes a change. A stored side gets no request, and a live side only those that a
 * crawl would send.
 */
export async function findMissingLinkTargets(
  run: Run,
  reader: SideReader,
  { config, sites, snapshot }: Workspace,
): Promise<string[]> {
  const linkedPaths = listLocatedChanges(run).flatMap(({ change, paths }) => resolveLinkTargets(change, paths, run));
  if (linkedPaths.length === 0) return [];
  const compared = new Set(run.pages.map(({ path }) => pathKey(path)));
  const filter = new LinkFilter({ ...config.crawl, skipsStateChanges: true }, sites.after.address);
  const targets = [...new Set(linkedPaths)].filter((path) => !compared.has(path) && filter.toCrawlPath(path) === path);
  const missing = new Set<string>();
  let requests = 0;
  await forEachConcurrently(targets, config.pace.concurrency, async (path) => {
    const known = reader.usesStored ? snapshot.read('after', path)?.page : reader.fetcher.records.get(path);
    const page = known ?? (!reader.usesStored && requests++ < MAX_REQUESTS ? await sites.after.read(path) : undefined);
    if (page && isMissing(page)) missing.add(path);
  });
  return targets.filter((path) => missing.has(path));
}
