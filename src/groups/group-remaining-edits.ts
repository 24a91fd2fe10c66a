// Groups what is left after the repeated edits: new pages, moves, reworded passages and changes that stand alone.

import { groupBy } from '../base/group-by.js';
import { clipPair, listSome, plural } from '../base/text-helpers.js';
import { describeAttributeOwner, describeSubject } from '../compare/change-subject-types-and-labels.js';
import { buildWordDiff, type WordDiff } from '../compare/word-diff-for-display.js';
import { collapseSpace } from '../html/dom-helpers.js';
import type { Run } from '../review/results-file.js';
import { countOccurrences, extractVisibleWords, type LocatedChange } from './change-with-locations.js';
import { describePriceEdit } from './group-repeated-edits.js';
import { type GroupDraft, quoteExcerpt } from './group-types-and-ranks.js';
import { findMostSevereRank, rankChange } from './rank-changes-by-severity.js';

export function groupAddedPages(changes: LocatedChange[]): GroupDraft[] {
  const added = changes.filter(({ change }) => change.kind === 'page-added');
  const title = `${plural(added.length, 'page is', 'pages are')} new: ${listSome(added.map(({ paths }) => paths[0]))}`;
  return added.length > 0 ? [{ title, rank: 'page-added', members: added }] : [];
}

export function groupMoves(changes: LocatedChange[]): GroupDraft[] {
  const runs = groupBy(
    changes.filter(({ isNodeRun: isRun }) => isRun),
    ({ change }) => change.before ?? change.after,
  );
  return [...runs].flatMap(([markup, grouped]) => {
    const [removed, added] = ['removed', 'added'].map((kind) => grouped.filter(({ change }) => change.kind === kind));
    // A block counts as moved only if it was added as often as it was removed. Otherwise some pages have really lost or
    // gained it.
    const isMove = removed.length > 0 && countOccurrences(removed) === countOccurrences(added);
    // Blocks that start alike may differ where their values are cut.
    const verb = grouped.some(({ change }) => change.isCut) ? 'Moved, and perhaps edited further down' : 'Moved';
    return isMove
      ? [
          {
            title: `${verb}: ${quoteExcerpt(extractVisibleWords(markup ?? '') || (markup ?? ''), 60)}`,
            rank: findMostSevereRank(grouped),
            members: grouped,
          },
        ]
      : [];
  });
}

export function groupByPassage(changes: LocatedChange[], { passages = {} }: Run): GroupDraft[] {
  return [...groupBy(changes, ({ passage }) => passage)].flatMap(([passage, grouped]) =>
    passage && grouped.some(({ changesVisibleText: isRead }) => isRead)
      ? [{ title: describeWordDiff(passages[passage]), rank: findMostSevereRank(grouped), members: grouped, passage }]
      : [],
  );
}

export function groupSingly(changes: LocatedChange[]): GroupDraft[] {
  return changes.map((located) => ({
    title: (located.isNodeRun ? '' : describePriceEdit([located])) + describeChange(located),
    rank: rankChange(located),
    members: [located],
  }));
}

/** The word diff of a change's visible text, if that text differs. */
export function diffVisibleWords(located: LocatedChange): WordDiff | undefined {
  const { before, after } = located.change;
  if (!located.changesVisibleText) return undefined;
  const [old, now] = [before ?? '', after ?? ''].map(located.isNodeRun ? extractVisibleWords : collapseSpace);
  // White space in `pre` is all that may have changed.
  return old === now ? undefined : buildWordDiff(old, now);
}

/** A title from the first edit of a word diff. A short edit is quoted with a word or two around it. */
function describeWordDiff([lead, old = '', now = '', rest = '', ...others]: WordDiff): string {
  const more = others.length > 0 ? `, and ${plural(others.length / 3, 'more edit')}` : '';
  // A character or two say nothing without the words around them.
  const isTiny = (old + now).trim().length < 4 && lead + rest !== '';
  if (!isTiny && !old.trim() && now.trim()) return `Added ${quoteExcerpt(now, 70)}${more}`;
  if (!isTiny && !now.trim() && old.trim()) return `Removed ${quoteExcerpt(old, 70)}${more}`;
  const isShort = old.length + now.length < 30;
  const left = isShort ? (/\S{0,20}\s?$/.exec(lead.slice(-21))?.[0] ?? '') : '';
  const right = isShort ? (/^\S{0,12}(?:\s\S{1,12}(?!\S)){0,2}/.exec(rest)?.[0] ?? '') : '';
  return `${quoteExcerpt(left + old + right)} becomes ${quoteExcerpt(left + now + right)}${more}`;
}

function describeChange(located: LocatedChange): string {
  const { kind, subject, before, after, summary } = located.change;
  const wordDiff = summary ? undefined : diffVisibleWords(located);
  if (wordDiff) return describeWordDiff(wordDiff);
  const [old, now] = clipPair(before ?? '', after ?? '', 48).map((value) => quoteExcerpt(value, 50));
  if (kind === 'added' || kind === 'removed')
    return `${kind === 'added' ? 'Added' : 'Removed'}${located.isWrapper ? ' the wrapper' : ''} ${before === null ? now : old}`;
  const nouns: Partial<Record<string, string>> = {
    comment: 'A comment',
    file: 'The file',
    text: `The text of ${located.element || 'a line'}`,
  };
  const noun =
    summary ??
    (subject.type === 'attribute'
      ? `The ${subject.attribute} of ${describeAttributeOwner(subject)}`
      : (nouns[kind] ?? `The markup of ${describeSubject(subject) || 'the page'}`));
  return before === null
    ? `${noun} is set to ${now}`
    : after === null
      ? `${noun} is taken off: ${old}`
      : `${noun}: ${old} becomes ${now}`;
}
