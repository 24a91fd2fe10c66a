// Changes in how pages are served, and in where they are.

import { groupBy } from '../../base/group-by.js';
import { clip, clipPair, listSome, oneLine, plural } from '../../base/text.js';
import type { Draft } from '../../groups/group.js';
import type { Member } from '../../groups/member.js';
import { RELATIVE_LINK } from './moves/broken-relative-links.js';
import { SUBJECTS } from './subjects.js';

const isBroken = (member: Member): boolean =>
  (['noindex', 'canonical', 'served-badly', 'unredirected'] as const).some((trait) => member.has(trait));

const pagesOf = (members: Member[]): string => plural(new Set(members.flatMap(({ paths }) => paths)).size, 'page');

function describe({ change: { where, before, after, summary, file } }: Member): string {
  if (summary) return `${summary} ${after}`;
  const [old, now] = clipPair(before ?? '', after ?? '', 60).map((value) => clip(oneLine(value), 62));
  const values = before === null ? `${now} is new` : after === null ? `${old} is gone` : `${old} → ${now}`;
  return `${clip(oneLine(where), 60)}${file ? ' of files' : ''}: ${values}`;
}

/** Changes with one key are one decision. */
function keyOf(member: Member): unknown {
  const { kind, where, summary, before, after } = member.change;
  if (kind === 'page-moved') return summary;
  if (where.startsWith(SUBJECTS.robots)) return SUBJECTS.robots;
  if (where === RELATIVE_LINK || where === SUBJECTS.canonical) return where;
  // Each of these has a URL of its own.
  if (where === SUBJECTS.redirect || where === 'link')
    return [where, isBroken(member), ...[before, after].map((value) => value?.replace(/ to \S+|<.*>/g, ''))].join();
  // A page and its files may have gained or lost the same header.
  return JSON.stringify([where, summary, before, after]);
}

function titleOf(members: Member[]): string {
  const [first] = members;
  const { kind, summary, where } = first.change;
  if (kind === 'page-moved') {
    const moves = listSome(
      members.map(({ change }) => `${change.before} → ${change.after}`),
      2,
    );
    return `${plural(members.length, 'page')} ${summary?.replace('M', 'm')}: ${moves}`;
  }
  if (where === RELATIVE_LINK)
    return `A move sends ${plural(members.length, 'relative link')} elsewhere: to ${first.change.after}, not ${first.change.before}`;
  const blocking = members.filter((member) => member.has('noindex'));
  const cause = members.find((member) => !blocking.includes(member)) ?? first;
  if (blocking.length > 0) return `Search engines are kept from ${pagesOf(blocking)} (${describe(cause)})`;
  if (
    members.every(
      ({ change }) =>
        change.where === where && change.before === first.change.before && change.after === first.change.after,
    )
  )
    return describe(members.find(({ change }) => !change.file) ?? first);
  return `${plural(members.length, 'change')} of ${where.split(',')[0].replace(/^link$/, 'the canonical Link header')}, such as ${describe(first)}`;
}

export function responseGroups(members: Member[]): Draft[] {
  const own = members.filter(({ change }) => change.kind === 'response' || change.kind === 'page-moved');
  return Array.from(groupBy(own, keyOf).values(), (alike) => ({
    title: titleOf(alike),
    rank: alike.some((member) => member.has('noindex'))
      ? 'unindexed'
      : alike.some(isBroken)
        ? 'served-badly'
        : 'served',
    members: alike,
  }));
}
