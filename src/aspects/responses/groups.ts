// Changes in how pages are served, and in where they are.

import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../base/group-by.js';
import { clip, clipPair, listSome, oneLine, plural } from '../../base/text-helpers.js';
import type { ChangeSubject, ResponsePart } from '../../compare/change-subject-types-and-labels.js';
import { describeSubject } from '../../compare/change-subject-types-and-labels.js';
import type { LocatedChange } from '../../groups/change-with-locations.js';
import type { GroupDraft } from '../../groups/group-types-and-ranks.js';

const isBroken = (member: LocatedChange): boolean =>
  (['noindex', 'canonical', 'served-badly', 'unredirected'] as const).some((trait) => member.has(trait));

const countPages = (members: LocatedChange[]): string =>
  plural(new Set(members.flatMap(({ paths }) => paths)).size, 'page');

const isPart = (subject: ChangeSubject, part: ResponsePart): boolean =>
  subject.type === 'response' && subject.part === part;

const isLinkHeader = (subject: ChangeSubject): boolean => subject.type === 'header' && subject.name === 'link';

function describe({ change: { subject, before, after, summary, file } }: LocatedChange): string {
  if (summary) return `${summary} ${after}`;
  const [old, now] = clipPair(before ?? '', after ?? '', 60).map((value) => clip(oneLine(value), 62));
  const values = before === null ? `${now} is new` : after === null ? `${old} is gone` : `${old} → ${now}`;
  return `${clip(oneLine(describeSubject(subject)), 60)}${file ? ' of files' : ''}: ${values}`;
}

/** Changes with one key are one decision. */
function getGroupKey(member: LocatedChange): unknown {
  const { kind, subject, summary, before, after } = member.change;
  if (kind === 'page-moved') return summary;
  if (subject.type === 'robots-txt') return subject.type;
  if (isPart(subject, 'relative-link') || isPart(subject, 'canonical-url')) return JSON.stringify(subject);
  // Each redirect and each canonical header has a URL of its own, which must not set it apart.
  if (isPart(subject, 'redirect') || isLinkHeader(subject))
    return JSON.stringify([
      subject,
      isBroken(member),
      ...[before, after].map((value) => value?.replace(/ to \S+|<.*>/g, '') ?? ''),
    ]);
  // A page and its files may have gained or lost the same header.
  return JSON.stringify([subject, summary, before, after]);
}

function formatTitle(members: LocatedChange[]): string {
  const [first] = members;
  const { kind, summary, subject } = first.change;
  if (kind === 'page-moved') {
    const moves = listSome(
      members.map(({ change }) => `${change.before} → ${change.after}`),
      2,
    );
    return `${plural(members.length, 'page')} ${summary?.replace('M', 'm')}: ${moves}`;
  }
  if (isPart(subject, 'relative-link'))
    return `A move sends ${plural(members.length, 'relative link')} elsewhere: to ${first.change.after}, not ${first.change.before}`;
  const blocking = members.filter((member) => member.has('noindex'));
  const cause = members.find((member) => !blocking.includes(member)) ?? first;
  if (blocking.length > 0) return `Search engines are kept from ${countPages(blocking)} (${describe(cause)})`;
  if (
    members.every(
      ({ change }) =>
        isDeepStrictEqual(change.subject, subject) &&
        change.before === first.change.before &&
        change.after === first.change.after,
    )
  )
    return describe(members.find(({ change }) => !change.file) ?? first);
  const topic =
    subject.type === 'robots-txt'
      ? 'robots.txt'
      : isLinkHeader(subject)
        ? 'the canonical Link header'
        : describeSubject(subject);
  return `${plural(members.length, 'change')} of ${topic}, such as ${describe(first)}`;
}

export function responseGroups(members: LocatedChange[]): GroupDraft[] {
  const responseMembers = members.filter(({ change }) => change.kind === 'response' || change.kind === 'page-moved');
  return Array.from(groupBy(responseMembers, getGroupKey).values(), (alike) => ({
    title: formatTitle(alike),
    rank: alike.some((member) => member.has('noindex'))
      ? 'unindexed'
      : alike.some(isBroken)
        ? 'served-badly'
        : 'served',
    members: alike,
  }));
}
