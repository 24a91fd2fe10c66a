// The two sides of a comparison: the site before a change, and the site after it.

export const SIDES = ['before', 'after'] as const;

export type SideName = (typeof SIDES)[number];

export type Pair<T> = Record<SideName, T>;

export function bothSides<T>(make: (side: SideName) => T): Pair<T> {
  return { before: make('before'), after: make('after') };
}

export function otherSide(side: SideName): SideName {
  return side === 'before' ? 'after' : 'before';
}
