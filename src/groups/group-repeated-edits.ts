// Groups the changes that are one edit made in many places, such as a renamed class or a new version number.

import { groupBy } from '../base/group-by.js';
import { clipPair, formatCount, listSome, plural } from '../base/text-helpers.js';
import { isRenumbered } from '../noise/detect-numbered-ids-and-classes.js';
import { countOccurrences, type LocatedChange } from './change-with-locations.js';
import { findKeyValue, strikesPrice } from './detect-amounts-and-addresses.js';
import { dropCoincidences } from './exclude-chance-number-matches.js';
import { type GroupDraft, quoteExcerpt, type Rank } from './group-types-and-ranks.js';
import { findMostSevereRank, rankChange } from './rank-changes-by-severity.js';
import { parseReplacements, type TextReplacement } from './split-change-into-replacements.js';

const ID_REFERENCE_ATTRIBUTE =
  /^(?:for|form|headers|list|aria-(?:labelled|described)by|aria-controls|aria-owns|data-(?:bs-)?(?:target|parent))$/;

/** The effect of these attributes depends on the value, so adding one is the same edit only with the same value. */
const VALUE_DEPENDENT_ATTRIBUTE =
  /^(?:rel|type|value|target|action|form.*|on.*|http-equiv|content|media|sandbox|aria-hidden|min|max)$/;

/** Changes with the same title form a group, if there are at least `minChanges` of them. */
function groupByTitle(
  changes: LocatedChange[],
  minChanges: number,
  makeTitle: (located: LocatedChange) => string | false | undefined,
  rank?: Rank,
): GroupDraft[] {
  return [...groupBy(changes, makeTitle)].flatMap(([title, grouped]) =>
    title && grouped.length >= minChanges
      ? [{ title, rank: rank ?? findMostSevereRank(grouped), members: grouped }]
      : [],
  );
}

/** Ids that a generator numbered anew, with the links and labels that lead to the same elements as before. */
export function groupRenumberedIds(changes: LocatedChange[]): GroupDraft[] {
  const isId = ({ attribute, element }: LocatedChange): boolean =>
    attribute === 'id' || (attribute === 'name' && element === 'a');
  const ids = changes.filter((located) => {
    const { before, after } = located.change;
    return isId(located) && before !== null && after !== null && isRenumbered(before, after);
  });
  const renamed = new Set(ids.map(({ change }) => `${change.before} ${change.after}`));
  const followsRenamedId = ({ attribute = '', change: { before, after } }: LocatedChange): boolean => {
    if (before === null || after === null) return false;
    if (attribute === 'href' || attribute === 'xlink:href') {
      const [[oldPage, old], [page, now]] = [before.split('#'), after.split('#')];
      return oldPage === page && renamed.has(`${old} ${now}`);
    }
    const [old, now] = [before, after].map((value) => value.replaceAll('#', '').split(' '));
    const isKept = (id: string, index: number): boolean => id === now[index] || renamed.has(`${id} ${now[index]}`);
    return ID_REFERENCE_ATTRIBUTE.test(attribute) && old.length === now.length && old.every(isKept);
  };
  const links = changes.filter(followsRenamedId);
  if (ids.length + links.length < 2) return [];
  const followers = links.length > 0 ? `, and ${plural(links.length, 'link follows', 'links follow')}` : '';
  return [
    { title: `${plural(ids.length, 'generated id')} changed${followers}`, rank: 'unseen', members: [...ids, ...links] },
  ];
}

/**
 * `isTaken` marks the changes that are part of a larger rewording. Those stay out, unless they replace only numbers.
 */
