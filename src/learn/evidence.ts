import { SIDES, type SideName } from '../base/sides.js';

/** What the user and the config say about the two sides. */
export interface Trust {
  /** Both sides are the same site, so one cannot confirm that the other's variation is harmless. */
  isOneSite: boolean;
  /** The user vouches that both sides hold the same content. */
  isSame: boolean;
}

/** A value from one fetch. */
export interface Seen<T> {
  value: T;
  side: SideName;
  path: string;
}

export const valuesOf = <T>(seen: Seen<T>[]): T[] => seen.map(({ value }) => value);

/** Keeps the values whose traits were all seen on both sides. */
export function seenOnBothSides<T>(seen: Seen<T>[], traitsOf: (value: T) => string[]): Seen<T>[] {
  const traits = seen.map(({ value }) => traitsOf(value));
  const shown = SIDES.map((side) => new Set(traits.filter((_, index) => seen[index].side === side).flat()));
  return seen.filter((_, index) => traits[index].every((trait) => shown.every((own) => own.has(trait))));
}
