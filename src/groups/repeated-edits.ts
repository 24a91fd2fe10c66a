// One edit that was made in many places.

import { groupBy } from '../base/group-by.js';
import { clipPair, formatCount, listSome, plural } from '../base/text.js';
import { isRenumbered } from '../noise/numbered-names.js';
import { withoutCoincidences } from './coincidences.js';
import { type Draft, quoted, type Rank } from './group.js';
import { type Member, occurrencesOf } from './member.js';
import { gravestRank, rankOf } from './ranks.js';
import { type Replacement, replacementsOf } from './replacements.js';

const NAMES_AN_ID =
  /^(?:for|form|headers|list|aria-(?:labelledby|describedby|controls|owns)|data-(?:bs-)?(?:target|parent))$/;

/** What these do depends on their value, so they are one edit only with the same value. */
const ACTS_BY_VALUE =
  /^(?:rel|type|value|target|action|form.*|on.*|http-equiv|content|media|sandbox|aria-hidden|min|max)$/;

/** Members with one title are a group, if there are enough of them. */
function byTitle(
  members: Member[],
  needs: number,
  titleOf: (member: Member) => string | false | undefined,
  rank?: Rank,
): Draft[] {
  return [...groupBy(members, titleOf)].flatMap(([title, own]) =>
    title && own.length >= needs ? [{ title, rank: rank ?? gravestRank(own), members: own }] : [],
  );
}

/** Ids that a generator numbered anew, with the links and labels that lead to the same elements as before. */
export function idGroups(members: Member[]): Draft[] {
  const isId = ({ attribute, element }: Member): boolean =>
    attribute === 'id' || (attribute === 'name' && element === 'a');
  const ids = members.filter((member) => {
    const { before, after } = member.change;
    return isId(member) && before !== null && after !== null && isRenumbered(before, after);
  });
  const renamed = new Set(ids.map(({ change }) => `${change.before} ${change.after}`));
  const follows = ({ attribute = '', change: { before, after } }: Member): boolean => {
    if (before === null || after === null) return false;
    if (attribute === 'href' || attribute === 'xlink:href') {
      const [[oldPage, old], [page, now]] = [before.split('#'), after.split('#')];
      return oldPage === page && renamed.has(`${old} ${now}`);
    }
    const [old, now] = [before, after].map((value) => value.replaceAll('#', '').split(' '));
    const isKept = (id: string, index: number): boolean => id === now[index] || renamed.has(`${id} ${now[index]}`);
    return NAMES_AN_ID.test(attribute) && old.length === now.length && old.every(isKept);
  };
  const links = members.filter(follows);
  if (ids.length + links.length < 2) return [];
  const followers = links.length > 0 ? `, and ${plural(links.length, 'link follows', 'links follow')}` : '';
  return [
    { title: `${plural(ids.length, 'generated id')} changed${followers}`, rank: 'unseen', members: [...ids, ...links] },
  ];
}

/** `isTaken` spares a word that is part of a larger rewording. A number that follows the others is never that. */
export function replacementGroups(members: Member[], isTaken: (member: Member) => boolean): Draft[] {
  const readings = members.flatMap((member) => {
    const replacements = member.attribute === 'class' ? undefined : replacementsOf(member);
    return replacements ? [{ member, replacements }] : [];
  });
  const read = withoutCoincidences(readings).flatMap(({ member, replacements }) => {
    const distinct = [...new Map(replacements.map((one) => [one.key, one])).values()];
    return isTaken(member) && !distinct.every(({ key }) => /\d/.test(key)) ? [] : [{ member, replacements: distinct }];
  });
  const singles = groupBy(
    read.filter(({ replacements }) => replacements.length === 1),
    ({ replacements }) => replacements[0].key,
  );
  const countOf = ({ key }: Replacement): number => singles.get(key)?.length ?? 0;
  const isCommon = (one: Replacement): boolean => countOf(one) >= one.needs;

  // A change with several goes with its commonest, if each is common. Else it goes with those that have all the same.
  const groups = groupBy(read, ({ replacements }) =>
    replacements.every(isCommon)
      ? replacements.reduce((most, one) => (countOf(one) > countOf(most) ? one : most)).key
      : replacements.map(({ key }) => key).join('\n'),
  );
  return [...groups].flatMap(([key, alike]): Draft[] => {
    const named = alike[0].replacements.filter((one) => key.split('\n').includes(one.key));
    if (alike.length < Math.max(...named.map(({ needs }) => needs))) return [];
    const own = alike.map(({ member }) => member);
    const rank = !own.some(({ isRead }) => isRead)
      ? gravestRank(own)
      : named.every(({ isNumbering }) => isNumbering)
        ? 'numbering'
        : 'substitution';
    return [{ title: named.map(({ title }) => title).join('; '), rank, members: own }];
  });
}

