import { bothSides, otherSide, SIDES, type SideName } from '../../base/sides.js';
import type { PageVersions } from '../sampling/page-version-types.js';
import type { SampleTrial } from './try-rule-on-samples.js';

/** What a rule hides on one side of a page. */
interface HiddenTexts {
  /** The hidden texts that are the same in every fetch. */
  stable: string[];
  /** For each other hidden text, its value in each fetch. */
  varying: string[][];
  /** Every fetch has the same texts, in another order. */
  isShuffled: boolean;
}

/** Noise may repeat by coincidence, but in at most one place for this many places in which it varies. */
const VARYING_PER_STABLE = 4;

/**
 * Whether a rule hides only what varies.
 *
 * A value that is stable on one side may be hidden if the other side varies there and could have given that value,
 * as when only production caches a page. If it could be a fault, it must also be rare enough to be a coincidence.
 * A value that is stable and equal on both sides may be hidden only if it is that rare and occurs as noise elsewhere.
 */
export function hidesOnlyNoise(trial: SampleTrial, pages: PageVersions[]): boolean {
  const { hides, needsBothSides } = trial.candidate;
  const varying: string[][] = [];
  const varyingSides = new Set<SideName>();
  const stableOnOneSide: string[] = [];
  const stableOnBothSides: string[] = [];
  for (const page of pages) {
    const hidden = bothSides((side) =>
      splitStableFromVarying(page[side].map((version) => trial.listUnexplained(version))),
    );
    // The names and prices in a shuffled list differ from fetch to fetch, and are no noise.
    if (trial.hidesContent && SIDES.some((side) => hidden[side].isShuffled)) return false;
    for (const side of SIDES) {
      for (const values of hidden[side].varying) varying.push(values);
      if (hidden[side].varying.length > 0) varyingSides.add(side);
    }
    const variesOnOtherSide = (side: SideName): boolean =>
      hidden[side].stable.length <= Math.max(0, hidden[otherSide(side)].varying.length - hidden[side].varying.length);
    const { before, after } = hidden;
    if (SIDES.every(variesOnOtherSide)) stableOnOneSide.push(...before.stable, ...after.stable);
    else if (before.stable.join('\0') === after.stable.join('\0')) stableOnBothSides.push(...after.stable);
    else return false;
  }
  const noise = new Set(varying.flat());
  const isRare = (stable: string[]): boolean => VARYING_PER_STABLE * stable.length <= varying.length;
  // The pattern for a token, a time or a number has already checked the value's format.
  const hidesAnyWords = ['text', 'block', 'items'].includes(hides);
  return (
    (!needsBothSides || (varyingSides.size === SIDES.length && isRare(stableOnOneSide))) &&
    (!hidesAnyWords || stableOnOneSide.every((value) => noise.has(value))) &&
    isRare(stableOnBothSides) &&
    stableOnBothSides.every((value) => noise.has(value))
  );
}

function splitStableFromVarying(fetches: string[][]): HiddenTexts {
  const linesUp = fetches.every(({ length }) => length === fetches[0].length);
  const isStable = (item: string, index: number): boolean =>
    fetches.every((items) => (linesUp ? items[index] === item : items.includes(item)));
  const others = fetches.map((items) => items.filter((item, index) => !isStable(item, index)));
  const length = Math.max(0, ...others.map((items) => items.length));
  return {
    stable: (fetches[0] ?? []).filter(isStable),
    varying: Array.from({ length }, (_, index) => others.flatMap((items) => items[index] ?? [])),
    isShuffled: length > 2 && new Set(others.map((items) => items.toSorted().join('\0'))).size === 1,
  };
}
