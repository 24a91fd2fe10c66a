import { SIDES, type SideName } from '../../base/sides.js';

/** What the user and the config say about the two sides. */
export interface SideRelation {
  /** Both sides are the same site, so one cannot confirm that the other's variation is harmless. */
  isOneSite: boolean;
  /** The user vouches that both sides hold the same content. */
  hasSameContent: boolean;
}

/** A value from one fetch. */
export interface Sampled<T> {
  value: T;
  side: SideName;
  path: string;
}

export const listValues = <T>(seen: Sampled<T>[]): T[] => seen.map(({ value }) => value);

/** Keeps the values whose traits were all seen on both sides. */
export function keepSeenOnBothSides<T>(seen: Sampled<T>[], listTraits: (value: T) => string[]): Sampled<T>[] {
  const traits = seen.map(({ value }) => listTraits(value));
  const shown = SIDES.map((side) => new Set(traits.filter((_, index) => seen[index].side === side).flat()));
  return seen.filter((_, index) => traits[index].every((trait) => shown.every((own) => own.has(trait))));
}
