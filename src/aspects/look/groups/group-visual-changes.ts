import { clip, clipPair, oneLine } from '../../../base/text-helpers.js';
import { describeSubject } from '../../../compare/change-subject-types-and-labels.js';
import type { LocatedChange } from '../../../groups/change-with-locations.js';
import { type GroupDraft, quoteExcerpt } from '../../../groups/group-types-and-ranks.js';
import { groupStyleEffects } from './group-style-effects.js';

function formatTitle({ change: { subject, before, after, summary, swapped } }: LocatedChange): string {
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

export function lookGroups(members: LocatedChange[]): GroupDraft[] {
  const looks = members.filter(({ change }) => change.kind === 'look');
  const others = looks.filter(({ change }) => !change.effect);
  return [
    ...groupStyleEffects(looks),
    ...others.map((member): GroupDraft => ({ title: formatTitle(member), rank: 'visible', members: [member] })),
  ];
}
