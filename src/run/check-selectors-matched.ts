import { SiteDiffError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import type { SelectorUsage } from '../review/results-file.js';

/** Throws if a selector or region matched on no page of a whole run, as that part would pass without being compared. */
export function checkSelectorsMatched(parts: SelectorUsage[]): void {
  const unmatched = [...groupBy(parts, ({ name }) => name).values()].filter(
    (sameName) => !sameName.some((part) => part.hasMatched),
  );
  if (unmatched.length === 0) return;
  const lines = unmatched.map(
    ([{ name, place }]) => `${place}: the ${name} matches on no page, so that part was not compared.`,
  );
  throw new SiteDiffError(
    [...lines, 'Correct or remove it. "sitediff explain PATH" shows what the rules do to a page.'].join('\n'),
  );
}
