// Groups the changes in stylesheets, scripts, images and data for review.

import { groupBy } from '../../base/group-by.js';
import { clip, clipPair, listSome, oneLine, plural } from '../../base/text-helpers.js';
import { describeSubject, isAttribute } from '../../compare/change-subject-types-and-labels.js';
import type { LocatedChange } from '../../groups/change-with-locations.js';
import { findKeyValue } from '../../groups/detect-amounts-and-addresses.js';
import type { GroupDraft, Rank } from '../../groups/group-types-and-ranks.js';
import { hasGeneratedPart } from '../../noise/detect-build-hashes-in-names.js';
import { isTimestamp } from '../../noise/detect-long-numbers.js';

/** Edits in more scripts than this are taken for an upgrade of a framework or bundler. */
const MAX_SEPARATE_SCRIPTS = 3;
const MAX_SEPARATE_VALUES = 3;
/** More edits than this in one file are one decision. */
const MAX_SEPARATE_EDITS = 20;

const RANKS_OF_KINDS: Partial<Record<string, Rank>> = {
  style: 'visible',
  image: 'visible',
  data: 'script',
  script: 'script',
  asset: 'link',
  file: 'visible',
};

const getFileName = ({ change }: LocatedChange): string => change.file ?? 'the page';

const shorten = (text: string, length: number): string => clip(oneLine(text), length);

function formatTitle({ change: { kind, subject, before, after, summary } }: LocatedChange): string {
  const [old, now] = clipPair(before ?? '', after ?? '', 48).map((value) => shorten(value, 60));
  const name = shorten(describeSubject(subject), 80);
  if (kind === 'image') return `The image ${name} is another`;
  if (kind === 'file') return `The file ${name} is another`;
  if (kind === 'asset' || summary) return `${summary?.replace(/, the first of them$/, '')}: ${name}`;
  if (subject.type === 'css-rule' && !subject.property)
    return `${before === null ? 'A new rule' : 'A rule is gone'}: ${shorten(before ?? after ?? '', 100)}`;
  const values = before === null ? `${now} is added` : after === null ? `${old} is gone` : `${old} → ${now}`;
  return `${name}${kind === 'style' ? '' : ':'} ${values}`;
}

const toSingleGroup = (member: LocatedChange): GroupDraft => ({
  title: formatTitle(member),
  // A script may hold what a visitor reads.
  rank: /\p{L}/u.test(member.change.swapped?.join() ?? '') ? 'visible' : (RANKS_OF_KINDS[member.change.kind] as Rank),
  members: [member],
});

export function lostFileGroups(members: LocatedChange[]): GroupDraft[] {
  const lost = members.filter((member) => member.has('asset-lost') && !member.has('target-lost'));
  const folderOf = (member: LocatedChange): string => getFileName(member).replace(/[^/]*(?:\?.*)?$/, '');
  const byFault = groupBy(lost, (member) => `${member.change.after} ${folderOf(member)}`);
  return Array.from(byFault.values(), (related) => {
    const folder = folderOf(related[0]);
    const names = related.map((member) => getFileName(member).slice(folder.length));
    const title =
      related.length === 1
        ? formatTitle(related[0])
        : `${plural(related.length, 'file')} in ${folder} no longer load: ${listSome(names)}`;
    return { title, rank: 'broken', members: related };
  });
}

/** One group for each kind, such as feeds or translations. */
export function lostTargetGroups(members: LocatedChange[]): GroupDraft[] {
  const lost = members.filter((member) => member.has('target-lost'));
  return Array.from(
    groupBy(lost, ({ change }) => change.summary),
    ([summary, related]) => ({
      title: `${summary}: ${listSome(related.map(getFileName))}`,
      rank: 'broken',
      members: related,
    }),
  );
}

/** A change in which generated scripts a page loads, and in nothing else. */
function swapsBundles({ change: { kind, subject, before, after, file } }: LocatedChange): boolean {
  const isBundle = (url: string): boolean => /^(?!\w+:|\/\/)[^?]*\.m?js$/.test(url) && hasGeneratedPart(url);
  const values = [before, after].filter((value) => value !== null);
  if (kind === 'asset') return isBundle(file ?? '');
  if (kind === 'attribute')
    return (
      (isAttribute(subject, ['src'], ['script']) || isAttribute(subject, ['href'], ['link'])) && values.every(isBundle)
    );
  const withoutLoaders = (markup: string): string =>
    markup.replace(/<(?:script|link) [^>]*?(?:src|href)="([^"]*)"[^>]*>(?:<\/script>)?/g, (tag, url) =>
      isBundle(url) ? '' : tag,
    );
  return (kind === 'added' || kind === 'removed') && values.every((markup) => !withoutLoaders(markup).trim());
}

