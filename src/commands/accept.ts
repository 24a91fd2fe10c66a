import path from 'node:path';
import { SiteDiffError } from '../base/errors.js';
import { ACCEPTED_FILE } from '../config/project-file-names.js';
import { buildCommandLine } from '../report/summary-phrases.js';
import { acceptChanges, undoAccepted } from '../review/accept-and-undo.js';
import { AcceptedFile } from '../review/accepted-yaml-file.js';
import { loadRun } from '../review/results-file.js';
import { judge } from '../review/verdict.js';
import { whileLocked } from '../snapshot/project-lock.js';
import { type CommonOptions, resolveCommonOptions } from './shared-options.js';

export interface AcceptOptions extends CommonOptions {
  /** Ids of changes or groups from the last diff. An unambiguous prefix of an id also works. */
  ids?: string[];
  /** Accept only on these pages. With no ids, accept all changes of these pages. */
  paths?: string[];
  /** Accept every change that is left to review. */
  all?: boolean;
  reason?: string;
  /** Let the changes pass on any page, in any place and any number of times. */
  everywhere?: boolean;
  /** Take the ids out of `accepted.yaml`. */
  undo?: boolean;
}

export interface AcceptResult {
  file: string;
  ids: string[];
  /** How many changes the ids stand for. */
  changes: number;
  /** The ids that pass on any page, and not only where the diff saw them. */
  onAnyPage: string[];
  /** How many pages of the last diff would still fail; undefined if no diff has run. */
  pagesLeft?: number;
}

/**
 * Records changes as intended, on the pages where the last diff saw them, so that a page with no other changes passes.
 * If any id is wrong, nothing is recorded.
 *
 * @example
 * await accept({ ids: [report.groups[0].id], reason: 'New year in the footer' });
 */
export async function accept(options: AcceptOptions): Promise<AcceptResult> {
  const { directory, emit } = resolveCommonOptions(options);
  const { ids = [] } = options;
  checkOptionCombination(ids, options);
  const run = loadRun(directory);
  if (!run && !options.undo)
    throw new SiteDiffError(
      `There is no diff in ${directory} yet. Run "${buildCommandLine('diff', directory)}" first.`,
    );

  return whileLocked(directory, emit, () => {
    const file = new AcceptedFile(path.join(directory, ACCEPTED_FILE), emit);
    const verdict = run && judge({ ...run, accepted: file.accepted });
    const decided =
      verdict && !options.undo ? acceptChanges(file, verdict, { ...options, ids }) : undoAccepted(file, verdict, ids);
    file.save();
    return { file: file.file, ...decided, pagesLeft: run && judge({ ...run, accepted: file.accepted }, []).failures };
  });
}

function checkOptionCombination(ids: string[], { paths, all, everywhere, undo }: AcceptOptions): void {
  if (undo && (paths || all)) throw new SiteDiffError('--undo takes ids, and cannot go with --paths or --all.');
  if (all && (ids.length > 0 || paths)) throw new SiteDiffError('Give --all, or ids and --paths, not both.');
  if (paths && everywhere) throw new SiteDiffError('Give --paths or --everywhere, not both.');
  if (ids.length === 0 && !all && !paths?.length)
    throw new SiteDiffError(
      'accept needs the id of a change or group, --paths or --all. "sitediff diff" lists the ids.',
    );
}
