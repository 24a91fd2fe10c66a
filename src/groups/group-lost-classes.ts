import { groupBy } from '../base/group-by.js';
import { clip, listSome } from '../base/text-helpers.js';
import type { ChangeLocation } from '../compare/change.js';
import type { LocatedChange } from './change-with-locations.js';
import type { GroupDraft } from './group-types-and-ranks.js';

/** One removed rule, such as `.close, .dismiss`, can be the last of several classes. */
type LostClassLocation = ChangeLocation & { otherLostClasses?: string[] };

export function withLostClasses(location: ChangeLocation, names: string[]): LostClassLocation {
  const [lostClass, ...others] = new Set(names);
  return { ...location, lostClass, ...(others.length > 0 && { otherLostClasses: others }) };
}

export const findLostClass = ({ locations }: LocatedChange): string | undefined =>
  locations.find(({ lostClass }) => lostClass)?.lostClass;

const listLostClasses = ({ locations }: LocatedChange): string[] =>
  locations.flatMap(({ lostClass, otherLostClasses = [] }: LostClassLocation) =>
    lostClass ? [lostClass, ...otherLostClasses] : [],
  );

/** One group for each class that the pages use and the stylesheets no longer name: a migration's to-do list. */
export function groupLostClasses(members: LocatedChange[]): GroupDraft[] {
  const byClass = groupBy(members.filter(findLostClass), findLostClass);
  return Array.from(byClass, ([name = '', related]) => {
    // A change is in only one group, so a class with no rule of its own is named beside the class that shared it.
    const sharing = new Set(related.flatMap(listLostClasses).filter((other) => !byClass.has(other)));
    const classes = listSome(
      [name, ...sharing].map((each) => `.${clip(each, 80)}`),
      10,
    );
    const title =
      sharing.size > 0
        ? `The classes ${classes} are still used, but lost their rule`
        : `The class ${classes} is still used, but lost its rule`;
    return { title, rank: 'lost-class', members: related };
  });
}