export function groupReplacements(
  changes: LocatedChange[],
  isTaken: (located: LocatedChange) => boolean,
): GroupDraft[] {
  const parsed = changes.flatMap((located) => {
    const keyValue = findKeyValue(located);
    const standsApart = located.attribute === 'class' || keyValue === 'amount' || strikesPrice(located);
    const replacements = standsApart ? undefined : parseReplacements(located);
    // A title such as "Numbers in href go up by 1" would not tell that a port or a phone number is another.
    return replacements && !(keyValue && replacements.some(({ isNumbering }) => isNumbering))
      ? [{ located, replacements }]
      : [];
  });
  const candidates = dropCoincidences(parsed).flatMap(({ located, replacements }) => {
    const distinct = [...new Map(replacements.map((replacement) => [replacement.key, replacement])).values()];
    return isTaken(located) && !distinct.every(({ key }) => /\d/.test(key))
      ? []
      : [{ located, replacements: distinct }];
  });
  const singles = groupBy(
    candidates.filter(({ replacements }) => replacements.length === 1),
    ({ replacements }) => replacements[0].key,
  );
  const countChanges = ({ key }: TextReplacement): number => singles.get(key)?.length ?? 0;
  const isCommon = (replacement: TextReplacement): boolean => countChanges(replacement) >= replacement.minChanges;

  // A change with several replacements joins the group of the commonest, if all are common. Otherwise the change joins
  // those with the very same replacements.
  const groups = groupBy(candidates, ({ replacements }) =>
    replacements.every(isCommon)
      ? replacements.reduce((most, replacement) =>
          countChanges(replacement) > countChanges(most) ? replacement : most,
        ).key
      : replacements.map(({ key }) => key).join('\n'),
  );
  return [...groups].flatMap(([key, entries]): GroupDraft[] => {
    const named = entries[0].replacements.filter((replacement) => key.split('\n').includes(replacement.key));
    if (entries.length < Math.max(...named.map(({ minChanges }) => minChanges))) return [];
    const grouped = entries.map(({ located }) => located);
    const rank = !grouped.some(({ changesVisibleText: isRead }) => isRead)
      ? findMostSevereRank(grouped)
      : named.every(({ isNumbering }) => isNumbering)
        ? 'numbering'
        : 'substitution';
    return [{ title: named.map(({ title }) => title).join('; '), rank, members: grouped }];
  });
}

