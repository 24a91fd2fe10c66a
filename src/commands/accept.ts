import path from 'node:path';
import { SiteDiffError } from '../base/errors.js';
import { clipPair, listSome, plural } from '../base/text.js';
import { ACCEPTED_FILE } from '../config/project-files.js';
import { commandLine } from '../report/wording.js';
import { type AcceptedEntry, AcceptedFile } from '../review/accepted-file.js';
import { loadRun, type Run } from '../review/run.js';
import { type GroupedChange, judge } from '../review/verdict.js';
import { lockProject } from '../snapshot/lock.js';
import { basics, type CommonOptions } from './options.js';

export interface AcceptOptions extends CommonOptions {
  /** Ids from the last diff, or starts of them that fit only one. */
  ids: string[];
  reason?: string;
  /** Take the ids out of `accepted.yaml`. */
  undo?: boolean;
}

export interface AcceptResult {
  file: string;
  ids: string[];
  /** How many pages of the last diff would still fail; undefined if there has been none. */
  pagesLeft?: number;
}

/**
 * Records changes as meant, so that a page with no others passes. With one wrong id, nothing is recorded.
 *
 * @example
 * await accept({ ids: [report.changes[0].id], reason: 'New year in the footer' });
 */
export async function accept(options: AcceptOptions): Promise<AcceptResult> {
  const { directory, emit } = basics(options);
  if (!options.ids?.length) throw new SiteDiffError('accept needs the id of a change. "sitediff diff" lists them.');
  const run = loadRun(directory);
  if (!run && !options.undo)
    throw new SiteDiffError(`There is no diff in ${directory} yet. Run "${commandLine('diff', directory)}" first.`);

  const lock = await lockProject(directory, emit);
  try {
    const accepted = new AcceptedFile(path.join(directory, ACCEPTED_FILE), emit);
    const listed = new Map(accepted.entries.map((entry) => [entry.id, entry]));
    const changes = new Map((run && !options.undo ? judge(run).changes : []).map((change) => [change.id, change]));
    const known = [...new Set([...changes.keys(), ...listed.keys()])];
    const ids = [
      ...new Set(options.ids.map((id) => resolveId(id, known, options.undo ? accepted.file : 'the last diff'))),
    ];

    for (const id of ids) {
      const [old, change] = [listed.get(id), changes.get(id)];
      if (old && !options.undo && options.reason === undefined) continue;
      if (old) accepted.remove(id);
      if (!options.undo)
        accepted.add(run && change ? toEntry(change, run, options.reason) : { ...old, id, reason: options.reason });
    }
    accepted.save();
    return { file: accepted.file, ids, pagesLeft: run && judge({ ...run, accepted: accepted.reasons }).failures };
  } finally {
    lock.release();
  }
}

function resolveId(written: string, known: string[], source: string): string {
  const start = written.trim().toLowerCase();
  const fitting = start.length >= 4 ? known.filter((id) => id.startsWith(start)) : [];
  if (fitting.length === 1) return fitting[0];
  if (fitting.length > 1) throw new SiteDiffError(`"${written}" fits several changes: ${listSome(fitting)}`);
  throw new SiteDiffError(`No change in ${source} has the id "${written}".`);
}

function toEntry(change: GroupedChange, run: Run, reason: string | undefined): AcceptedEntry {
  const [before, after] = clipPair(change.before ?? '', change.after ?? '', 300);
  const paths = change.pages.map((index) => run.pages[index].path);
  return {
    id: change.id,
    kind: change.kind,
    ...(change.where && { where: change.where }),
    ...(change.before !== null && { before }),
    ...(change.after !== null && { after }),
    seen_on: paths.length > 1 ? `${plural(paths.length, 'page')}, such as ${paths[0]}` : paths[0],
    ...(reason && { reason }),
    date: new Date().toISOString().slice(0, 10),
  };
}
