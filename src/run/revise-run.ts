import fs from 'node:fs';
import type { Revision } from '../aspects/aspect.js';
import { activeAspects } from '../aspects/table.js';
import { PageError } from '../base/errors.js';
import { pathKey } from '../base/paths.js';
import { bothSides, type Pair } from '../base/sides.js';
import type { Change, Edit } from '../compare/change.js';
import { collectChanges } from '../compare/collect-changes.js';
import { diffFile, sidePaths } from '../report/page-files.js';
import type { PageOutcome, Run } from '../review/run.js';
import { type Content, type ContentRecord, isFailure, isMissing } from '../site/page.js';
import { Bodies } from '../snapshot/bodies.js';
import { loadContent } from '../snapshot/stored-records.js';
import { Pool } from '../work/pool.js';
import type { Compared, TaskContext } from '../work/tasks.js';
import type { Observers } from './observers.js';

export type Findings = Pick<Run, 'pages' | 'changes' | 'passages' | 'comparison'>;

export const hasConclusions = ({ comparison }: Pick<Run, 'comparison'>): boolean =>
  activeAspects(comparison).some(({ conclude }) => conclude);

/** Does what needs all of a run's pages, such as pairing those that moved. A shard leaves that to the merge. */
export async function reviseRun(
  run: Findings,
  context: Omit<TaskContext, 'comparison'>,
  observers: Observers,
): Promise<Map<string, string | undefined>> {
  const unifiedDiffs = new Map<string, string | undefined>();
  if (!hasConclusions(run)) return unifiedDiffs;
  const store = new Bodies(context.directory);
  const changes = new Map(run.changes.map((change) => [change.id, change]));
  const positions = new Map(run.pages.map(({ path }, position) => [pathKey(path), position]));
  let pool: Pool | undefined;

  const load = (records: Pair<ContentRecord>): Pair<Content> => bothSides((side) => loadContent(store, records[side]));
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

  const describing = (path: string, records: Pair<ContentRecord>, edits: Edit[], movedFrom?: string) => (own: Pool) =>
    own.run('describe', {
      path,
      paths: sidePaths({ path, movedFrom }),
      pages: load(records),
      edits,
      showsText: !movedFrom,
    });

  const revision: Revision = {
    pages: [...run.pages],
    store,
    changeOf: (id) => changes.get(id) as Change,
    noteMoves(moves) {
      run.comparison = { ...run.comparison, moves };
    },
    compare: (path, records, edits, movedTo) =>
      replace(path, { ...records, movedTo }, async (own) => {
        const pages = load(records);
        const seen = await observers.observe(path, pages);
        return own.run('compare', {
          path,
          paths: sidePaths({ path, movedTo }),
          pages,
          shots: seen.shots,
          edits: [...edits, ...seen.edits],
        });
      }),
    noteArrival: (path, records, edits, movedFrom) =>
      replace(path, { ...records, movedFrom }, describing(path, records, edits, movedFrom)),
    async addEdits(path, records, edits, checkedWith) {
      const listed = run.pages[positions.get(pathKey(path)) ?? -1];
      if (!listed || listed.outcome === 'unchanged' || (isMissing(listed.before) && isMissing(listed.after)))
        return replace(path, { ...records, checkedWith }, describing(path, records, edits));
      // Its own changes may be accepted, and must not take these along. An error fails in any case.
      if (listed.outcome === 'error') return;
      const { before, after } = listed;
      if (!isFailure(before) && !isFailure(after) && !listed.movedTo && !listed.movedFrom)
        return revision.compare(path, { before, after }, edits);
      const found = collectChanges(edits, { before: '', after: '' });
      for (const change of found.changes) changes.set(change.id, change);
      listed.changes = [...listed.changes, ...found.changes.map(({ id }) => id)];
      listed.spots = [...(listed.spots ?? []), ...found.spots];
    },
  };
  try {
    for (const { conclude } of activeAspects(run.comparison)) await conclude?.(revision);
  } finally {
    await pool?.close();
  }
  run.changes = Array.from(new Set(run.pages.flatMap((page) => page.changes)), (id) => changes.get(id) as Change);
  return unifiedDiffs;
}
