import { groupBy } from '../../../base/group-by.js';
import { clip, clipPair, oneLine } from '../../../base/text-helpers.js';
import { describeSubject } from '../../../compare/change-subject-types-and-labels.js';
import { type DrawnState, STATE_NAMES } from '../../../compare/drawn-states.js';
import type { LocatedChange } from '../../../groups/change-with-locations.js';
import { type GroupDraft, quoteExcerpt } from '../../../groups/group-types-and-ranks.js';
import { groupStyleEffects } from './group-style-effects.js';

const MAX_SEPARATE_IN_STATE = 2;

function formatTitle({ change: { subject, before, after, state, swapped, ...change } }: LocatedChange): string {
  const summary = state && change.summary === STATE_NAMES[state] ? undefined : change.summary;
  const name = clip(oneLine(describeSubject(subject)), 80);
  if (summary) return `${summary}: ${name}`;
  const [old, now] = clipPair(before ?? '', after ?? '', 48);
  if (before === null || after === null)
    return `${before === null ? 'Added' : 'Removed'} ${quoteExcerpt(old + now, 60)}`;
  const hasPlainValues = ['css-rule', 'computed-style', 'client-redirect'].includes(subject.type);
  return swapped || !hasPlainValues
    ? `${name}: ${quoteExcerpt(old, 50)} becomes ${quoteExcerpt(now, 50)}`
    : `${name} ${oneLine(old)} → ${oneLine(now)}`;
}

function groupLooks(looks: LocatedChange[]): GroupDraft[] {
  const others = looks.filter(({ change }) => !change.effect);
  return [
    ...groupStyleEffects(looks),
    ...others.map((member): GroupDraft => ({ title: formatTitle(member), rank: 'visible', members: [member] })),
  ];
}

/** Many changes in one state are one group, after those that every visitor sees. */
function groupLooksInState(state: DrawnState, looks: LocatedChange[]): GroupDraft[] {
  const drafts = groupLooks(looks).sort((a, b) => (b.elements ?? 0) - (a.elements ?? 0));
  const [harms, others] = [true, false].map((isHarm) =>
    drafts.filter(({ members }) => members.some((member) => isHarmful(member, looks)) === isHarm),
  );
  const name = STATE_NAMES[state];
  const withName = (draft: GroupDraft): GroupDraft => ({
    ...draft,
    rank: 'in-state',
    title: draft.title.startsWith(name) ? draft.title : `${name}: ${draft.title}`,
  });
  if (others.length <= MAX_SEPARATE_IN_STATE) return drafts.map(withName);
  const title = `${name}, ${others.length} things look otherwise, such as ${others[0].title}`;
  const folded = {
    title,
    members: others.flatMap(({ members }) => members),
    swatches: others.flatMap(({ swatches = [] }) => swatches),
  };
  return [...harms.map(withName), { ...folded, rank: 'in-state' }];
}

const isHarmful = ({ change }: LocatedChange, looks: LocatedChange[]): boolean =>
  change.subject.type === 'damage' ||
  looks.some(({ locations }) => locations.some(({ causeId }) => causeId === change.id));

export function lookGroups(members: LocatedChange[]): GroupDraft[] {
  const byState = groupBy(
    members.filter(({ change }) => change.kind === 'look'),
    ({ change }) => change.state,
  );
  return [...byState].flatMap(([state, looks]) => (state ? groupLooksInState(state, looks) : groupLooks(looks)));
}
