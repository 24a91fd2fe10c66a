// Tells a few texts that alternate in one place from freely random text.

import { groupBy } from '../../base/group-by.js';
import { SIDES } from '../../base/sides.js';
import { keepSeenOnBothSides, listValues, type Sampled } from '../sampling/sampled-value-types-and-helpers.js';

/** A longer list of texts would make the rule unreadable. */
const MAX_CHARACTERS = 1000;

/**
 * The texts that alternate in one place, if there are so few that the samples have shown them all.
 * With `needsBothSides`, a text that only one side has is left out.
 */
export function listAlternatingTexts(seen: Sampled<string>[], needsBothSides: boolean): string[] | undefined {
  const distinct = (some: Sampled<string>[]): string[] => [...new Set(listValues(some))].sort();
  const kept = distinct(needsBothSides ? keepSeenOnBothSides(seen, (value) => [value]) : seen);
  const isComplete =
    distinct(seen).length <= 3 || SIDES.some((side) => hasShownAll(seen.filter((one) => one.side === side)));
  return isComplete && kept.length > 0 && kept.join('').length <= MAX_CHARACTERS ? kept : undefined;
}

/** If some text was seen only once, or on only one of several pages, there are probably more texts. */
function hasShownAll(seen: Sampled<string>[]): boolean {
  const countPages = (some: Sampled<string>[]): number => new Set(some.map(({ path }) => path)).size;
  const minPages = Math.min(2, countPages(seen));
  const byText = [...groupBy(seen, ({ value }) => value).values()];
  return (
    byText.length > 0 &&
    seen.length >= 3 * byText.length &&
    byText.every((same) => same.length > 1 && countPages(same) >= minPages)
  );
}

/** A text that comes this often on one side and never on the other is no coincidence, however few texts there are. */
const MIN_ONE_SIDED_REPEATS = 6;

/**
 * The texts that keep coming on one side and never on the other. Among random texts, that suggests an error message.
 */
export function findOneSidedTexts(seen: Sampled<string>[]): string[] {
  return SIDES.flatMap((side) => {
    const own = listValues(seen.filter((one) => one.side === side));
    const others = listValues(seen.filter((one) => one.side !== side));
    const elsewhere = new Set(others);
    const min = Math.max(own.length / 8, elsewhere.size === others.length ? 2 : MIN_ONE_SIDED_REPEATS);
    return [...groupBy(own, (text) => text)]
      .filter(([text, all]) => all.length >= min && !elsewhere.has(text))
      .map(([text]) => text);
  });
}
