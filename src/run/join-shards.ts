import { SiteDiffError } from '../base/errors.js';
import { bothSides, SIDES } from '../base/sides.js';
import { byCodeUnits, listSome } from '../base/text.js';
import type { Change } from '../compare/change.js';
import type { Run, RunSide } from '../review/run.js';
import { rulesSignature } from '../sanitize/rules.js';

export interface ShardRun {
  folder: string;
  run: Run;
  shard: NonNullable<Run['shard']>;
}

/** What all shards of one run agree on. */
const SHARED: Record<string, (shard: ShardRun) => unknown> = {
  'number of shards': ({ shard }) => shard.count,
  'list of paths': ({ shard }) => shard.paths,
  sites: ({ run }) => SIDES.map((side) => run.sides[side].base),
  rules: ({ run: { comparison } }) => [
    comparison.mode,
    comparison.ignoreWhitespace,
    SIDES.map((side) => rulesSignature(comparison.rules[side])),
  ],
  // All that is not named elsewhere here belongs to an aspect. `moves` are what a run finds.
  '--compare': ({
    run: {
      comparison: { rules, mode, ignoreWhitespace, pathMap, moves, bases, ...ofAspects },
    },
  }) => Object.entries(ofAspects).sort(([a], [b]) => byCodeUnits(a, b)),
  path_map: ({ run }) => run.comparison.pathMap,
  'accepted changes': ({ run }) => run.accepted.map(([id, , scope]) => JSON.stringify([id, scope])).sort(),
};

function checkShards(shards: ShardRun[]): void {
  const [first] = shards;
  if (!first) throw new SiteDiffError('merge needs the folders of the shards: "sitediff merge DIR…"');
  const byIndex = new Map<number, ShardRun>();
  for (const one of shards) {
    for (const [aspect, read] of Object.entries(SHARED)) {
      if (JSON.stringify(read(one)) === JSON.stringify(read(first))) continue;
      throw new SiteDiffError(
        `${first.folder} and ${one.folder} are not shards of one run: they differ in their ${aspect}.`,
      );
    }
    const { index, count } = one.shard;
    const twin = byIndex.get(index);
    if (twin) throw new SiteDiffError(`Shard ${index}/${count} is given twice: ${twin.folder} and ${one.folder}.`);
    byIndex.set(index, one);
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
  const all = runs.flatMap((run) => {
    const own = new Map(run.changes.map((change) => [change.id, change]));
    return run.pages.map(({ position = 0, ...page }) => ({ position, page, own }));
  });
  all.sort((a, b) => a.position - b.position);
  const changes = new Map<string, Change>();
  for (const { page, own } of all) {
    for (const id of page.changes) if (!changes.has(id)) changes.set(id, own.get(id) as Change);
  }
  return {
    ...runs[0],
    startedAt: runs.map((run) => run.startedAt).sort()[0],
    sides: bothSides((side) => joinSides(runs.map((run) => run.sides[side]))),
    pages: all.map(({ page }) => page),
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
  const takes = new Map<string, RunSide['stored'][number]>();
  for (const take of sides.flatMap(({ stored }) => stored)) {
    const key = `${take.at} ${take.from}`;
    takes.set(key, { ...take, pages: take.pages + (takes.get(key)?.pages ?? 0) });
  }
  return {
    ...sides[0],
    stored: [...takes.values()],
    fetchedPages: sides.reduce((sum, side) => sum + side.fetchedPages, 0),
  };
}
