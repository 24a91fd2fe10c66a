// Tells a few texts that alternate in one place from freely random text.

import { groupBy } from '../base/group-by.js';
import { SIDES } from '../base/sides.js';
import { type Seen, seenOnBothSides, valuesOf } from './evidence.js';

/** A longer list of texts would make the rule unreadable. */
const MOST_CHARACTERS = 1000;

/**
 * The texts that alternate in one place, if there are so few that the samples have shown them all.
 * With `needsBothSides`, a text that only one side has is left out.
 */
export function vocabularyOf(seen: Seen<string>[], needsBothSides: boolean): string[] | undefined {
  const distinct = (some: Seen<string>[]): string[] => [...new Set(valuesOf(some))].sort();
  const kept = distinct(needsBothSides ? seenOnBothSides(seen, (value) => [value]) : seen);
  const isComplete =
    distinct(seen).length <= 3 || SIDES.some((side) => hasShownAll(seen.filter((one) => one.side === side)));
  return isComplete && kept.length > 0 && kept.join('').length <= MOST_CHARACTERS ? kept : undefined;
}

/** If some text was seen only once, or on only one of several pages, there are probably more texts. */
function hasShownAll(seen: Seen<string>[]): boolean {
  const pagesOf = (some: Seen<string>[]): number => new Set(some.map(({ path }) => path)).size;
  const leastPages = Math.min(2, pagesOf(seen));
  const byText = [...groupBy(seen, ({ value }) => value).values()];
  return (
    byText.length > 0 &&
    seen.length >= 3 * byText.length &&
    byText.every((same) => same.length > 1 && pagesOf(same) >= leastPages)
  );
}

/** A text that comes this often on one side and never on the other is no coincidence, however few texts there are. */
const BEYOND_CHANCE = 6;

/**
 * The texts that keep coming on one side and never on the other. Among random texts, that suggests an error message.
 */
export function stuckOnOneSide(seen: Seen<string>[]): string[] {
  return SIDES.flatMap((side) => {
    const own = valuesOf(seen.filter((one) => one.side === side));
    const others = valuesOf(seen.filter((one) => one.side !== side));
    const elsewhere = new Set(others);
    const least = Math.max(own.length / 8, elsewhere.size === others.length ? 2 : BEYOND_CHANCE);
    return [...groupBy(own, (text) => text)]
      .filter(([text, all]) => all.length >= least && !elsewhere.has(text))
      .map(([text]) => text);
  });
}
