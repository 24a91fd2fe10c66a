import { inLanes } from '../base/in-lanes.js';
import { pathKey } from '../base/paths.js';
import { LinkFilter } from '../crawl/link-filter.js';
import { linkTargets } from '../groups/link-targets.js';
import { membersOf } from '../groups/member.js';
import type { Run } from '../review/run.js';
import { isMissing } from '../site/page.js';
import type { SideReader } from './side-reader.js';
import type { Workspace } from './workspace.js';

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
  const linkedPaths = membersOf(run).flatMap(({ change, paths }) => linkTargets(change, paths, run));
  if (linkedPaths.length === 0) return [];
  const compared = new Set(run.pages.map(({ path }) => pathKey(path)));
  const filter = new LinkFilter({ ...config.crawl, avoidsActions: true }, sites.after.address);
  const targets = [...new Set(linkedPaths)].filter((path) => !compared.has(path) && filter.pathFor(path) === path);
  const missing = new Set<string>();
  let requests = 0;
  await inLanes(targets, config.pace.concurrency, async (path) => {
    const known = reader.usesStored ? snapshot.read('after', path)?.page : reader.fetcher.records.get(path);
    const page = known ?? (!reader.usesStored && requests++ < MAX_REQUESTS ? await sites.after.read(path) : undefined);
    if (page && isMissing(page)) missing.add(path);
  });
  return targets.filter((path) => missing.has(path));
}
