import { SIDES, type SideName } from '../base/sides.js';

/** What the user and the config say about the two sides. */
export interface Trust {
  /** Both sides are one site, so neither bears the other out. */
  isOneSite: boolean;
  /** The user vouches that both sides hold the same content. */
  isSame: boolean;
}

/** Something that one fetch had. */
export interface Seen<T> {
  value: T;
  side: SideName;
  path: string;
}

export const valuesOf = <T>(seen: Seen<T>[]): T[] => seen.map(({ value }) => value);

/** Keeps what has only traits that both sides have shown. */
export function seenOnBothSides<T>(seen: Seen<T>[], traitsOf: (value: T) => string[]): Seen<T>[] {
  const traits = seen.map(({ value }) => traitsOf(value));
  const shown = SIDES.map((side) => new Set(traits.filter((_, index) => seen[index].side === side).flat()));
  return seen.filter((_, index) => traits[index].every((trait) => shown.every((own) => own.has(trait))));
}
