// Applies the accepted changes to a run, to decide which pages pass.

import type { PageResult, SiteDiffEvent } from '../base/events.js';
import { groupBy } from '../base/group-by.js';
import { withoutQuery, withoutTrailingSlash } from '../base/url-paths.js';
import { type Change, selectPlaces } from '../compare/change.js';
import { maskTokensInText } from '../noise/mask-tokens-in-messages.js';
import { type ChangeGroup, groupChanges } from './group-changes.js';
import { Acceptance } from './match-accepted-changes.js';
import type { PageOutcome, Run } from './results-file.js';

export const RESULTS: readonly PageResult[] = ['changed', 'added', 'removed', 'error', 'accepted', 'unchanged'];

/** The numbers in `report.json`: 0 passes, 1 changed, 2 unreadable on a side. */
export const STATUS: Record<PageResult, 0 | 1 | 2> = {
  unchanged: 0,
  accepted: 0,
  changed: 1,
  added: 2,
  removed: 2,
  error: 2,
};

export interface JudgedChange extends Change {
  /** The change is accepted in every place where it occurs. */
  accepted: boolean;
  /** The change has an entry, but occurs in other places, or more often, than the entry allows. */
  isAcceptedElsewhere: boolean;
  reason?: string;
  /** Positions in the run's pages. */
  pages: number[];
  /** The positions of the pages on which the change is not accepted. */
  openPages: number[];
  /** How often the change occurs, on all pages together. */
  occurrences: number;
  /** The change is on at least two pages, and on at least half of the changed pages. */
  isSiteWide: boolean;
}

export interface JudgedGroup extends ChangeGroup {
  members: JudgedChange[];
  /** All the group's changes are accepted, wherever they occur. */
  accepted: boolean;
  /** Positions in the run's pages, in their order. */
  pages: number[];
  occurrences: number;
}

/** A run with its accepted changes applied. */
export interface Verdict {
  run: Run;
  /** One for each of the run's pages. */
  results: PageResult[];
  counts: Record<PageResult, number>;
  failures: number;
  /** Most pages first. */
  changes: JudgedChange[];
  /** In the order of review. */
  groups: JudgedGroup[];
}

export function createComparedEvent(page: PageOutcome, acceptance: Acceptance, unifiedDiff?: string): SiteDiffEvent {
  const result = judgePage(page, acceptance);
  return { type: 'compared', path: page.path, result, message: getFailureMessage(page, result), unifiedDiff };
}

export function getFailureMessage(page: PageOutcome, result: PageResult): string | null {
  return STATUS[result] === 2 ? (page.message ?? '') : null;
}

export function countResults(results: PageResult[]): Record<PageResult, number> {
  const counts = Object.fromEntries(RESULTS.map((result) => [result, 0])) as Record<PageResult, number>;
  for (const result of results) counts[result]++;
  return counts;
}

function judgePage(page: PageOutcome, acceptance: Acceptance): PageResult {
  const isAccepted = page.changes.length > 0 && page.changes.every((_, index) => acceptance.passes(page, index));
  return isAccepted ? 'accepted' : page.outcome;
}

/** A caller that judges a run again can pass the earlier `groups`, to save grouping twice. */
export function judge(run: Run, groups: ChangeGroup[] = groupChanges(run)): Verdict {
  const acceptance = new Acceptance(run.accepted);
  const results = run.pages.map((page) => judgePage(page, acceptance));
  const counts = countResults(results);

  const statsById = new Map(
    run.changes.map(({ id }) => [id, { pages: [] as number[], openPages: [] as number[], occurrences: 0 }]),
  );
  run.pages.forEach((page, position) => {
    for (const [index, id] of page.changes.entries()) {
      const stats = statsById.get(id);
      if (!stats) continue;
      stats.pages.push(position);
      stats.occurrences += page.spots ? selectPlaces(page.spots[index]).length : 1;
      if (results[position] !== 'accepted' && !acceptance.passes(page, index)) stats.openPages.push(position);
    }
  });
  const siteWideThreshold = Math.max(2, run.pages.filter(({ outcome }) => outcome === 'changed').length / 2);
  const changes = run.changes.map((change): JudgedChange => {
    const { pages = [], openPages = [], occurrences = 0 } = statsById.get(change.id) ?? {};
    const reason = acceptance.findReason(change.id);
    const accepted = openPages.length === 0;
    return {
      ...change,
      pages,
      openPages,
      occurrences,
      accepted,
      reason,
      isAcceptedElsewhere: !accepted && reason !== undefined,
      isSiteWide: pages.length >= siteWideThreshold,
    };
  });
  const byId = new Map(changes.map((change) => [change.id, change]));
  const judged = groups.map((group): JudgedGroup => {
    const members = group.changes.flatMap((id) => byId.get(id) ?? []);
    const pages =
      members.length === 1
        ? members[0].pages
        : [...new Set(members.flatMap(({ pages }) => pages))].sort((a, b) => a - b);
    const occurrences = members.reduce((sum, member) => sum + member.occurrences, 0);
    return { ...group, members, accepted: members.every(({ accepted }) => accepted), pages, occurrences };
  });
  changes.sort((a, b) => b.pages.length - a.pages.length);
  return {
    run,
    results,
    counts,
    failures: results.length - counts.unchanged - counts.accepted,
    changes,
    groups: judged,
  };
}

/** Where the page leads now, if that is not where it led before. */
export function findNewRedirect({ before, after }: PageOutcome, { sides }: Pick<Run, 'sides'>): string | undefined {
  const stripBase = (url: string | undefined, base: string): string | undefined => {
    const prefix = withoutTrailingSlash(base);
    return url?.startsWith(`${prefix}/`) ? url.slice(prefix.length) : url;
  };
  const target = stripBase(after.redirect, sides.after.base);
  const bases = [sides.before.base, ...sides.before.stored.flatMap(({ from }) => from ?? [])];
  // Queries are ignored: they often hold a token or the site's own address, and still lead to the same page.
  const isSameTarget = bases.some(
    (base) => withoutQuery(stripBase(before.redirect, base) ?? '') === withoutQuery(target ?? ''),
  );
  return isSameTarget ? undefined : target && maskTokensInText(target);
}

/** The ids of the entries in `accepted.yaml` whose changes no longer occur. */
export function findStaleEntries({ pages, changes, accepted }: Run): string[] {
  const seen = new Set(changes.map(({ id }) => id));
  for (const { formerId, formerChanges = [], mergedIds = [] } of pages.flatMap(({ spots = [] }) => spots.flat())) {
    if (formerId) seen.add(formerId);
    for (const [id] of formerChanges) seen.add(id);
    for (const id of mergedIds) seen.add(id);
  }
  const entries = groupBy(accepted, ([id, , , entry]) => entry ?? id);
  return [...entries].filter(([, entryChanges]) => !entryChanges.some(([id]) => seen.has(id))).map(([entry]) => entry);
}
