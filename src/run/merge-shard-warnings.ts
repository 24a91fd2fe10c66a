import { describeLeftOut } from '../aspects/compare-html-and-aspects.js';
import { listPathMapWarnings } from '../compare/map-old-paths-to-new.js';
import type { Run } from '../review/results-file.js';
import { formatCountedWarnings } from '../review/warnings-with-page-counts.js';
import { isFailure, type PageRecord } from '../site/page-and-failure-types.js';
import { BodyStore } from '../snapshot/body-store.js';
import { findRedirectWarnings } from './baseline-and-redirect-warnings.js';
import type { ShardRun } from './merge-shard-results.js';

/** Each shard counted only its own pages, so warnings that contain a count are rebuilt for the whole run. */
export function mergeShardWarnings({ pages, ...rest }: Run, shards: ShardRun[]): string[] {
  const run = { ...rest, pages: pages.filter(({ journey }) => journey === undefined) };
  const counted = shards.flatMap((shard) => shard.run.counted ?? []);
  const perShardWarnings = new Set(
    counted.flatMap(({ tallies, redirects, leftOut }) => [...formatCountedWarnings(tallies), ...redirects, ...leftOut]),
  );
  return [
    ...new Set([
      ...run.warnings.filter((warning) => !perShardWarnings.has(warning)),
      ...findRedirectWarnings(run.pages, true),
      ...formatCountedWarnings(counted.flatMap(({ tallies }) => tallies)),
      ...listPathMapWarnings(run),
      ...((counted.length === shards.length && describeLeftOutOfAllShards(run, shards)) ||
        counted.flatMap(({ leftOut }) => leftOut)),
    ]),
  ];
}

/** Undefined if a shard's snapshot was not kept. */
function describeLeftOutOfAllShards(run: Run, shards: ShardRun[]): string[] | undefined {
  const stores = shards.map(({ folder }) => new BodyStore(folder));
  let hasAllBodies = true;
  const load = (record: PageRecord) => {
    let page = stores[0].load(record);
    for (const store of stores.slice(1)) if (isFailure(page)) page = store.load(record);
    hasAllBodies &&= !isFailure(page);
    return page;
  };
  const lines = describeLeftOut(run.pages, run.comparison, { load, put() {} });
  return hasAllBodies ? lines : undefined;
}
