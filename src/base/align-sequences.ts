// Pairs the items of two sequences, on top of the sequence diff.

import { type DiffSpan, diffSequences } from './sequence-diff.js';

/** Two versions of an item, or an item that one side lacks. */
export type Counterparts<T> = [T, T] | [T, undefined] | [undefined, T];

/** Visits a diff in order: each pair of equal items by its positions, and each span that differs. */
export function walkDiff(
  spans: DiffSpan[],
  aLength: number,
  onMatch: (aIndex: number, bIndex: number) => void,
  onSpan?: (span: DiffSpan) => void,
): void {
  let [x, y] = [0, 0];
  for (const span of spans) {
    while (x < span.aStart) onMatch(x++, y++);
    onSpan?.(span);
    [x, y] = [span.aEnd, span.bEnd];
  }
  while (x < aLength) onMatch(x++, y++);
}

export function leaveUnpaired<T>(a: T[], b: T[]): Counterparts<T>[] {
  return [
    ...a.map((item): Counterparts<T> => [item, undefined]),
    ...b.map((item): Counterparts<T> => [undefined, item]),
  ];
}

export interface AlignOptions<T> {
  /** Pairs the items that no key has paired. By default they stay unpaired. */
  alignRest?(a: T[], b: T[]): Counterparts<T>[];
  /** A stretch with fewer items than this, on both sides together, goes straight to `alignRest`. */
  minItems?: number;
}

/**
 * Pairs items with equal keys, in their order. A key maker gives one key for each item. List the most reliable key
 * maker first: each later one is tried only on the stretches that are still unpaired.
 */
export function alignByKeys<T>(
  a: T[],
  b: T[],
  keyMakers: ((items: T[]) => unknown[])[],
  { alignRest = leaveUnpaired, minItems = 0 }: AlignOptions<T> = {},
): Counterparts<T>[] {
  const pairs: Counterparts<T>[] = [];
  const align = (old: T[], now: T[], level: number): void => {
    const makeKeys = keyMakers.at(level);
    if (!makeKeys || old.length === 0 || now.length === 0 || old.length + now.length < minItems) {
      for (const pair of alignRest(old, now)) pairs.push(pair);
      return;
    }
    walkDiff(
      diffSequences(makeKeys(old), makeKeys(now)),
      old.length,
      (x, y) => pairs.push([old[x], now[y]]),
      ({ aStart, aEnd, bStart, bEnd }) => align(old.slice(aStart, aEnd), now.slice(bStart, bEnd), level + 1),
    );
  };
  align(a, b, 0);
  return pairs;
}

/** A key maker for keys that depend on nothing but the item. */
export const keyedBy =
  <T>(makeKey: (item: T) => unknown) =>
  (items: T[]): unknown[] =>
    items.map((item) => makeKey(item));
