import { groupBy } from '../base/group-by.js';
import { clip } from '../base/text-helpers.js';
import type { LocatedChange } from './change-with-locations.js';
import type { GroupDraft } from './group-types-and-ranks.js';

export const findLostClass = ({ locations }: LocatedChange): string | undefined =>
  locations.find(({ lostClass }) => lostClass)?.lostClass;

/** One group for each class that the pages use and the stylesheets no longer name: a migration's to-do list. */
export function groupLostClasses(members: LocatedChange[]): GroupDraft[] {
  return Array.from(groupBy(members.filter(findLostClass), findLostClass), ([name = '', related]) => ({
    title: `The class .${clip(name, 80)} is still used, but lost its rule`,
    rank: 'lost-class',
    members: related,
  }));
}
