import { once } from '../../../base/lazy-load.js';
import type { Pair } from '../../../base/sides.js';
import type { AuthoredStyles, DrawnNode } from '../../../browser/drawn-page-types.js';
import { listSelectorClasses } from '../../../css/read-selector-names.js';

/** Gives a function that finds, in an old selector, a class that the page still uses and that no rule names now. */
export function createLostClassFinder(
  authored: Pair<AuthoredStyles>,
  nodes: DrawnNode[],
): (selector: string) => string | undefined {
  const { rules, dormantSelectors } = authored.after;
  const named = once(
    () => new Set([...rules.map(({ selector }) => selector), ...dormantSelectors].flatMap(listSelectorClasses)),
  );
  const labels = once(() => [...new Set(nodes.map(({ label }) => `${label}.`))].join(' '));
  return (selector) =>
    listSelectorClasses(selector).findLast((name) => labels().includes(`.${name}.`) && !named().has(name));
}
