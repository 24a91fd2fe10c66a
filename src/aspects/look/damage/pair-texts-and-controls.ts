import { alignByKeys, keyedBy } from '../../../base/align-sequences.js';
import { groupBy } from '../../../base/group-by.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import type { Inspection, TargetName } from '../../../browser/damage-types.js';

const byWords = ({ isControl, words }: TargetName): string => `${isControl} ${words}`;
const byLabel = ({ isControl, label }: TargetName): string => `${isControl} ${label}`;
const byBoth = (name: TargetName): string => `${byLabel(name)} ${name.words}`;

/** Maps each faulty target of the after side to its old self. One that is new on the page has none. */
export function pairFaultyTargets(names: Pair<TargetName[]>, unsound: Inspection[]): Map<Inspection, number> {
  const oldPositions = new Map(names.before.map((name, position) => [name, position]));
  const aligned = alignByKeys(names.before, names.after, [byBoth, byWords, byLabel].map(keyedBy));
  const counterparts = new Map(aligned.map(([old, now]) => [now, old]));
  const removed = new Map(aligned.flatMap(([old, now]) => (old && !now ? [[byBoth(old), old]] : [])));
  const copies = bothSides((side) => groupBy(names[side], byWords));
  const unsoundCopies = groupBy(unsound, ({ target }) => byWords(names.after[target]));

  /** A hidden copy, as in a new menu for phones, can be paired with the original that still shows. */
  const isExtraCopy = (name: TargetName): boolean => {
    const [old = 0, now = 0, lost = 0] = [copies.before, copies.after, unsoundCopies].map(
      (lists) => lists.get(byWords(name))?.length,
    );
    return old > 0 && now - lost >= old;
  };
  return new Map(
    unsound.flatMap((inspection) => {
      const name = names.after[inspection.target];
      const old = counterparts.get(name) ?? removed.get(byBoth(name));
      return inspection.fault && old && !isExtraCopy(name) ? [[inspection, oldPositions.get(old) as number]] : [];
    }),
  );
}