function describeClassEdit({ change: { before, after } }: LocatedChange): string {
  const [old, now] = [before, after].map((value) => new Set(value?.split(/\s+/).filter(Boolean)));
  const [removed, added] = [
    [old, now],
    [now, old],
  ].map(([classes, other]) => [...classes].filter((name) => !other.has(name)).sort());
  const [lost, gained] = [removed, added].map((names) =>
    listSome(
      names.map((name) => quoteExcerpt(name, 200)),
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

function describeAddedAttribute(attribute: string, value: string): string {
  if (VALUE_DEPENDENT_ATTRIBUTE.test(attribute))
    return `The attribute ${attribute}=${quoteExcerpt(value, 200)} is added`;
  const properties = attribute === 'style' ? value.match(/(?<=(?:^|;)\s*)[\w-]+(?=\s*:)/g) : null;
  return `The attribute ${attribute} is added${properties ? ` with ${properties.sort().join(', ')}` : ''}`;
}

/** What goes in front of a title, so that an edit of a price's look joins no like edits of other elements. */
export function describePriceEdit(changes: LocatedChange[]): string {
  if (changes.some(strikesPrice)) return 'A price is struck out, or no longer: ';
  return changes.some((located) => located.has('on-price')) ? 'On a price: ' : '';
}

export function groupAttributeEdits(changes: LocatedChange[]): GroupDraft[] {
  const makeTitle = (located: LocatedChange): string | false => {
    const { attribute, change } = located;
    if (change.kind === 'element') return `${change.before} becomes ${change.after}`;
    if (change.subject.type === 'attribute-order') return 'The order of attributes changed';
    if (change.kind === 'spacing') return change.summary ?? false;
    if (!attribute || located.changesVisibleText || findKeyValue(located)) return false;
    // A value that was cut may hold more than a title could say.
    if (change.isCut && (attribute === 'class' || attribute === 'style')) return false;
    if (attribute === 'class') return describeClassEdit(located);
    if (change.before === null) return describeAddedAttribute(attribute, change.after ?? '');
    if (change.after === null)
      return `The attribute ${attribute} is taken off${rankChange(located) === 'unseen' ? '' : ` <${located.element}>`}`;
    return rankChange(located) === 'unseen' && `The attribute ${attribute} changed`;
  };
  const makeTitleApartFromPrices = (located: LocatedChange): string | false => {
    const title = makeTitle(located);
    return title && describePriceEdit([located]) + title;
  };
  return groupByTitle(changes, 2, makeTitleApartFromPrices).map((draft) => ({
    ...draft,
    title: `${draft.title}, in ${formatCount(countOccurrences(draft.members))} places`,
  }));
}

/**
 * Groups one edit of a value in several attributes, such as the `href` of both the `<link>` and the `<a>` to the next
 * page.
 */
export function groupSameValues(changes: LocatedChange[]): GroupDraft[] {
  const byValues = groupBy(
    changes.filter(({ attribute, change }) => attribute && !change.isCut),
    ({ change }) => JSON.stringify([change.before, change.after]),
  );
  return [...byValues.values()]
    .filter(({ length }) => length > 1)
    .map((grouped) => {
      const [old, now] = clipPair(grouped[0].change.before ?? '', grouped[0].change.after ?? '', 48);
      return {
        title: `${quoteExcerpt(old, 50)} becomes ${quoteExcerpt(now, 50)}`,
        rank: findMostSevereRank(grouped),
        members: grouped,
      };
    });
}

const listTagNames = (markup: string | null): string[] => markup?.match(/(?<=<)[a-z][^\s/>]*/g) ?? [];

/** Groups the passages whose words are unchanged: only their line breaks or the tags around the words differ. */
export function groupRewrappedText(changes: LocatedChange[]): GroupDraft[] {
  const sameWords = changes.filter((located) => located.hasEverywhere('same-words'));
  const isSpaceOnly = ({ change: { kind, before, after } }: LocatedChange): boolean =>
    kind === 'text' && before?.replace(/\s+/g, '') === after?.replace(/\s+/g, '');
  const tagsByBlock = new Map<string, Set<string>>();
  const makeBlockKey = ({ paths, locations }: LocatedChange): string => `${paths[0]} ${locations[0].block}`;
  for (const located of sameWords) {
    const { before, after } = located.change;
    const tags = tagsByBlock.get(makeBlockKey(located)) ?? new Set<string>();
    if (located.change.kind !== 'text') {
      for (const tag of listTagNames(before)) tags.add(`no <${tag}>`);
      for (const tag of listTagNames(after)) tags.add(`<${tag}>`);
    }
    tagsByBlock.set(makeBlockKey(located), tags);
  }
  const priceEdits = new Map(
    Array.from(groupBy(sameWords, makeBlockKey), ([key, block]) => [key, describePriceEdit(block)]),
  );
  const makeTitle = (located: LocatedChange): string | false => {
    const tags = [...(tagsByBlock.get(makeBlockKey(located)) ?? [])].sort();
    if (tags.length === 0)
      return isSpaceOnly(located) ? 'Text is only wrapped anew' : 'The same words are split anew among their tags';
    return `${priceEdits.get(makeBlockKey(located))}The same words, with other tags: ${tags.join(', ')}`;
  };
  const touchesLink = (located: LocatedChange): boolean =>
    ['<a>', 'no <a>'].some((tag) => tagsByBlock.get(makeBlockKey(located))?.has(tag));
  const rankRewrapped = (members: LocatedChange[]): Rank => {
    if (members.some(strikesPrice)) return 'amount';
    return members.some(touchesLink) ? 'link' : members.every(isSpaceOnly) ? 'unseen' : 'attribute';
  };
  return groupByTitle(sameWords, 1, makeTitle, 'attribute').map((draft) => ({
    ...draft,
    rank: rankRewrapped(draft.members),
  }));
}
