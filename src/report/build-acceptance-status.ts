// Works out the part of a report that depends on which changes are accepted.

import { pathHash } from '../base/hash.js';
import { escapeControlCharacters, formatCount, plural } from '../base/text-helpers.js';
import type { JudgedChange, Verdict } from '../review/verdict.js';
import { type CardStatus, packRow, type ReviewState } from './browser-data-format.js';
import { getCrop } from './choose-group-crop.js';
import { describeLook, findPagesThatLookDifferent } from './count-pages-that-look-different.js';
import { displayPath } from './page-diff-html.js';
import { buildCommandLine } from './summary-phrases.js';

/** For each page, how many of its changes are neither site-wide nor accepted. */
export function countOwnChanges({ run, changes }: Verdict): Uint32Array {
  const counts = new Uint32Array(run.pages.length);
  for (const change of changes) if (!change.isSiteWide) for (const page of change.openPages) counts[page]++;
  return counts;
}

function toCardStatus(change: JudgedChange): CardStatus {
  const { pages, openPages, occurrences } = change;
  return {
    pageCount: pages.length > 1 ? pages.length : undefined,
    occurrences: occurrences > pages.length ? occurrences : undefined,
    isAccepted: change.accepted || undefined,
    isSiteWide: change.isSiteWide || undefined,
    openPages: change.isAcceptedElsewhere ? openPages : undefined,
    reason: change.reason || undefined,
  };
}

function describeVerdict({ results, failures, counts }: Verdict): string {
  const total = plural(results.length, 'page');
  if (failures > 0) return `${formatCount(failures)} of ${total} ${failures === 1 ? 'differs' : 'differ'}`;
  return counts.accepted > 0 ? `Every change on ${total} is accepted` : `No changes on ${total}`;
}

/** If pages were drawn, how they look comes first. The verdict then follows, unless it counts the same pages. */
export function buildHeadlines(verdict: Verdict): Pick<ReviewState, 'headline' | 'subline'> {
  const { run, failures, counts, groups } = verdict;
  const look = describeLook(verdict);
  const isRepeated = failures > 0 && counts.accepted === 0 && failures === findPagesThatLookDifferent(run).length;
  const groupsLeft = groups.filter(({ accepted }) => !accepted).length;
  const brokenLeft = groups.filter(({ accepted, stake }) => !accepted && stake === 'broken').length;
  const parts = [
    look && !isRepeated && `${describeVerdict(verdict)}${failures > 0 ? ' in some way' : ''}`,
    groupsLeft > 0 && `${plural(groupsLeft, 'group')} to review`,
    look && brokenLeft > 0 && `${formatCount(brokenLeft)} lost or broken`,
  ];
  return { headline: look ?? describeVerdict(verdict), subline: parts.filter(Boolean).join(' · ') };
}

function listMarkedGroups({ groups }: Verdict): ReviewState['markedGroups'] {
  return groups.flatMap(({ id, title, members }) => {
    const keys = new Set(members.flatMap((change) => getCrop(change)?.key ?? []));
    return keys.size > 0 ? [{ id, title: escapeControlCharacters(title), keys: [...keys] }] : [];
  });
}

export function buildReviewState(verdict: Verdict, directory: string): ReviewState {
  const { run, results, changes, groups } = verdict;
  const ownChangeCounts = countOwnChanges(verdict);
  const withBadges = changes.filter(
    ({ occurrences, accepted, reason }) => occurrences > 1 || accepted || reason !== undefined,
  );
  return {
    startedAt: run.startedAt,
    passed: verdict.failures === 0,
    ...buildHeadlines(verdict),
    counts: verdict.counts,
    groupsLeft: groups.filter(({ accepted }) => !accepted).length,
    groupCount: groups.length,
    acceptedPages: results.flatMap((result, index) => (result === 'accepted' ? [index] : [])),
    pages: run.pages.flatMap(({ path, outcome, isHtml = false, isOnlyInFiles }, index) =>
      outcome === 'changed'
        ? [
            packRow('pagerEntry', {
              path: displayPath(path),
              result: results[index],
              hash: pathHash(path),
              ownChangeCount: ownChangeCounts[index],
              hasHtmlViews: isHtml && !isOnlyInFiles,
            }),
          ]
        : [],
    ),
    changes: Object.fromEntries(withBadges.map((change) => [change.id, toCardStatus(change)])),
    markedGroups: listMarkedGroups(verdict),
    command: buildCommandLine('{words}', directory),
  };
}
