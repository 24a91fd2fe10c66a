// One group for each thing that a visitor sees otherwise, however many rules spell it.

import { groupBy } from '../../../base/group-by.js';
import { clip, clipPair, listSome, oneLine, plural } from '../../../base/text-helpers.js';
import { describeSubject } from '../../../compare/change-subject-types-and-labels.js';
import type { StyleEffect } from '../../../compare/style-effect-types.js';
import type { LocatedChange } from '../../../groups/change-with-locations.js';
import type { GroupDraft } from '../../../groups/group-types-and-ranks.js';
import { isSlightShift } from '../effects/colours.js';

/** A longer list than this is shortened further. */
const MAX_SEPARATE_EFFECTS = 20;

const MAX_SLIGHT_PIXELS = 4;

const getEffect = ({ change }: LocatedChange): StyleEffect => change.effect as StyleEffect;

const getEffectKey = (member: LocatedChange): string => getEffect(member).brief.join('\0');

const countElements = (members: LocatedChange[]): number =>
  members.flatMap(({ locations }) => locations).reduce((sum, { elements = 1 }) => sum + elements, 0);

const byElements = (a: LocatedChange, b: LocatedChange): number => countElements([b]) - countElements([a]);

const listDistinct = (items: string[]): string[] => [...new Set(items)];

function listSwatches(members: LocatedChange[]): GroupDraft['swatches'] {
  const pairs = listDistinct(members.flatMap((member) => getEffect(member).colours?.join() ?? []));
  return pairs.length > 0
    ? pairs.map((pair) => ({ before: pair.split(',')[0], after: pair.split(',')[1] }))
    : undefined;
}

function formatValues(members: LocatedChange[]): string {
  const [property, ...values] = getEffect(members[0]).brief;
  const { subject, before, after } = members[0].change;
  // A variable may colour text here and a border there.
  const isVariable = members.length === 1 && subject.type === 'css-rule' && subject.property?.startsWith('--');
  const [old, now] = clipPair(...((isVariable ? [before ?? '', after ?? ''] : values) as [string, string]), 44).map(
    oneLine,
  );
  const others = listDistinct(members.map(getEffectKey)).length - 1;
  return `${isVariable ? subject.property : property} ${old} → ${now}${others > 0 ? ` (and ${plural(others, 'other value')})` : ''}`;
}

function createEffectGroup(unsorted: LocatedChange[]): GroupDraft {
  const members = unsorted.toSorted(byElements);
  const [reason, ...others] = listDistinct(members.map((member) => getEffect(member).reason));
  const reasons =
    clip(oneLine(reason), 120) + (others.length > 0 ? `, and ${plural(others.length, 'more reason')}` : '');
  const title = `${formatValues(members)} on ${plural(countElements(members), 'element')}: ${reasons}`;
  return { title, rank: 'visible', members, swatches: listSwatches(members), elements: countElements(members) };
}

function createSlightGroup(unsorted: LocatedChange[]): GroupDraft {
  const members = unsorted.toSorted(byElements);
  const shifts = listDistinct(members.map((member) => getEffect(member).brief.slice(1).join(' → ')));
  const title = `${plural(shifts.length, 'colour')} shifted slightly on ${plural(countElements(members), 'element')}: ${listSome(shifts, 2)}`;
  return { title, rank: 'slight', members, swatches: listSwatches(members) };
}

export function groupStyleEffects(all: LocatedChange[]): GroupDraft[] {
  const effects = all.filter(({ change }) => change.effect);
  const slight = effects.filter((member) => {
    const { colours } = getEffect(member);
    return colours && isSlightShift(...colours);
  });
  const folded = new Set(
    listDistinct(slight.map((member) => getEffect(member).brief.slice(1).join())).length > 1 ? slight : [],
  );
  // One declaration gives elements of different sizes different lengths. Different colours stay apart.
  const byDeclaration = groupBy(
    effects.filter((member) => !folded.has(member)),
    (member) => (getEffect(member).colours ? member : describeSubject(member.change.subject)),
  );
  const byEffect = groupBy(byDeclaration.values(), (members) => listDistinct(members.map(getEffectKey)).sort().join());
  const drafts = Array.from(byEffect.values(), (same) => createEffectGroup(same.flat()));
  const others = drafts.length > MAX_SEPARATE_EFFECTS ? foldByElement(foldSlightLengths(drafts)) : drafts;
  return [...others, ...(folded.size > 0 ? [createSlightGroup([...folded])] : [])];
}

/** Spacing or rounding that differs by a few pixels. */
function isSlightLength(member: LocatedChange): boolean {
  return getEffect(member).values.every(([property, ...values]) => {
    const [before, after] = values.map((value) =>
      /^-?[\d.]+(?:px)?$/.test(value) ? Number.parseFloat(value) : Number.NaN,
    );
    return /^(?:margin|padding)-|-(?:gap|radius)$/.test(property) && Math.abs(before - after) <= MAX_SLIGHT_PIXELS;
  });
}

function foldSlightLengths(drafts: GroupDraft[]): GroupDraft[] {
  const slight = drafts.filter(({ members }) => members.every(isSlightLength));
  if (slight.length < 2) return drafts;
  const members = slight.flatMap((draft) => draft.members).sort(byElements);
  const examples = listSome(listDistinct(members.map((member) => formatValues([member]))), 2);
  const title = `Spacing and corners differ by ${MAX_SLIGHT_PIXELS} px or less: ${examples}`;
  return [...drafts.filter((draft) => !slight.includes(draft)), { title, rank: 'slight', members }];
}

/** Several effects that show on the very same elements, and nowhere else, are one thing to look at. */
function foldByElement(drafts: GroupDraft[]): GroupDraft[] {
  const byPlace = groupBy(drafts, (draft) => {
    const places = draft.members.map(
      (member) => `${getEffect(member).element} ${member.paths} ${countElements([member])}`,
    );
    return listDistinct(places).length === 1 && draft.rank === 'visible' ? places[0] : draft;
  });
  return [...byPlace.values()].flatMap((same): GroupDraft[] => {
    if (same.length === 1) return same;
    const members = same.flatMap((draft) => draft.members);
    const values = listSome(
      same.map((draft) => formatValues(draft.members)),
      2,
    );
    const title = `${clip(getEffect(members[0]).element, 50)} has ${plural(same.length, 'other style')}: ${values}`;
    return [{ title, rank: 'visible', members, swatches: listSwatches(members), elements: countElements(members) }];
  });
}
