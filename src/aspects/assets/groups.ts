// Changes in what pages load.

import { groupBy } from '../../base/group-by.js';
import { clip, clipPair, listSome, oneLine, plural } from '../../base/text.js';
import { describeSubject, isAttribute } from '../../compare/subject.js';
import type { Draft, Rank } from '../../groups/group.js';
import type { Member } from '../../groups/member.js';
import { hasGeneratedPart } from '../../noise/generated-names.js';
import { isTimestamp } from '../../noise/long-numbers.js';

/** Edits in more scripts than this are a new release of what they are built with. */
const MOST_SCRIPTS_APART = 3;
const MOST_VALUES_APART = 3;
/** More edits than this in one file are one decision. */
const MOST_EDITS_APART = 20;

const RANKS_OF_KINDS: Partial<Record<string, Rank>> = {
  style: 'visible',
  image: 'visible',
  data: 'script',
  script: 'script',
  asset: 'link',
  file: 'visible',
};

const fileOf = ({ change }: Member): string => change.file ?? 'the page';

const shown = (text: string, length: number): string => clip(oneLine(text), length);

function titleOf({ change: { kind, subject, before, after, summary } }: Member): string {
  const [old, now] = clipPair(before ?? '', after ?? '', 48).map((value) => shown(value, 60));
  const name = shown(describeSubject(subject), 80);
  if (kind === 'image') return `The image ${name} is another`;
  if (kind === 'file') return `The file ${name} is another`;
  if (kind === 'asset' || summary) return `${summary?.replace(/, the first of them$/, '')}: ${name}`;
  if (subject.type === 'css-rule' && !subject.property)
    return `${before === null ? 'A new rule' : 'A rule is gone'}: ${shown(before ?? after ?? '', 100)}`;
  const values = before === null ? `${now} is added` : after === null ? `${old} is gone` : `${old} → ${now}`;
  return `${name}${kind === 'style' ? '' : ':'} ${values}`;
}

const single = (member: Member): Draft => ({
  title: titleOf(member),
  // A script may hold what a visitor reads.
  rank: /\p{L}/u.test(member.change.swapped?.join() ?? '') ? 'visible' : (RANKS_OF_KINDS[member.change.kind] as Rank),
  members: [member],
});

export function lostFileGroups(members: Member[]): Draft[] {
  const lost = members.filter((member) => member.has('asset-lost'));
  const folderOf = (member: Member): string => fileOf(member).replace(/[^/]*(?:\?.*)?$/, '');
  return Array.from(groupBy(lost, folderOf), ([folder, own]) => {
    const names = own.map((member) => fileOf(member).slice(folder.length));
    const title =
      own.length === 1
        ? titleOf(own[0])
        : `${plural(own.length, 'file')} in ${folder} no longer load: ${listSome(names)}`;
    return { title, rank: 'broken', members: own };
  });
}

/** A change in which generated scripts a page loads, and in nothing else. */
function swapsBundles({ change: { kind, subject, before, after, file } }: Member): boolean {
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
function upgradedAmong(scripts: Member[]): Member[] {
  const files = [...groupBy(scripts, fileOf).values()];
  if (files.length <= MOST_SCRIPTS_APART && !scripts.some((member) => member.has('rewritten'))) return [];
  const edited = files.filter((own) => own.length <= MOST_VALUES_APART && own.every(swapsPlainValues));
  return files.filter((own) => edited.length > MOST_SCRIPTS_APART || !edited.includes(own)).flat();
}

/** An upgrade also swaps hashes and the numbers of modules. */
const swapsPlainValues = ({ change: { swapped } }: Member): boolean =>
  !!swapped?.every((words) => words.some((word) => !/^\d{3,}$/.test(word) && !hasGeneratedPart(word)));

export function assetGroups(members: Member[]): Draft[] {
  const own = members.filter(({ change }) => (change.kind === 'file' ? change.file : RANKS_OF_KINDS[change.kind]));
  const scripts = own.filter(({ change }) => change.kind === 'script');
  const upgraded = new Set(upgradedAmong(scripts));
  const files = new Set(Array.from(upgraded, fileOf));
  const bundles = upgraded.size > 0 ? members.filter((member) => upgraded.has(member) || swapsBundles(member)) : [];
  const taken = new Set(bundles.length > 1 ? bundles : []);
  const rest = own.filter((member) => !taken.has(member));
  const title = `${plural(files.size, 'script')} changed, as in an upgrade: ${listSome([...files])}`;
  return [...(taken.size > 0 ? [{ title, rank: 'script' as const, members: bundles }] : []), ...editGroups(rest)];
}

const TIMES = 'One time in place of another';

const swapsTimes = ({ change: { kind, before, after } }: Member): boolean =>
  kind === 'data' && [before, after].every((value) => isTimestamp(value?.replaceAll('"', '') ?? ''));

function editGroups(members: Member[]): Draft[] {
  // One colour or font that is replaced in many rules is one edit.
  const sameValues = groupBy(members, (member) => {
    const { kind, before, after, summary } = member.change;
    if (swapsTimes(member)) return TIMES;
    return kind === 'style' &&
      !summary &&
      before !== null &&
      after !== null &&
      /[#"a-z(]/i.test(before.replace(/\d[a-z]+/g, ''))
      ? `${before} → ${after}`
      : member;
  });
  const drafts = Array.from(sameValues, ([values, own]): Draft => {
    const first = single(own[0]);
    return own.length === 1
      ? first
      : {
          ...first,
          title: `${shown(String(values), 100)} in ${plural(own.length, swapsTimes(own[0]) ? 'value' : 'declaration')}`,
          members: own,
        };
  });
  const byFile = groupBy(drafts, (draft) => {
    const [member] = draft.members;
    return /^(?:style|script|data)$/.test(member.change.kind)
      ? `${member.change.kind} ${member.change.file ?? member.paths[0]}`
      : draft;
  });
  return [...byFile.values()].flatMap((own) => {
    const all = own.flatMap((draft) => draft.members);
    const isMany = own.length > (all[0].change.kind === 'script' ? 1 : MOST_EDITS_APART);
    return isMany
      ? [{ title: `${plural(all.length, 'edit')} in ${fileOf(all[0])}`, rank: own[0].rank, members: all }]
      : own;
  });
}
