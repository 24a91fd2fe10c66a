import { activeAspects, activeExtensions, GROUPERS } from '../aspects/table.js';
import { groupBy } from '../base/group-by.js';
import { contentHash } from '../base/hash.js';
import type { WordDiff } from '../compare/word-diff-for-display.js';
import { type LocatedChange, listLocatedChanges } from '../groups/change-with-locations.js';
import { foldRedesign } from '../groups/fold-redesign.js';
import { groupBreakages } from '../groups/group-breakages.js';
import { groupEditsOfNumbers } from '../groups/group-edits-of-numbers.js';
import { groupLostClasses } from '../groups/group-lost-classes.js';
import {
  diffVisibleWords,
  groupAddedPages,
  groupByPassage,
  groupMoves,
  groupSingly,
} from '../groups/group-remaining-edits.js';
import {
  groupAttributeEdits,
  groupRenumberedIds,
  groupReplacements,
  groupRewrappedText,
  groupSameValues,
} from '../groups/group-repeated-edits.js';
import { type GroupDraft, type Grouper, RANKS, type Severity } from '../groups/group-types-and-ranks.js';
import { findScriptRepeats } from '../groups/map-script-edits-to-html-edits.js';
import { noteWhatWasDrawn } from '../groups/note-what-was-drawn.js';
import { byRank } from '../groups/rank-changes-by-severity.js';
import { groupJourneySteps } from '../replay/journeys/group-journey-steps.js';
import type { Run } from './results-file.js';

export interface ChangeGroup {
  /**
   * A hash of the changes' ids, so that an id from an older report never accepts a change that nobody saw. A group of
   * one change has that change's id.
   */
  id: string;
  title: string;
  stake: Severity;
  changes: string[];
  /** The changed text, as a visitor reads it. */
  prose?: WordDiff;
  /** The positions among `changes` of those that the prose does not show, such as a link's target. */
  unshown?: number[];
  /** The heading and the table row where the change first occurs. */
  place?: string;
  swatches?: GroupDraft['swatches'];
}

/** Puts each of a run's changes in exactly one group, the most severe group first. Accepting does not affect groups. */
export function groupChanges(run: Run): ChangeGroup[] {
  const groupers: Grouper[] = [
    groupJourneySteps,
    groupLostClasses,
    (members) =>
      groupEditsOfNumbers(members.filter(({ change }) => change.kind === 'script' || change.kind === 'data')),
    ...GROUPERS,
    (members) => groupBreakages(members, run),
    groupAddedPages,
    groupRenumberedIds,
    groupEditsOfNumbers,
    groupRewrappedText,
    groupMoves,
    (members) => groupReplacements(members, createSharedPassageTest(members)),
    (members) => groupByPassage(members, run),
    groupAttributeEdits,
    groupSameValues,
    groupSingly,
  ];
  const allMembers = listLocatedChanges(run);
  const aspects = activeAspects(run.comparison);
  const drafts: GroupDraft[] = [];
  const causeByEffect = new Map([
    ...findScriptRepeats(allMembers),
    ...activeExtensions(run.comparison).flatMap(([, { findCauses }]) => [...(findCauses?.(allMembers) ?? [])]),
  ]);
  let ungrouped = allMembers.filter((member) => !causeByEffect.has(member));
  for (const grouper of groupers) {
    const newDrafts = grouper(ungrouped);
    const taken = new Set(newDrafts.flatMap(({ members }) => members));
    ungrouped = ungrouped.filter((member) => !taken.has(member));
    for (const draft of newDrafts) drafts.push(draft);
  }
  const draftByMember = new Map(
    causeByEffect.size > 0 ? drafts.flatMap((draft) => draft.members.map((member) => [member, draft])) : [],
  );
  const findFirstCause = (member: LocatedChange): LocatedChange => {
    const cause = causeByEffect.get(member);
    return cause ? findFirstCause(cause) : member;
  };
  for (const effect of causeByEffect.keys()) draftByMember.get(findFirstCause(effect))?.members.push(effect);
  for (const aspect of aspects) aspect.rerank?.(drafts);
  for (const draft of drafts) noteWhatWasDrawn(draft);

  const order = new Map(allMembers.map((member, index) => [member, index]));
  const designTests = aspects.flatMap(({ createDesignTest }) => createDesignTest ?? []);
  const ranked = foldRedesign(drafts, designTests).map((draft) => ({
    draft,
    pages:
      draft.members.length === 1
        ? draft.members[0].paths.length
        : new Set(draft.members.flatMap(({ paths }) => paths)).size,
    first: order.get(draft.members[0]) ?? 0,
  }));
  ranked.sort(
    (a, b) =>
      byRank(a.draft.rank, b.draft.rank) ||
      b.pages - a.pages ||
      (b.draft.elements ?? 0) - (a.draft.elements ?? 0) ||
      a.first - b.first,
  );
  return ranked.map(({ draft }) => toGroup(draft, run));
}

/** A test for whether a change is one of several in its passage. */
function createSharedPassageTest(members: LocatedChange[]): (member: LocatedChange) => boolean {
  const byPassage = groupBy(
    members.filter(({ changesVisibleText: isRead }) => isRead),
    ({ passage }) => passage,
  );
  return ({ passage, changesVisibleText: isRead }) =>
    isRead && passage !== undefined && (byPassage.get(passage)?.length ?? 0) > 1;
}

/** A diff of words does not show a script, frame, image or form field that is added or removed along with the words. */
function isShownByProse({
  changesVisibleText: isRead,
  isNodeRun: isRun,
  change: { before, after, isCut },
}: LocatedChange): boolean {
  return (
    isRead &&
    !(
      isRun &&
      (isCut ||
        /<(?:script|style|iframe|img|form|input|button|select|textarea|meta|link|video|object|embed)\b| on\w+="|<a [^>]*href="\w+:/.test(
          before ?? after ?? '',
        ))
    )
  );
}

function toGroup({ title, rank, members, passage, swatches }: GroupDraft, run: Run): ChangeGroup {
  const changes = members.map(({ change }) => change.id);
  const [first] = members;
  const prose = passage ? run.passages?.[passage] : members.length === 1 ? diffVisibleWords(first) : undefined;
  const { section = '', item = '' } =
    (passage || members.length === 1) && first.paths.length === 1 ? (first.locations[0] ?? {}) : {};
  // `item` holds a block's first words. They help to find a table row, but would only repeat a paragraph.
  const place = [section, /\b(?:td|dd)\b/.test(first.locations[0]?.element ?? '') && item].filter(Boolean).join(' › ');
  return {
    id: changes.length === 1 ? changes[0] : contentHash(changes.toSorted().join()).slice(0, 12),
    title,
    stake: RANKS[rank],
    changes,
    ...(prose && { prose, unshown: members.flatMap((member, index) => (isShownByProse(member) ? [] : [index])) }),
    ...(place && { place }),
    ...(swatches && { swatches }),
  };
}
