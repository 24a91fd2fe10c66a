import { bothSides, otherSide, SIDES, type SideName } from '../base/sides.js';
import { isTokenLike } from './tokens.js';
import type { Trial } from './trial.js';
import type { PageVersions } from './versions.js';

/** What a rule hides on one side of a page. */
interface Tally {
  /** The things that are the same in every fetch. */
  steady: string[];
  /** The versions of each of the others. */
  varying: string[][];
  /** Every fetch has the same things, in another order. */
  isShuffled: boolean;
}

/**
 * Whether a rule hides only what varies.
 *
 * What is steady on one side is excused where the other side varies in its place and could have given that value, as
 * when production caches a page and staging does not. What is steady and equal on both sides is excused only if it is
 * one of the values that the noise takes elsewhere, and most of what the rule hides does vary.
 */
export function isHonest(trial: Trial, pages: PageVersions[]): boolean {
  const varying: string[][] = [];
  const onOneSide: string[] = [];
  const onBothSides: string[] = [];
  for (const page of pages) {
    const seen = bothSides((side) => tally(page[side].map((version) => trial.hiddenIn(version))));
    // The names and prices in a shuffled list differ from fetch to fetch, and are no noise.
    if (trial.hidesContent && SIDES.some((side) => seen[side].isShuffled)) return false;
    const variesOpposite = (side: SideName): boolean =>
      seen[side].steady.length <= Math.max(0, seen[otherSide(side)].varying.length - seen[side].varying.length);
    for (const side of SIDES) for (const values of seen[side].varying) varying.push(values);
    if (SIDES.every(variesOpposite)) onOneSide.push(...seen.before.steady, ...seen.after.steady);
    else if (seen.before.steady.join('\0') === seen.after.steady.join('\0')) onBothSides.push(...seen.after.steady);
    else return false;
  }
  const values = new Set(varying.flat());
  const lengths = new Set(Array.from(values, ({ length }) => length));
  const couldBeNoise = (value: string): boolean => {
    if (trial.hides === 'token') return isTokenLike(value) || lengths.has(value.length);
    return trial.hides !== 'text' || values.has(value);
  };
  return (
    onOneSide.every(couldBeNoise) &&
    4 * onBothSides.length <= varying.length &&
    onBothSides.every((value) => values.has(value))
  );
}

function tally(fetches: string[][]): Tally {
  const linesUp = fetches.every(({ length }) => length === fetches[0].length);
  const isSteady = (item: string, index: number): boolean =>
    fetches.every((items) => (linesUp ? items[index] === item : items.includes(item)));
  const others = fetches.map((items) => items.filter((item, index) => !isSteady(item, index)));
  const length = Math.max(0, ...others.map((items) => items.length));
  return {
    steady: (fetches[0] ?? []).filter(isSteady),
    varying: Array.from({ length }, (_, index) => others.flatMap((items) => items[index] ?? [])),
    isShuffled: length > 2 && new Set(others.map((items) => items.toSorted().join('\0'))).size === 1,
  };
}
