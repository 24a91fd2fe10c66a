import { groupBy } from '../../../base/group-by.js';
import { clip } from '../../../base/text-helpers.js';
import { type ChangeSubject, describeSubject } from '../../../compare/change-subject-types-and-labels.js';
import type { LocatedChange } from '../../../groups/change-with-locations.js';
import { type GroupDraft, quoteExcerpt } from '../../../groups/group-types-and-ranks.js';
import { byRank } from '../../../groups/rank-changes-by-severity.js';
import { DAMAGE_KINDS } from './damage-kinds.js';
import { findStylesheetEdit } from './find-stylesheet-edit-behind-damage.js';

type DamageSubject = Extract<ChangeSubject, { type: 'damage' }>;

const isDamage = ({ subject }: LocatedChange['change']): boolean => subject.type === 'damage';

const KIND_ORDER = Object.keys(DAMAGE_KINDS);
const getSubject = ({ change }: LocatedChange): DamageSubject => change.subject as DamageSubject;

/** The gravest damage in words, such as `Text can no longer be read: "Delivered" is #fff on #fff`. */
function formatTitle(damages: LocatedChange[]): string {
  const [gravest] = damages.toSorted(
    (a, b) => KIND_ORDER.indexOf(getSubject(a).damage) - KIND_ORDER.indexOf(getSubject(b).damage),
  );
  const { damage, element, words, culprit } = getSubject(gravest);
  const { summary, after } = gravest.change;
  if (!element) return `${summary}`;
  if (damage === 'sideways') return `${summary}: ${clip(element, 40)} sticks out`;
  const name = words ? quoteExcerpt(words, 30) : clip(element, 40);
  const cover = culprit && damage.endsWith('covered') ? ` by ${clip(culprit, 40)}` : '';
  return `${summary}: ${name} ${damage === 'no-clicks' ? '' : 'is '}${after}${cover}`;
}

/** Moves each damage into the group of its cause, which then ranks as damage and is titled with that first. */
export function groupDamage(drafts: GroupDraft[]): void {
  const members = drafts.flatMap((draft) => draft.members);
  const damages = members.filter(({ change }) => isDamage(change));
  if (damages.length === 0) return;
  for (const draft of drafts) draft.members = draft.members.filter(({ change }) => !isDamage(change));
  const draftById = new Map(drafts.flatMap((draft) => draft.members.map(({ change }) => [change.id, draft])));
  const styleEdits = members.filter(({ change }) => change.kind === 'style');

  const caused = new Map<GroupDraft, LocatedChange[]>();
  const alone: { damage: LocatedChange; reason: string }[] = [];
  for (const damage of damages) {
    // On other pages, the same damage may have other causes. Their groups are raised too.
    const homes = [...new Set(damage.locations.flatMap(({ causeId = '' }) => draftById.get(causeId) ?? []))];
    const edit = homes.length === 0 ? findStylesheetEdit(damage, styleEdits) : undefined;
    const editsGroup = edit && draftById.get(edit.change.id);
    if (editsGroup && isAboutOneRule(editsGroup)) homes.push(editsGroup);
    for (const home of homes) caused.set(home, [...(caused.get(home) ?? []), damage]);
    if (homes.length > 0) homes[0].members.push(damage);
    else
      alone.push({ damage, reason: edit ? `. See the edit of ${clip(describeSubject(edit.change.subject), 80)}` : '' });
  }
  for (const [draft, own] of caused) {
    draft.title = `${formatTitle(own)}. ${draft.title}`;
    // Lost classes stand together, at the end of what is broken.
    if (byRank(draft.rank, 'damage') > 0) draft.rank = draft.rank === 'lost-class' ? 'damaging-lost-class' : 'damage';
  }

  const alike = groupBy(alone, ({ damage, reason }) => `${getSubject(damage).damage} ${damage.change.after}${reason}`);
  const kept = drafts.filter((draft) => draft.members.length > 0);
  for (const group of alike.values()) {
    const own = group.map(({ damage }) => damage);
    kept.push({ title: formatTitle(own) + group[0].reason, rank: 'damage', members: own });
  }
  drafts.length = 0;
  for (const draft of kept) drafts.push(draft);
}

/** A group of a stylesheet's many edits is not broken for one of them. */
function isAboutOneRule({ members }: GroupDraft): boolean {
  const edits = members.filter(({ change }) => change.kind === 'style').map(({ change }) => change.subject);
  return new Set(edits.map((subject) => (subject.type === 'css-rule' ? subject.selector : ''))).size === 1;
}
