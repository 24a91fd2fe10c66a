import type { PageResult } from '../base/events.js';
import type { DescribedChange } from '../compare/change.js';
import { describeSubject } from '../compare/change-subject-types-and-labels.js';
import type { Severity } from '../groups/group-types-and-ranks.js';
import { findNewRedirect, getFailureMessage, STATUS, type Verdict } from '../review/verdict.js';

export interface PathReport {
  path: string;
  /** 0 unchanged or accepted, 1 changed, 2 unreadable on a side. */
  status: 0 | 1 | 2;
  /** Null unless the status is 2. */
  message: string | null;
  result: PageResult;
  changes: string[];
  /** Where the page now redirects to, if it did not before. */
  redirect?: string;
  /** The page's path on the after side, if it has moved. */
  moved_to?: string;
}

export interface ChangeReport extends Omit<DescribedChange, 'isCut' | 'pictures' | 'swapped' | 'effect'> {
  /** The change is accepted wherever it occurs. */
  accepted: boolean;
  paths: string[];
  /** How often the change occurs, on all pages together. */
  occurrences: number;
  /** Set if the change is accepted, but not in all the places where it now occurs: the pages that still fail. */
  unaccepted_paths?: string[];
}

export interface GroupReport {
  id: string;
  title: string;
  /** The ids of its changes. */
  changes: string[];
  paths: string[];
  stake: Severity;
  accepted: boolean;
  occurrences: number;
}

/** The content of `report.json`. */
export interface Report {
  version: 1;
  paths_compared: number;
  paths_diffs: number;
  paths: Record<string, PathReport>;
  /** Most pages first. */
  changes: ChangeReport[];
  /** In the order of review. Each change is in one. */
  groups: GroupReport[];
}

export function buildJsonReport({ run, results, failures, changes, groups }: Verdict): Report {
  const pathsAt = (positions: number[]): string[] => positions.map((position) => run.pages[position].path);
  const paths: Report['paths'] = {};
  run.pages.forEach((page, index) => {
    const result = results[index];
    const status = STATUS[result];
    const message = getFailureMessage(page, result);
    const redirect = findNewRedirect(page, run);
    paths[page.path] = {
      path: page.path,
      status,
      message,
      result,
      changes: page.changes,
      ...(redirect && { redirect }),
      ...(page.movedTo && { moved_to: page.movedTo }),
    };
  });
  return {
    version: 1,
    paths_compared: run.pages.length,
    paths_diffs: failures,
    paths,
    changes: changes.map((change) => {
      const { id, kind, subject, before, after, summary, file, state, accepted, occurrences } = change;
      return {
        ...{ id, kind, where: describeSubject(subject), before, after },
        ...(summary && { summary }),
        ...(file && { file }),
        ...(state && { state }),
        ...{ accepted, paths: pathsAt(change.pages), occurrences },
        ...(change.isAcceptedElsewhere && { unaccepted_paths: pathsAt(change.openPages) }),
      };
    }),
    groups: groups.map(({ id, title, changes, pages, stake, accepted, occurrences }) => {
      return { id, title, changes, paths: pathsAt(pages), stake, accepted, occurrences };
    }),
  };
}
