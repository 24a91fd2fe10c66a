// A new design makes hundreds of changes that only rebuild what was there. Those become a few groups, and what the pages
// have really lost or gained stays apart.

import { groupBy } from '../base/group-by.js';
import { listSome } from '../base/text-helpers.js';
import { listMoney } from '../compare/amounts-and-addresses.js';
import type { LocatedChange } from './change-with-locations.js';
import { findKeyValue, strikesPrice } from './detect-amounts-and-addresses.js';
import { findLostClass } from './group-lost-classes.js';
import { type GroupDraft, RANKS, type Rank } from './group-types-and-ranks.js';

type Fold = 'lost-class' | 'drawn' | 'css' | 'markup' | 'lost' | 'gained' | 'amount';

/** A design adds its own labels to every page, and those would bury what is gone. */
const MAX_GROUPS_OF_NEW_CONTENT = 5;

const listLabels = (members: LocatedChange[], side: 'lost' | 'gained'): string[] => [
  ...new Set(members.flatMap(({ locations }) => locations.flatMap(({ redesign }) => redesign?.[side] ?? []))),
];

const holdsAmount = (label: string): boolean =>
  label.startsWith('"') && (listMoney(label).length > 0 || /\d[.,]\d\d"/.test(label));

/** Words come before links and images. The words of a link are named once, with the link. */
function describeLabels(labels: string[]): string {
  const linked = new Set(labels.map((label) => /^the link (".*") to /.exec(label)?.[1]));
  const [words, others] = [true, false].map((areWords) => labels.filter((label) => label.startsWith('"') === areWords));
  return listSome([...words.filter((label) => !linked.has(label)), ...others], 4);
}

function foldMarkup(member: LocatedChange): Fold | undefined {
  const { kind } = member.change;
  if (!/^(?:text|attribute|added|removed|element|markup|comment|spacing)$/.test(kind)) return undefined;
  const [lost, gained] = [listLabels([member], 'lost'), listLabels([member], 'gained')];
  const isExamined = member.locations.every(({ redesign }) => redesign);
  if (member.isNodeRun && isExamined && [...lost, ...gained].some(holdsAmount)) return 'amount';
  if (member.isNodeRun && isExamined && lost.length + gained.length > 0) return lost.length > 0 ? 'lost' : 'gained';
  const isDesignOnly = kind === 'element' || /^(?:class|style|id)$/.test(member.attribute ?? '');
  const isCode = kind === 'text' && member.hasEverywhere('script');
  if (isCode) return member.element === 'style' ? 'css' : undefined;
  if (lost.length + gained.length > 0 || !(isExamined || isDesignOnly) || findKeyValue(member)) return undefined;
  const hides = [...member.drawnStyles].some((styles) => /→.*display: none|^display .* none$/.test(styles));
  return hides || strikesPrice(member) ? undefined : 'markup';
}

function createContentGroups(folded: Map<Fold | undefined, LocatedChange[]>): GroupDraft[] {
  const draft = (rank: Rank, title: string, members: LocatedChange[]): GroupDraft => ({ title, rank, members });
  const amounts = Array.from(groupBy(folded.get('amount') ?? [], ({ paths }) => paths.join()).values(), (members) => {
    const [lost, gained] = (['lost', 'gained'] as const).map((side) => {
      const labels = listLabels(members, side);
      return listSome([...labels.filter(holdsAmount), ...labels.filter((label) => !holdsAmount(label))], 4);
    });
    return draft('amount', [lost && `Gone: ${lost}`, gained && `New: ${gained}`].filter(Boolean).join('. '), members);
  });
  const lost = Array.from(
    groupBy(folded.get('lost') ?? [], (member) => describeLabels(listLabels([member], 'lost'))),
    ([labels, members]) => draft('content-gone', `Gone: ${labels}`, members),
  );
  const gained = Array.from(
    groupBy(folded.get('gained') ?? [], (member) => describeLabels(listLabels([member], 'gained'))),
    ([labels, members]) => draft('passage', `New: ${labels}`, members),
  );
  const allGained = gained.flatMap(({ members }) => members);
  const asOne = draft('passage', `New: ${describeLabels(listLabels(allGained, 'gained'))}`, allGained);
  return [...amounts, ...lost, ...(gained.length > MAX_GROUPS_OF_NEW_CONTENT ? [asOne] : gained)];
}

/** The commonest first. */
function listCommonest(names: (string | undefined)[], count: number): string {
  const byName = groupBy(names.filter(Boolean), String);
  return listSome(
    [...byName].sort(([, a], [, b]) => b.length - a.length).map(([name]) => name),
    count,
  );
}

function describeLook(members: LocatedChange[]): string {
  const properties = members.flatMap(({ change: { subject } }) =>
    subject.type === 'computed-style' ? subject.properties : 'property' in subject ? [subject.property] : [],
  );
  const families = properties.map((name) => name?.replace(/-(?:top|right|bottom|left)\b/g, ''));
  return `The new design's look: ${listCommonest(families, 4) || 'shapes and positions'}`;
}

const BULK: [Fold, Rank, (members: LocatedChange[]) => string][] = [
  [
    'lost-class',
    'lost-class',
    (members) =>
      `Classes that are still used, but lost their rules: ${listCommonest(
        members.map(findLostClass).map((name) => name && `.${name}`),
        10,
      )}`,
  ],
  ['drawn', 'redesign', describeLook],
  [
    'css',
    'attribute',
    (members) =>
      `The new design's CSS, in ${listCommonest(
        members.map(({ change }) => change.file ?? 'the pages'),
        3,
      )}`,
  ],
  [
    'markup',
    'redesign-markup',
    () =>
      `The new design's markup: other tags and classes around the same words and links. To compare only the words, use "--compare text"`,
  ],
];

/** Gives a test of whether a visual change is only one of design. It is made from all of a run's changes. */
export type CreateDesignTest = (members: LocatedChange[]) => (member: LocatedChange) => boolean;

export function foldRedesign(drafts: GroupDraft[], designTests: CreateDesignTest[]): GroupDraft[] {
  const all = drafts.flatMap(({ members }) => members);
  const redesigned = new Set(all.flatMap(({ redesignedPaths }) => redesignedPaths));
  if (redesigned.size === 0) return drafts;
  const tests = designTests.map((createTest) => createTest(all));
  const chooseFold = (member: LocatedChange): Fold | undefined => {
    // A change that is mostly on other pages is no part of the redesign.
    if (2 * member.paths.filter((path) => redesigned.has(path)).length < member.paths.length) return undefined;
    if (findLostClass(member)) return 'lost-class';
    if (member.change.kind === 'style') return 'css';
    return tests.some((isDesign) => isDesign(member)) ? 'drawn' : foldMarkup(member);
  };

  const kept: GroupDraft[] = [];
  const folds = new Map<LocatedChange, Fold | undefined>();
  for (const draft of drafts) {
    const isGrave = RANKS[draft.rank] === 'broken' || RANKS[draft.rank] === 'served' || draft.rank === 'amount';
    const chosen = isGrave ? [undefined] : draft.members.map(chooseFold);
    if (chosen.includes(undefined)) kept.push(draft);
    else for (const [at, member] of draft.members.entries()) folds.set(member, chosen[at]);
  }
  const folded = groupBy(folds.keys(), (member) => folds.get(member));
  const bulk = BULK.flatMap(([fold, rank, describe]) => {
    const members = folded.get(fold);
    return members ? [{ title: describe(members), rank, members }] : [];
  });
  return [...kept, ...createContentGroups(folded), ...bulk];
}