/** A script in which only a few strings or numbers differ was edited, even during an upgrade, and is shown apart. */
function findUpgradeEdits(scripts: LocatedChange[]): LocatedChange[] {
  const files = [...groupBy(scripts, getFileName).values()];
  if (files.length <= MAX_SEPARATE_SCRIPTS && !scripts.some((member) => member.has('rewritten'))) return [];
  const edited = files.filter((related) => related.length <= MAX_SEPARATE_VALUES && related.some(swapsPlainValues));
  const areValuesOnly = (related: LocatedChange[]): boolean => related.every(({ change }) => change.swapped);
  const byHand = edited.filter(areValuesOnly);
  const separate = new Set(byHand.length > MAX_SEPARATE_SCRIPTS ? [] : byHand.flat().filter(swapsPlainValues));
  return files.flat().filter((member) => !separate.has(member));
}

/** An upgrade also swaps hashes and the numbers of modules. A number that is given to a name, as in `LIMIT = 500`, is none. */
function swapsPlainValues({ change: { swapped, before, after } }: LocatedChange): boolean {
  const isModuleNumber = (word: string, code: string | null): boolean =>
    /^\d{3,}$/.test(word) && !new RegExp(`[A-Za-z_]{3}(?<![iI][dD])"?\\s?[:=]\\s?${word}\\b`).test(code ?? '');
  return !!swapped?.every((words, side) =>
    words.some((word) => !isModuleNumber(word, side ? after : before) && !hasGeneratedPart(word)),
  );
}

/** Each changed amount or address stands alone. Only a file with very many, such as a price list, has them as one group. */
function groupKeyValues(members: LocatedChange[]): GroupDraft[] {
  const byFile = groupBy(members, (member) => `${findKeyValue(member)} ${member.change.file ?? member.paths[0]}`);
  return [...byFile.values()].flatMap((related) => {
    const [first] = related;
    const isAmount = findKeyValue(first) === 'amount';
    const rank: Rank = isAmount ? 'amount' : 'visible';
    if (related.length <= MAX_SEPARATE_EDITS) return related.map((member) => ({ ...toSingleGroup(member), rank }));
    const count = plural(related.length, isAmount ? 'amount' : 'address', isAmount ? 'amounts' : 'addresses');
    return [
      { title: `${count} changed in ${getFileName(first)}, such as ${formatTitle(first)}`, rank, members: related },
    ];
  });
}

export function assetGroups(members: LocatedChange[]): GroupDraft[] {
  const inFiles = members.filter(({ change }) => (change.kind === 'file' ? change.file : RANKS_OF_KINDS[change.kind]));
  const related = inFiles.filter((member) => !findKeyValue(member));
  const scripts = related.filter(({ change }) => change.kind === 'script');
  const upgraded = new Set(findUpgradeEdits(scripts));
  const files = new Set(Array.from(upgraded, getFileName));
  const bundles = upgraded.size > 0 ? members.filter((member) => upgraded.has(member) || swapsBundles(member)) : [];
  const taken = new Set(bundles.length > 1 ? bundles : []);
  const rest = related.filter((member) => !taken.has(member));
  const title = `${plural(files.size, 'script')} changed, as in an upgrade: ${listSome([...files])}`;
  return [
    ...groupKeyValues(inFiles.filter(findKeyValue)),
    ...(taken.size > 0 ? [{ title, rank: 'script' as const, members: bundles }] : []),
    ...groupEdits(rest),
  ];
}

const TIMESTAMPS_TITLE = 'One time in place of another';

const swapsTimes = ({ change: { kind, before, after } }: LocatedChange): boolean =>
  kind === 'data' && [before, after].every((value) => isTimestamp(value?.replaceAll('"', '') ?? ''));

function groupEdits(members: LocatedChange[]): GroupDraft[] {
  // One colour or font that is replaced in many rules is one edit.
  const sameValues = groupBy(members, (member) => {
    const { kind, before, after, summary } = member.change;
    if (swapsTimes(member)) return TIMESTAMPS_TITLE;
    return kind === 'style' &&
      !summary &&
      before !== null &&
      after !== null &&
      /[#"a-z(]/i.test(before.replace(/\d[a-z]+/g, ''))
      ? `${before} → ${after}`
      : member;
  });
  const drafts = Array.from(sameValues, ([values, related]): GroupDraft => {
    const first = toSingleGroup(related[0]);
    return related.length === 1
      ? first
      : {
          ...first,
          title: `${shorten(String(values), 100)} in ${plural(related.length, swapsTimes(related[0]) ? 'value' : 'declaration')}`,
          members: related,
        };
  });
  const byFile = groupBy(drafts, (draft) => {
    const [member] = draft.members;
    return /^(?:style|script|data)$/.test(member.change.kind)
      ? `${member.change.kind} ${member.change.file ?? member.paths[0]}`
      : draft;
  });
  return [...byFile.values()].flatMap((related) => {
    const all = related.flatMap((draft) => draft.members);
    const isMany = related.length > (all[0].change.kind === 'script' ? 1 : MAX_SEPARATE_EDITS);
    return isMany
      ? [{ title: `${plural(all.length, 'edit')} in ${getFileName(all[0])}`, rank: related[0].rank, members: all }]
      : related;
  });
}
