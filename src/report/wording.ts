// The phrases that the terminal and the report formats share.

import type { Result } from '../base/events.js';
import { clipPair, formatCount, formatTime, oneLine, plural } from '../base/text.js';
import type { Change, ChangeKind } from '../compare/change.js';
import type { RunSide } from '../review/run.js';
import { RESULTS } from '../review/verdict.js';

export const KIND_NAMES: Record<ChangeKind, string> = {
  text: 'Text',
  attribute: 'Attribute',
  comment: 'Comment',
  added: 'Added',
  removed: 'Removed',
  element: 'Element',
  markup: 'Markup',
  syntax: 'Syntax',
  spacing: 'Spacing',
  doctype: 'Doctype',
  file: 'File',
  'page-added': 'Page added',
  'page-removed': 'Page removed',
};

/** A change on one line, with each value cut to `length` around the difference and wrapped by `quote`. */
export function describeChange(change: Change, length: number, quote = (text: string): string => `"${text}"`): string {
  const [before, after] = clipPair(change.before ?? '', change.after ?? '', length).map((text) => quote(oneLine(text)));
  const subject = change.kind === 'attribute' ? quote(oneLine(change.where).slice(0, length)) : '';
  const isOneSided = /added|removed/.test(change.kind);
  const values = isOneSided
    ? change.after === null
      ? before
      : after
    : `${change.before === null ? '(none)' : before} → ${change.after === null ? '(none)' : after}`;
  return [change.summary ? `${change.summary}:` : KIND_NAMES[change.kind], subject, values].filter(Boolean).join(' ');
}

/** On how many pages a change is to be reviewed, and how often it occurs if that is more. */
export function describeSpread(pages: number, openPages: number, occurrences: number): string {
  if (openPages < pages) return `${formatCount(openPages)} of ${plural(pages, 'page')}`;
  return plural(pages, 'page') + (occurrences > pages ? `, ${formatCount(occurrences)} times` : '');
}

export const ACCEPTED_ELSEWHERE = 'accepted, but not in these places';

export function describeReach(accepted: number, onAnyPage: number): string {
  const [subject, seen] = accepted === 1 ? ['It passes', 'it was'] : ['They pass', 'they were'];
  if (onAnyPage === accepted) return `${subject} on any page.`;
  const but = onAnyPage > 0 ? `, but for ${formatCount(onAnyPage)} that may be on any page` : '';
  return `${subject} only where ${seen} seen${but}. --everywhere lifts that.`;
}

export function describeCounts(counts: Record<Result, number>): string {
  const total = RESULTS.reduce((sum, result) => sum + counts[result], 0);
  const parts = RESULTS.filter((result) => counts[result] > 0).map((result) =>
    plural(counts[result], result, result === 'error' ? 'errors' : result),
  );
  return `${plural(total, 'page')} compared${parts.length > 0 ? `: ${parts.join(', ')}` : ''}`;
}

/** When and from where a side's pages were taken. */
export function describeTaking(side: RunSide, startedAt: string, namesSites = true): string {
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
export function commandLine(words: string, directory: string): string {
  if (directory === 'sitediff') return `sitediff ${words}`;
  const quoted = /^[\w./-]+$/.test(directory) ? directory : `'${directory.replaceAll("'", "'\\''")}'`;
  return `sitediff ${words} -C ${quoted}`;
}
