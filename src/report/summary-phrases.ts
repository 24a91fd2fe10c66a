// The phrases that the terminal and the report formats share.

import { KINDS } from '../aspects/change-kinds.js';
import type { PageResult } from '../base/events.js';
import { quotePathForShell } from '../base/shell-quoting.js';
import { clip, clipPair, formatCount, formatTime, oneLine, plural } from '../base/text-helpers.js';
import type { DescribedChange } from '../compare/change.js';
import type { Severity } from '../groups/group-types-and-ranks.js';
import type { RunSide } from '../review/results-file.js';
import { RESULTS } from '../review/verdict.js';
import type { ChangeReport, GroupReport, Report } from './json-report.js';

/** A change on one line, with each value cut to `length` around the difference and wrapped by `quote`. */
export function describeChange(
  change: Omit<DescribedChange, 'id'>,
  length: number,
  quote = (text: string): string => `"${text}"`,
): string {
  const [before, after] = clipPair(change.before ?? '', change.after ?? '', length).map((text) => quote(oneLine(text)));
  const subject = KINDS[change.kind].namesSubject || change.file ? quote(oneLine(change.where).slice(0, length)) : '';
  const isOneSided = /added|removed/.test(change.kind);
  const values = isOneSided
    ? change.after === null
      ? before
      : after
    : `${change.before === null ? '(none)' : before} → ${change.after === null ? '(none)' : after}`;
  const file = change.file && change.file !== change.where ? `in ${quote(clip(oneLine(change.file), 2 * length))}` : '';
  return [change.summary ? `${change.summary}:` : KINDS[change.kind].label, subject, values, file]
    .filter(Boolean)
    .join(' ');
}

/** A group's extent, such as "3 changes on 12 pages, 40 times". A single page is named, through `formatPath`. */
export function describeSpread(
  { changes, paths, occurrences }: GroupReport,
  openPaths: string[],
  formatPath = (text: string): string => text,
): string {
  const pages =
    openPaths.length < paths.length
      ? `${formatCount(openPaths.length)} of ${plural(paths.length, 'page')}`
      : paths.length > 1
        ? plural(paths.length, 'page')
        : formatPath(paths[0]);
  const times = occurrences > Math.max(paths.length, changes.length) ? `, ${formatCount(occurrences)} times` : '';
  return `${changes.length > 1 ? `${plural(changes.length, 'change')} on ` : ''}${pages}${times}`;
}

export interface OpenGroup {
  group: GroupReport;
  /** The group's changes that are left to review. */
  changes: ChangeReport[];
  paths: string[];
  isPartlyAccepted: boolean;
}

export function listOpenGroups({ groups, changes }: Report): OpenGroup[] {
  const byId = new Map(changes.map((change) => [change.id, change]));
  return groups
    .filter(({ accepted }) => !accepted)
    .map((group) => {
      const open = group.changes.flatMap((id) => byId.get(id) ?? []).filter(({ accepted }) => !accepted);
      return {
        group,
        changes: open,
        paths: [...new Set(open.flatMap(({ paths, unaccepted_paths = paths }) => unaccepted_paths))],
        isPartlyAccepted: open.length < group.changes.length || open.some(({ unaccepted_paths }) => unaccepted_paths),
      };
    });
}

export const ACCEPTED_ELSEWHERE = 'accepted, but not in these places or with this content';

/** Says where newly accepted changes pass. All three arguments are counts; `onAnyPage` counts entries. */
export function describeAcceptedScope(changes: number, entries: number, onAnyPage: number): string {
  const [subject, seen] = changes === 1 ? ['It passes', 'it was'] : ['They pass', 'they were'];
  if (onAnyPage === entries) return `${subject} on any page.`;
  return `${subject} only where ${seen} seen, unless that was on most pages. --everywhere lifts that.`;
}

export const SEVERITY_NAMES: Record<Severity, string> = {
  broken: 'Lost or broken',
  served: 'How pages are served',
  read: 'What is read or seen',
  links: 'Links, scripts and markup',
  unseen: 'Not seen by visitors',
};

/** How much is left of a review. */
export function describeLeftToReview(groups: number, changes: number): string {
  return groups === changes
    ? `${plural(changes, 'change')} to review`
    : `${plural(groups, 'group')} to review, with ${plural(changes, 'change')}`;
}

export function describeCounts(counts: Record<PageResult, number>): string {
  const total = RESULTS.reduce((sum, result) => sum + counts[result], 0);
  const parts = RESULTS.filter((result) => counts[result] > 0).map((result) =>
    plural(counts[result], result, result === 'error' ? 'errors' : result),
  );
  return `${plural(total, 'page')} compared${parts.length > 0 ? `: ${parts.join(', ')}` : ''}`;
}

/** When and from where a side's pages were taken. */
export function describePageOrigins(side: RunSide, startedAt: string, namesSites = true): string {
  const stored = side.stored.toSorted((a, b) => b.pages - a.pages).slice(0, 2);
  const older = side.stored.length - stored.length;
  const parts = stored.map(({ at, from, pages }) => {
    const source = from ? (namesSites ? ` from ${from}` : '') : ' by the Ruby SiteDiff';
    return `${plural(pages, 'page')} stored ${formatTime(at)}${source}`;
  });
  if (older > 0) parts.push(`more stored at ${plural(older, 'other time')}`);
  if (side.fetchedPages > 0) parts.push(`${plural(side.fetchedPages, 'page')} fetched ${formatTime(startedAt)}`);
  return parts.join('; ');
}

/** A command to copy into a shell. */
export function buildCommandLine(words: string, directory: string): string {
  if (directory === 'sitediff') return `sitediff ${words}`;
  return `sitediff ${words} -C ${quotePathForShell(directory)}`;
}
