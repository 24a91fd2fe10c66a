import { bothSides, otherSide, SIDES, type SideName } from '../base/sides.js';
import type { Trial } from './trial.js';
import type { PageVersions } from './versions.js';

/** What a rule hides on one side of a page. */
interface Hidden {
  /** The hidden texts that are the same in every fetch. */
  steady: string[];
  /** For each other hidden text, its value in each fetch. */
  varying: string[][];
  /** Every fetch has the same texts, in another order. */
  isShuffled: boolean;
}

/** Noise may repeat by coincidence, but in at most one place for this many places in which it varies. */
const VARYING_PER_STEADY = 4;

/**
 * Whether a rule hides only what varies.
 *
 * A value that is stable on one side may be hidden if the other side varies there and could have given that value,
 * as when only production caches a page. If it could be a fault, it must also be rare enough to be a coincidence.
 * A value that is stable and equal on both sides may be hidden only if it is that rare and occurs as noise elsewhere.
 */
export function hidesOnlyNoise(trial: Trial, pages: PageVersions[]): boolean {
  const { hides, needsBothSides } = trial.candidate;
  const varying: string[][] = [];
  const varyingSides = new Set<SideName>();
  const steadyOnOneSide: string[] = [];
  const steadyOnBothSides: string[] = [];
  for (const page of pages) {
    const hidden = bothSides((side) => sortOut(page[side].map((version) => trial.unexplainedIn(version))));
    // The names and prices in a shuffled list differ from fetch to fetch, and are no noise.
    if (trial.hidesContent && SIDES.some((side) => hidden[side].isShuffled)) return false;
    for (const side of SIDES) {
      for (const values of hidden[side].varying) varying.push(values);
      if (hidden[side].varying.length > 0) varyingSides.add(side);
    }
    const variesOnOtherSide = (side: SideName): boolean =>
      hidden[side].steady.length <= Math.max(0, hidden[otherSide(side)].varying.length - hidden[side].varying.length);
    const { before, after } = hidden;
    if (SIDES.every(variesOnOtherSide)) steadyOnOneSide.push(...before.steady, ...after.steady);
    else if (before.steady.join('\0') === after.steady.join('\0')) steadyOnBothSides.push(...after.steady);
    else return false;
  }
  const noise = new Set(varying.flat());
  const isRare = (steady: string[]): boolean => VARYING_PER_STEADY * steady.length <= varying.length;
  // The pattern for a token, a time or a number has already checked the value's format.
  const hidesAnyWords = ['text', 'block', 'items'].includes(hides);
  return (
    (!needsBothSides || (varyingSides.size === SIDES.length && isRare(steadyOnOneSide))) &&
    (!hidesAnyWords || steadyOnOneSide.every((value) => noise.has(value))) &&
    isRare(steadyOnBothSides) &&
    steadyOnBothSides.every((value) => noise.has(value))
  );
}

function sortOut(fetches: string[][]): Hidden {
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
