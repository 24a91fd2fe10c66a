// Changes in how pages are drawn, and the edits in markup and files that cause them.

import { clip, clipPair, oneLine } from '../../base/text.js';
import { type Draft, quoted } from '../../groups/group.js';
import type { Member } from '../../groups/member.js';
import { familyOf } from './edited-css-rules.js';

function titleOf({ change: { kind, where, before, after, summary, swapped } }: Member): string {
  if (kind === 'script-error') return `A script fails: ${clip(oneLine(after ?? ''), 120)}`;
  const subject = clip(oneLine(where), 80);
  if (summary) return `${summary}: ${subject}`;
  const [old, now] = clipPair(before ?? '', after ?? '', 48);
  if (before === null || after === null) return `${before === null ? 'Added' : 'Removed'} ${quoted(old + now, 60)}`;
  return swapped || !where.includes(': ')
    ? `${subject}: ${quoted(old, 50)} becomes ${quoted(now, 50)}`
    : `${subject} ${oneLine(old)} → ${oneLine(now)}`;
}

export function lookGroups(members: Member[]): Draft[] {
  return members
    .filter(({ change }) => change.kind === 'look' || change.kind === 'script-error')
    .map((member) => ({
      title: titleOf(member),
      rank: member.change.kind === 'look' ? 'look' : 'broken',
      members: [member],
    }));
}

const AT_RULES = /^(?:@[^›]*› )+/;

function causes({ change: look }: Member, source: Member): boolean {
  const { kind, where, file, before, after } = source.change;
  if (file === look.where) return true;
  const [, selector, property = ''] = /^(.*): ([^:]*)$/.exec(look.where.replace(AT_RULES, '')) ?? [];
  if (kind === 'style') {
    const own = where.replace(AT_RULES, '');
    return (
      own === selector ||
      (own.startsWith(`${selector}: `) && familyOf(own.slice(selector.length + 2)) === familyOf(property))
    );
  }
  // An element that has gained or lost a class, a style or an image.
  const [element, ...classes] = (selector ?? look.where).split('.');
  if (kind !== 'attribute') return false;
  if (source.attribute === 'src') return look.where.endsWith((after ?? '\0').replace(/^.*\//, '/'));
  if (source.element !== element) return false;
  return source.attribute === 'class'
    ? (after ?? '').trim().split(/\s+/).filter(Boolean).join() === classes.join()
    : source.attribute === 'style' && `${before}${after}`.includes(familyOf(property));
}

/** For each change of looks, the edit on the same page that makes it, if that is compared too. Edited words are found as echoes. */
export function sourcesOfLooks(members: Member[]): Map<Member, Member> {
  const looks = members.filter(({ change }) => change.kind === 'look' && !change.swapped);
  const wanted = new Map(looks.map(({ paths }) => [paths[0], [] as Member[]]));
  for (const member of looks.length > 0 ? members : [])
    if (/^(?:style|image|asset|file|attribute)$/.test(member.change.kind))
      for (const path of member.paths) wanted.get(path)?.push(member);
  return new Map(
    looks.flatMap((look) => {
      const source = wanted.get(look.paths[0])?.find((one) => causes(look, one));
      return source ? [[look, source]] : [];
    }),
  );
}

/** Once pages are drawn, it is known which edits of styles, images and tags show. */
export function rankByLooks(drafts: Draft[]): void {
  const isLook = ({ change }: Member): boolean => change.kind === 'look';
  const drawnOtherwise = new Set(drafts.flatMap(({ members }) => members.filter(isLook).flatMap(({ paths }) => paths)));
  const showsNowhere = ({ change, attribute, paths }: Member): boolean =>
    change.kind === 'style' ||
    ((change.kind === 'image' || change.kind === 'element' || attribute === 'class' || attribute === 'style') &&
      !paths.some((path) => drawnOtherwise.has(path)));
  for (const draft of drafts) {
    if (draft.members.some(isLook)) {
      if (/^(?:link|attribute|script|unseen)$/.test(draft.rank)) draft.rank = 'look';
    } else if (/^(?:look|attribute)$/.test(draft.rank) && draft.members.every(showsNowhere)) {
      draft.rank = 'unseen';
    }
  }
}
