import fs from 'node:fs';
import type { Revision } from '../aspects/aspect.js';
import { activeAspects } from '../aspects/table.js';
import { PageError } from '../base/errors.js';
import { bothSides, type Pair } from '../base/sides.js';
import { pathKey } from '../base/url-paths.js';
import { type Change, type Edit, rememberChange } from '../compare/change.js';
import { collectChanges } from '../compare/merge-edits-into-changes.js';
import { diffFile, getSidePaths } from '../report/page-diff-html.js';
import type { PageOutcome, Run } from '../review/results-file.js';
import { type Content, type ContentRecord, isFailure, isMissing } from '../site/page-and-failure-types.js';
import { BodyStore } from '../snapshot/body-store.js';
import { loadContent } from '../snapshot/save-and-load-aspect-records.js';
import type { CompareOutput, TaskContext } from '../work/cpu-heavy-tasks.js';
import { ThreadPool } from '../work/thread-pool.js';
import type { Observers } from './run-browser-comparisons.js';

export type RunFindings = Pick<Run, 'pages' | 'changes' | 'passages' | 'comparison'>;

export const needsAllPages = ({ comparison }: Pick<Run, 'comparison'>): boolean =>
  activeAspects(comparison).some(({ conclude }) => conclude);

/**
 * Runs the aspects' steps that need all pages, such as pairing pages that moved, and updates `run` in place. Returns
 * the revised pages' unified diffs. Shards leave this step to `merge`.
 */
export async function reviseRun(
  run: RunFindings,
  context: Omit<TaskContext, 'comparison'>,
  observers: Observers,
): Promise<Map<string, string | undefined>> {
  const unifiedDiffs = new Map<string, string | undefined>();
  if (!needsAllPages(run)) return unifiedDiffs;
  const store = new BodyStore(context.directory);
  const changes = new Map(run.changes.map((change) => [change.id, change]));
  const positions = new Map(run.pages.map(({ path }, position) => [pathKey(path), position]));
  let pool: ThreadPool | undefined;

  const load = (records: Pair<ContentRecord>): Pair<Content> => bothSides((side) => loadContent(store, records[side]));
  const replaceOutcome = async (
    path: string,
    fields: Pair<ContentRecord> & Partial<PageOutcome>,
    work: (pool: ThreadPool) => Promise<CompareOutput>,
  ): Promise<void> => {
    pool ??= new ThreadPool({ ...context, comparison: run.comparison });
    pool.progress = { done: unifiedDiffs.size, total: run.pages.length };
    const position = positions.get(pathKey(path)) ?? run.pages.length;
    try {
      const { changes: found, passages, unifiedDiff, matched, ...rest } = await work(pool);
      for (const change of found) rememberChange(changes, change);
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

  const createDescribeTask =
    (path: string, records: Pair<ContentRecord>, edits: Edit[], movedFrom?: string) => (threads: ThreadPool) =>
      threads.run('describe', {
        path,
        paths: getSidePaths({ path, movedFrom }),
        pages: load(records),
        edits,
        showsText: !movedFrom,
      });

  const revision: Revision = {
    pages: run.pages.filter(({ journey }) => journey === undefined),
    store,
    changeOf: (id) => changes.get(id) as Change,
    noteMoves(moves) {
      run.comparison = { ...run.comparison, moves };
    },
    compare: (path, records, edits, movedTo) =>
      replaceOutcome(path, { ...records, movedTo }, async (threads) => {
        const pages = load(records);
        const observation = await observers.observe(path, pages);
        return threads.run('compare', {
          path,
          paths: getSidePaths({ path, movedTo }),
          pages,
          shots: observation.shots,
          edits: [...edits, ...observation.edits],
        });
      }),
    noteArrival: (path, records, edits, movedFrom) =>
      replaceOutcome(path, { ...records, movedFrom }, createDescribeTask(path, records, edits, movedFrom)),
    async addEdits(path, records, edits, checkedWith) {
      const existing = run.pages[positions.get(pathKey(path)) ?? -1];
      if (!existing || existing.outcome === 'unchanged' || (isMissing(existing.before) && isMissing(existing.after)))
        return replaceOutcome(path, { ...records, checkedWith }, createDescribeTask(path, records, edits));
      // The edits become changes of their own, so that accepting the page's other changes does not accept them too. A
      // page with an error fails in any case.
      if (existing.outcome === 'error') return;
      const { before, after } = existing;
      if (!isFailure(before) && !isFailure(after) && !existing.movedTo && !existing.movedFrom)
        return revision.compare(path, { before, after }, edits);
      const found = collectChanges(edits, { before: '', after: '' });
      for (const change of found.changes) changes.set(change.id, change);
      existing.changes = [...existing.changes, ...found.changes.map(({ id }) => id)];
      existing.spots = [...(existing.spots ?? []), ...found.spots];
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
