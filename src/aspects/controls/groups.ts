import { groupBy } from '../../base/group-by.js';
import { clip, clipPair, listSome, oneLine, plural } from '../../base/text-helpers.js';
import type { ChangeSubject, ControlOutcome } from '../../compare/change-subject-types-and-labels.js';
import type { LocatedChange } from '../../groups/change-with-locations.js';
import { type GroupDraft, quoteExcerpt, type Rank } from '../../groups/group-types-and-ranks.js';

type ControlSubject = Required<Extract<ChangeSubject, { type: 'control' }>>;

/** Beyond this many controls with the same fate, they share a group. A broken script kills all of a page's controls. */
const MAX_GROUPS = { looks: 1, others: 12 };

const RANK_OF: Record<ControlOutcome, Rank> = {
  dead: 'broken',
  throws: 'broken',
  hangs: 'broken',
  unreadable: 'damage',
  gone: 'broken',
  new: 'visible',
  differs: 'visible',
  looks: 'other-state',
};

const getSubject = ({ change }: LocatedChange): ControlSubject => change.subject as ControlSubject;

function quoteLabel(member: LocatedChange): string {
  const { label, selector } = getSubject(member);
  return label === selector ? clip(label, 40) : quoteExcerpt(label);
}

function listProperties(members: LocatedChange[]): string {
  const names = members.flatMap(({ change }) => change.after?.match(/^(?:::\w+ )?[\w-]+(?=:)/gm) ?? []);
  return listSome([...new Set(names.map((name) => name.replace(/^::\w+ |-(?:top|right|bottom|left)\b/g, '')))], 4);
}

function formatTitle(members: LocatedChange[]): string {
  const [first] = members;
  const { summary, before, after } = first.change;
  const { outcome } = getSubject(first);
  const labels = [...new Set(members.map(quoteLabel))];
  if (outcome === 'looks')
    return `What ${listSome(labels)} ${labels.length > 1 ? 'show' : 'shows'} looks different: ${listProperties(members)}`;
  if (labels.length > 1) return `${summary}, ${plural(labels.length, 'time')}: ${listSome(labels, 10)}`;
  const start = `${summary}: ${labels[0]}`;
  if (outcome === 'gone' || outcome === 'new') return start;
  if (outcome === 'dead')
    return `${start} ${clip(oneLine(after ?? ''), 40)}. Before: ${clip(oneLine(before ?? ''), 60)}`;
  if (outcome !== 'differs') return `${start}: ${clip(oneLine(after ?? ''), 100)}`;
  return `${start} ${clipPair(before ?? '', after ?? '', 60).join(' → ')}`;
}

export function controlGroups(members: LocatedChange[]): GroupDraft[] {
  const pressed = members.filter(({ change: { subject } }) => subject.type === 'control' && subject.outcome);
  return [...groupBy(pressed, (member) => getSubject(member).outcome)].flatMap(([outcome, alike]) => {
    const byLabel = [...groupBy(alike, quoteLabel).values()];
    const isMany = byLabel.length > MAX_GROUPS[outcome === 'looks' ? 'looks' : 'others'];
    return (isMany ? [alike] : byLabel).map((own) => ({
      title: formatTitle(own),
      rank: RANK_OF[outcome],
      members: own,
    }));
  });
}
