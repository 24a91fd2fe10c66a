import { leftOutOf } from '../aspects/compare-all.js';
import { mapWarnings } from '../compare/path-map.js';
import type { Run } from '../review/run.js';
import { tallyWarnings } from '../review/tally.js';
import { isFailure, type PageRecord } from '../site/page.js';
import { Bodies } from '../snapshot/bodies.js';
import { findRedirectWarnings } from './doubts.js';
import type { ShardRun } from './join-shards.js';

/** Each shard counted only its own pages, so warnings that contain a count are rebuilt for the whole run. */
export function mergedWarnings(run: Run, shards: ShardRun[]): string[] {
  const counted = shards.flatMap((shard) => shard.run.counted ?? []);
  const perShardWarnings = new Set(
    counted.flatMap(({ tallies, redirects, leftOut }) => [...tallyWarnings(tallies), ...redirects, ...leftOut]),
  );
  return [
    ...new Set([
      ...run.warnings.filter((warning) => !perShardWarnings.has(warning)),
      ...findRedirectWarnings(run.pages, true),
      ...tallyWarnings(counted.flatMap(({ tallies }) => tallies)),
      ...mapWarnings(run),
      ...((counted.length === shards.length && describeLeftOutOfAllShards(run, shards)) ||
        counted.flatMap(({ leftOut }) => leftOut)),
    ]),
  ];
}

/** Undefined if a shard's snapshot was not kept. */
function describeLeftOutOfAllShards(run: Run, shards: ShardRun[]): string[] | undefined {
  const stores = shards.map(({ folder }) => new Bodies(folder));
  let hasAllBodies = true;
  const load = (record: PageRecord) => {
    let page = stores[0].load(record);
    for (const store of stores.slice(1)) if (isFailure(page)) page = store.load(record);
    hasAllBodies &&= !isFailure(page);
    return page;
  };
  const lines = leftOutOf(run.pages, run.comparison, { load, put() {} });
  return hasAllBodies ? lines : undefined;
}
