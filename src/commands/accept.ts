import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { SiteDiffError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { listSome } from '../base/text.js';
import { ACCEPTED_FILE } from '../config/project-files.js';
import { commandLine } from '../report/wording.js';
import { AcceptedFile } from '../review/accepted-file.js';
import { entryFor } from '../review/entries.js';
import { loadRun } from '../review/run.js';
import { ANY_PAGE } from '../review/scope.js';
import { judge } from '../review/verdict.js';
import { lockProject } from '../snapshot/lock.js';
import { basics, type CommonOptions } from './options.js';

export interface AcceptOptions extends CommonOptions {
  /** Ids from the last diff, or starts of them that fit only one. */
  ids: string[];
  reason?: string;
  /** Let them pass on any page, in any place and any number of times. */
  everywhere?: boolean;
  /** Take the ids out of `accepted.yaml`. */
  undo?: boolean;
}

export interface AcceptResult {
  file: string;
  ids: string[];
  /** Those of the ids that pass on any page, and not only where they were seen. */
  onAnyPage: string[];
  /** How many pages of the last diff would still fail; undefined if there has been none. */
  pagesLeft?: number;
}

/**
 * Records changes as meant where the last diff saw them, so that a page with no others passes. With one wrong id, nothing is recorded.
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
    const file = new AcceptedFile(path.join(directory, ACCEPTED_FILE), emit);
    const listed = groupBy(file.entries, ({ id }) => id);
    const changes = new Map((run && !options.undo ? judge(run).changes : []).map((change) => [change.id, change]));
    const known = [...new Set([...changes.keys(), ...listed.keys()])];
    const ids = [...new Set(options.ids.map((id) => resolveId(id, known, options.undo ? file.file : 'the last diff')))];

    const entries = options.undo
      ? []
      : ids.map((id) => entryFor(id, listed.get(id) ?? [], changes.get(id), run, options));
    // An entry that stays as it is keeps its place and its comments.
    const isKept = (id: string, index: number): boolean => isDeepStrictEqual(listed.get(id), [entries[index]]);
    for (const [index, id] of ids.entries()) if (listed.has(id) && !isKept(id, index)) file.remove(id);
    file.add(entries.filter(({ id }, index) => !isKept(id, index)));
    file.save();
    return {
      file: file.file,
      ids,
      onAnyPage: entries.filter(({ only_on }) => !only_on || ANY_PAGE in only_on).map(({ id }) => id),
      pagesLeft: run && judge({ ...run, accepted: file.accepted }).failures,
    };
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
