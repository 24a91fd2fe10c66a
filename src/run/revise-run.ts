import fs from 'node:fs';
import type { Revision } from '../aspects/aspect.js';
import { aspectsOf } from '../aspects/table.js';
import { PageError } from '../base/errors.js';
import { pathKey } from '../base/paths.js';
import { bothSides, type Pair } from '../base/sides.js';
import type { Change } from '../compare/change.js';
import { diffFile } from '../report/page-files.js';
import type { PageOutcome, Run } from '../review/run.js';
import { type Content, type ContentRecord, isFailure } from '../site/page.js';
import { Bodies } from '../snapshot/bodies.js';
import { Pool } from '../work/pool.js';
import type { Compared, TaskContext } from '../work/tasks.js';

export type Findings = Pick<Run, 'pages' | 'changes' | 'passages' | 'comparison'>;

export const hasConclusions = ({ comparison }: Pick<Run, 'comparison'>): boolean =>
  aspectsOf(comparison).some(([, { conclude }]) => conclude);

/** Does what needs all of a run's pages, such as pairing those that moved. A shard leaves that to the merge. */
export async function reviseRun(
  run: Findings,
  context: Omit<TaskContext, 'comparison'>,
): Promise<Map<string, string | undefined>> {
  const unifiedDiffs = new Map<string, string | undefined>();
  if (!hasConclusions(run)) return unifiedDiffs;
  const store = new Bodies(context.directory);
  const changes = new Map(run.changes.map((change) => [change.id, change]));
  const positions = new Map(run.pages.map(({ path }, position) => [pathKey(path), position]));
  let pool: Pool | undefined;

  const load = (records: Pair<ContentRecord>): Pair<Content> =>
    bothSides((side) => {
      const page = store.load(records[side]);
      if (isFailure(page)) throw new PageError(page.failure);
      return page;
    });
  const replace = async (
    path: string,
    fields: Pair<ContentRecord> & Partial<PageOutcome>,
    work: (pool: Pool) => Promise<Compared>,
  ): Promise<void> => {
    pool ??= new Pool({ ...context, comparison: run.comparison });
    pool.progress = { done: unifiedDiffs.size, total: run.pages.length };
    const position = positions.get(pathKey(path)) ?? run.pages.length;
    try {
      const { changes: found, passages, unifiedDiff, matched, ...rest } = await work(pool);
      for (const change of found) if (!changes.has(change.id)) changes.set(change.id, change);
      run.passages = Object.assign(run.passages ?? {}, passages);
      const outcome = found.length > 0 ? 'changed' : 'unchanged';
      if (found.length === 0) fs.rmSync(diffFile(context.directory, path), { force: true });
      run.pages[position] = { path, outcome, changes: found.map(({ id }) => id), ...rest, ...fields };
      unifiedDiffs.set(path, unifiedDiff);
    } catch (error) {
      if (!(error instanceof PageError)) throw error;
      run.pages[position] = { path, ...fields, outcome: 'error', changes: [], message: error.message };
    }
  };

  const revision: Revision = {
    pages: [...run.pages],
    store,
    changeOf: (id) => changes.get(id) as Change,
    noteMoves(moves) {
      run.comparison = { ...run.comparison, moves };
    },
    compare: (path, records, edits, movedTo) =>
      replace(path, { ...records, movedTo }, (own) => own.run('compare', { path, pages: load(records), edits })),
    async describe(path, records, edits, showsText) {
      // A path that is listed too fails already, with its own changes.
      const listed = showsText ? run.pages[positions.get(pathKey(path)) ?? -1] : undefined;
      if (listed && listed.outcome !== 'unchanged') return;
      await replace(path, records, (own) => own.run('describe', { path, pages: load(records), edits, showsText }));
    },
  };
  try {
    for (const [, { conclude }] of aspectsOf(run.comparison)) await conclude?.(revision);
  } finally {
    await pool?.close();
  }
  run.changes = Array.from(new Set(run.pages.flatMap((page) => page.changes)), (id) => changes.get(id) as Change);
  return unifiedDiffs;
}
