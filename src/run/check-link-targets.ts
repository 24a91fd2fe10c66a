import { inLanes } from '../base/in-lanes.js';
import { pathKey } from '../base/paths.js';
import { LinkFilter } from '../crawl/link-filter.js';
import { linkTargets } from '../groups/link-targets.js';
import { membersOf } from '../groups/member.js';
import type { Run } from '../review/run.js';
import { isMissing } from '../site/page.js';
import type { SideReader } from './side-reader.js';
import type { Workspace } from './workspace.js';

const MOST_REQUESTS = 100;

/**
 * Of the paths outside a run that its new links lead to, those that the after side lacks. They only rank a change, and
 * never make one. A stored side is asked nothing, and a live one only for what a crawl would fetch.
 */
export async function missingTargetsOf(
  run: Run,
  reader: SideReader,
  { config, sites, snapshot }: Workspace,
): Promise<string[]> {
  const linking = membersOf(run).flatMap(({ change, paths }) => linkTargets(change, paths, run));
  if (linking.length === 0) return [];
  const compared = new Set(run.pages.map(({ path }) => pathKey(path)));
  const filter = new LinkFilter({ ...config.crawl, avoidsActions: true }, sites.after.address);
  const targets = [...new Set(linking)].filter((path) => !compared.has(path) && filter.pathFor(path) === path);
  const missing = new Set<string>();
  let requests = 0;
  await inLanes(targets, config.pace.concurrency, async (path) => {
    const known = reader.usesStored ? snapshot.read('after', path)?.page : reader.fetcher.records.get(path);
    const page = known ?? (!reader.usesStored && requests++ < MOST_REQUESTS ? await sites.after.read(path) : undefined);
    if (page && isMissing(page)) missing.add(path);
  });
  return targets.filter((path) => missing.has(path));
}
