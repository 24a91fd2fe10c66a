import { leftOutOf } from '../aspects/compare-all.js';
import { mapWarnings } from '../compare/path-map.js';
import type { Run } from '../review/run.js';
import { tallyWarnings } from '../review/tally.js';
import { isFailure, type PageRecord } from '../site/page.js';
import { Bodies } from '../snapshot/bodies.js';
import { redirectDoubts } from './doubts.js';
import type { ShardRun } from './join-shards.js';

/** Each shard has counted only its own pages, so what has a count is worded anew for the whole run. */
export function mergedWarnings(run: Run, shards: ShardRun[]): string[] {
  const counted = shards.flatMap((shard) => shard.run.counted ?? []);
  const ofShares = new Set(
    counted.flatMap(({ tallies, redirects, leftOut }) => [...tallyWarnings(tallies), ...redirects, ...leftOut]),
  );
  return [
    ...new Set([
      ...run.warnings.filter((warning) => !ofShares.has(warning)),
      ...redirectDoubts(run.pages, true),
      ...tallyWarnings(counted.flatMap(({ tallies }) => tallies)),
      ...mapWarnings(run),
      ...((counted.length === shards.length && leftOutOfAll(run, shards)) || counted.flatMap(({ leftOut }) => leftOut)),
    ]),
  ];
}

/** Undefined if a shard's snapshot was not kept. */
function leftOutOfAll(run: Run, shards: ShardRun[]): string[] | undefined {
  const stores = shards.map(({ folder }) => new Bodies(folder));
  let isWhole = true;
  const load = (record: PageRecord) => {
    let page = stores[0].load(record);
    for (const store of stores.slice(1)) if (isFailure(page)) page = store.load(record);
    isWhole &&= !isFailure(page);
    return page;
  };
  const lines = leftOutOf(run.pages, run.comparison, { load, put() {} });
  return isWhole ? lines : undefined;
}
