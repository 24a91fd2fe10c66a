import { groupBy } from '../../../base/group-by.js';
import type { ChangeLocation, Edit } from '../../../compare/change.js';

export const isDamage = ({ subject }: Pick<Edit, 'subject'>): boolean => subject.type === 'damage';

/** Like damage has one location on a page, at however many viewports it shows and whatever brings it about there. */
export function mergeDamage(edits: Edit[]): Edit[] {
  return Array.from(groupBy(edits, ({ identity }) => identity).values(), (alike) => {
    const spots = alike.map(({ spot }) => spot as ChangeLocation);
    const formerChanges = [
      ...new Map(
        spots.flatMap((spot) => spot.formerChanges ?? []).map((former) => [JSON.stringify(former), former]),
      ).values(),
    ];
    const spot = {
      ...(spots.find(({ causeId }) => causeId) ?? spots[0]),
      ...(spots[0].elements && { elements: Math.max(...spots.map(({ elements = 0 }) => elements)) }),
      ...(formerChanges.length > 0 && { formerChanges }),
    };
    return { ...alike[0], spot };
  });
}
