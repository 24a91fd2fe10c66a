import { SiteDiffError } from '../base/errors.js';
import { bothSides, SIDES } from '../base/sides.js';
import { byCodeUnits, listSome } from '../base/text-helpers.js';
import { type Change, rememberChange } from '../compare/change.js';
import type { Run, RunSide } from '../review/results-file.js';
import { rulesSignature } from '../sanitize/rule-types.js';

export interface ShardRun {
  folder: string;
  run: Run;
  shard: NonNullable<Run['shard']>;
}

/** What must be equal in all shards of one run. The keys appear in the error message. */
const MUST_MATCH: Record<string, (shard: ShardRun) => unknown> = {
  'number of shards': ({ shard }) => shard.count,
  journeys: ({ shard }) => shard.journeys,
  'list of paths': ({ shard }) => shard.paths,
  sites: ({ run }) => SIDES.map((side) => run.sides[side].base),
  rules: ({ run: { comparison } }) => [
    comparison.mode,
    comparison.ignoreWhitespace,
    SIDES.map((side) => rulesSignature(comparison.rules[side])),
  ],
  // Every other field is an aspect's setting, except `moves`, which is a result of the run.
  '--compare': ({
    run: {
      comparison: { rules, mode, ignoreWhitespace, pathMap, moves, bases, ...aspectSettings },
    },
  }) => Object.entries(aspectSettings).sort(([a], [b]) => byCodeUnits(a, b)),
  path_map: ({ run }) => run.comparison.pathMap,
  'accepted changes': ({ run }) => run.accepted.map(([id, , scope]) => JSON.stringify([id, scope])).sort(),
};

function checkShards(shards: ShardRun[]): void {
  const [first] = shards;
  if (!first) throw new SiteDiffError('merge needs the folders of the shards: "sitediff merge DIR…"');
  const byIndex = new Map<number, ShardRun>();
  for (const current of shards) {
    for (const [setting, read] of Object.entries(MUST_MATCH)) {
      if (JSON.stringify(read(current)) === JSON.stringify(read(first))) continue;
      throw new SiteDiffError(
        `${first.folder} and ${current.folder} are not shards of one run: they differ in their ${setting}.`,
      );
    }
    const { index, count } = current.shard;
    const duplicate = byIndex.get(index);
    if (duplicate)
      throw new SiteDiffError(`Shard ${index}/${count} is given twice: ${duplicate.folder} and ${current.folder}.`);
    byIndex.set(index, current);
  }
  const { count } = first.shard;
  const missing = Array.from({ length: count }, (_, offset) => offset + 1).filter((index) => !byIndex.has(index));
  if (missing.length > 0) {
    const names = listSome(
      missing.map((index) => `${index}/${count}`),
      10,
    );
    throw new SiteDiffError(
      `${missing.length > 1 ? 'Shards' : 'Shard'} ${names} ${missing.length > 1 ? 'are' : 'is'} missing.`,
    );
  }
}

/** The run that one process would have made, with its pages and changes in the same order. */
export function joinShards(shards: ShardRun[]): Run {
  checkShards(shards);
  const runs = shards.map(({ run }) => run);
  const positioned = runs.flatMap((run) => {
    const changesById = new Map(run.changes.map((change) => [change.id, change]));
    return run.pages.map(({ position = 0, ...page }) => ({ position, page, own: changesById }));
  });
  positioned.sort((a, b) => a.position - b.position);
  const changes = new Map<string, Change>();
  for (const { page, own: changesById } of positioned) {
    for (const id of page.changes) rememberChange(changes, changesById.get(id) as Change);
  }
  return {
    ...runs[0],
    startedAt: runs.map((run) => run.startedAt).sort()[0],
    sides: bothSides((side) => joinSides(runs.map((run) => run.sides[side]))),
    pages: positioned.map(({ page }) => page),
    changes: [...changes.values()],
    passages: Object.assign({}, ...runs.map((run) => run.passages)),
    missingTargets: [...new Set(runs.flatMap((run) => run.missingTargets ?? []))],
    warnings: [...new Set(runs.flatMap((run) => run.warnings))],
    shard: undefined,
    parts: undefined,
    counted: undefined,
  };
}

function joinSides(sides: RunSide[]): RunSide {
  const fetches = new Map<string, RunSide['stored'][number]>();
  for (const fetchInfo of sides.flatMap(({ stored }) => stored)) {
    const key = `${fetchInfo.at} ${fetchInfo.from}`;
    fetches.set(key, { ...fetchInfo, pages: fetchInfo.pages + (fetches.get(key)?.pages ?? 0) });
  }
  return {
    ...sides[0],
    stored: [...fetches.values()],
    fetchedPages: sides.reduce((sum, side) => sum + side.fetchedPages, 0),
  };
}