function classEdit({ change: { before, after } }: Member): string {
  const [old, now] = [before, after].map((value) => new Set(value?.split(/\s+/).filter(Boolean)));
  const [gone, come] = [
    [old, now],
    [now, old],
  ].map(([own, other]) => [...own].filter((name) => !other.has(name)).sort());
  const [lost, gained] = [gone, come].map((names) =>
    listSome(
      names.map((name) => quoted(name, 200)),
      Infinity,
    ),
  );
  if (lost && gained) return `The class ${lost} becomes ${gained}`;
  return gained
    ? `The class ${gained} is added`
    : lost
      ? `The class ${lost} is taken off`
      : 'The order of classes changed';
}

function addedAttribute(attribute: string, value: string): string {
  if (ACTS_BY_VALUE.test(attribute)) return `The attribute ${attribute}=${quoted(value, 200)} is added`;
  const properties = attribute === 'style' ? value.match(/(?<=(?:^|;)\s*)[\w-]+(?=\s*:)/g) : null;
  return `The attribute ${attribute} is added${properties ? ` with ${properties.sort().join(', ')}` : ''}`;
}

export function attributeGroups(members: Member[]): Draft[] {
  const titleOf = (member: Member): string | false => {
    const { attribute, change } = member;
    if (change.kind === 'element') return `${change.before} becomes ${change.after}`;
    if (change.subject.type === 'attribute-order') return 'The order of attributes changed';
    if (change.kind === 'spacing') return change.summary ?? false;
    if (!attribute || member.isRead) return false;
    // A value that was cut may hold more than a title could say.
    if (change.isCut && (attribute === 'class' || attribute === 'style')) return false;
    if (attribute === 'class') return classEdit(member);
    if (change.before === null) return addedAttribute(attribute, change.after ?? '');
    if (change.after === null)
      return `The attribute ${attribute} is taken off${rankOf(member) === 'unseen' ? '' : ` <${member.element}>`}`;
    return rankOf(member) === 'unseen' && `The attribute ${attribute} changed`;
  };
  return byTitle(members, 2, titleOf).map((draft) => ({
    ...draft,
    title: `${draft.title}, in ${formatCount(occurrencesOf(draft.members))} places`,
  }));
}

/** The same value in several attributes, as a page's `link` and `a` to the next page have. */
export function sameValueGroups(members: Member[]): Draft[] {
  const alike = groupBy(
    members.filter(({ attribute, change }) => attribute && !change.isCut),
    ({ change }) => JSON.stringify([change.before, change.after]),
  );
  return [...alike.values()]
    .filter(({ length }) => length > 1)
    .map((own) => {
      const [old, now] = clipPair(own[0].change.before ?? '', own[0].change.after ?? '', 48);
      return { title: `${quoted(old, 50)} becomes ${quoted(now, 50)}`, rank: gravestRank(own), members: own };
    });
}

const tagsIn = (markup: string | null): string[] => markup?.match(/(?<=<)[a-z][^\s/>]*/g) ?? [];

/** Passages that read as before: their lines are broken anew, or other tags stand around their words. */
export function rewrappedGroups(members: Member[]): Draft[] {
  const same = members.filter((member) => member.hasEverywhere('same-words'));
  const isSpaceOnly = ({ change: { kind, before, after } }: Member): boolean =>
    kind === 'text' && before?.replace(/\s+/g, '') === after?.replace(/\s+/g, '');
  const tagsOn = new Map<string, Set<string>>();
  const placeOf = ({ paths, spots }: Member): string => `${paths[0]} ${spots[0].block}`;
  for (const member of same) {
    const { before, after } = member.change;
    const tags = tagsOn.get(placeOf(member)) ?? new Set<string>();
    if (member.change.kind !== 'text') {
      for (const tag of tagsIn(before)) tags.add(`no <${tag}>`);
      for (const tag of tagsIn(after)) tags.add(`<${tag}>`);
    }
    tagsOn.set(placeOf(member), tags);
  }
  const titleOf = (member: Member): string | false => {
    const tags = [...(tagsOn.get(placeOf(member)) ?? [])].sort();
    if (tags.length === 0)
      return isSpaceOnly(member) ? 'Text is only wrapped anew' : 'The same words are split anew among their tags';
    return `The same words, with other tags: ${tags.join(', ')}`;
  };
  const touchesLink = (member: Member): boolean =>
    ['<a>', 'no <a>'].some((tag) => tagsOn.get(placeOf(member))?.has(tag));
  return byTitle(same, 1, titleOf, 'attribute').map((draft) => ({
    ...draft,
    rank: draft.members.some(touchesLink) ? 'link' : draft.members.every(isSpaceOnly) ? 'unseen' : 'attribute',
  }));
}
