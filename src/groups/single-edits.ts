// What is left once the bulk is grouped: passages, moves, and changes that stand alone.

import { groupBy } from '../base/group-by.js';
import { clipPair, listSome, plural } from '../base/text.js';
import { type Prose, toProse } from '../compare/prose.js';
import { describeOwner, describeSubject } from '../compare/subject.js';
import { collapseSpace } from '../html/nodes.js';
import type { Run } from '../review/run.js';
import { type Draft, quoted } from './group.js';
import { type Member, occurrencesOf, wordsIn } from './member.js';
import { gravestRank, rankOf } from './ranks.js';

export function addedPageGroups(members: Member[]): Draft[] {
  const added = members.filter(({ change }) => change.kind === 'page-added');
  const title = `${plural(added.length, 'page is', 'pages are')} new: ${listSome(added.map(({ paths }) => paths[0]))}`;
  return added.length > 0 ? [{ title, rank: 'page-added', members: added }] : [];
}

export function moveGroups(members: Member[]): Draft[] {
  const runs = groupBy(
    members.filter(({ isRun }) => isRun),
    ({ change }) => change.before ?? change.after,
  );
  return [...runs].flatMap(([markup, own]) => {
    const [removed, added] = ['removed', 'added'].map((kind) => own.filter(({ change }) => change.kind === kind));
    // A block that left ten pages and came to one is lost on nine.
    const isMove = removed.length > 0 && occurrencesOf(removed) === occurrencesOf(added);
    // Blocks that start alike may differ where their values are cut.
    const verb = own.some(({ change }) => change.isCut) ? 'Moved, and perhaps edited further down' : 'Moved';
    return isMove
      ? [
          {
            title: `${verb}: ${quoted(wordsIn(markup ?? '') || (markup ?? ''), 60)}`,
            rank: gravestRank(own),
            members: own,
          },
        ]
      : [];
  });
}

export function passageGroups(members: Member[], { passages = {} }: Run): Draft[] {
  return [...groupBy(members, ({ passage }) => passage)].flatMap(([passage, own]) =>
    passage && own.some(({ isRead }) => isRead)
      ? [{ title: titleOfProse(passages[passage]), rank: gravestRank(own), members: own, passage }]
      : [],
  );
}

export function singleGroups(members: Member[]): Draft[] {
  return members.map((member) => ({ title: titleOf(member), rank: rankOf(member), members: [member] }));
}

/** A change of words as they read. */
export function proseOf(member: Member): Prose | undefined {
  const { before, after } = member.change;
  if (!member.isRead) return undefined;
  const [old, now] = [before ?? '', after ?? ''].map(member.isRun ? wordsIn : collapseSpace);
  // White space in `pre` is all that may have changed.
  return old === now ? undefined : toProse(old, now);
}

/** By its first edit, with a word or two beside a short one. */
function titleOfProse([lead, old = '', now = '', rest = '', ...others]: Prose): string {
  const more = others.length > 0 ? `, and ${plural(others.length / 3, 'more edit')}` : '';
  // A sign or two says nothing without its neighbours.
  const isTiny = (old + now).trim().length < 4 && lead + rest !== '';
  if (!isTiny && !old.trim() && now.trim()) return `Added ${quoted(now, 70)}${more}`;
  if (!isTiny && !now.trim() && old.trim()) return `Removed ${quoted(old, 70)}${more}`;
  const isShort = old.length + now.length < 30;
  const left = isShort ? (/\S{0,20}\s?$/.exec(lead.slice(-21))?.[0] ?? '') : '';
  const right = isShort ? (/^\S{0,12}(?:\s\S{1,12}(?!\S)){0,2}/.exec(rest)?.[0] ?? '') : '';
  return `${quoted(left + old + right)} becomes ${quoted(left + now + right)}${more}`;
}

function titleOf(member: Member): string {
  const { kind, subject, before, after, summary } = member.change;
  const prose = summary ? undefined : proseOf(member);
  if (prose) return titleOfProse(prose);
  const [old, now] = clipPair(before ?? '', after ?? '', 48).map((value) => quoted(value, 50));
  if (kind === 'added' || kind === 'removed')
    return `${kind === 'added' ? 'Added' : 'Removed'}${member.isWrapper ? ' the wrapper' : ''} ${before === null ? now : old}`;
  const nouns: Partial<Record<string, string>> = {
    comment: 'A comment',
    file: 'The file',
    text: `The text of ${member.element || 'a line'}`,
  };
  const noun =
    summary ??
    (subject.type === 'attribute'
      ? `The ${subject.attribute} of ${describeOwner(subject)}`
      : (nouns[kind] ?? `The markup of ${describeSubject(subject) || 'the page'}`));
  return before === null
    ? `${noun} is set to ${now}`
    : after === null
      ? `${noun} is taken off: ${old}`
      : `${noun}: ${old} becomes ${now}`;
}
