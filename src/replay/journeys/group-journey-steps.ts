import { clip, oneLine } from '../../base/text-helpers.js';
import type { LocatedChange } from '../../groups/change-with-locations.js';
import type { GroupDraft } from '../../groups/group-types-and-ranks.js';

const MAX_VALUE_LENGTH = 60;

/** What a step does otherwise is a group of its own. Changes of the page that it reaches join those of other pages. */
export function groupJourneySteps(members: LocatedChange[]): GroupDraft[] {
  return members.flatMap((member): GroupDraft[] => {
    const { subject, summary = '', before, after } = member.change;
    if (subject.type !== 'journey-step') return [];
    const detail = clip(oneLine(after ?? before ?? ''), MAX_VALUE_LENGTH);
    const title = `Journey "${subject.journey}", ${subject.step} ${summary.replace(/^The step /, '')}: ${detail}`;
    return [{ title, rank: subject.isBroken ? 'broken' : 'visible', members: [member] }];
  });
}
