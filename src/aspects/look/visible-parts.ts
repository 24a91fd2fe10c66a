// Turns `browser.hide` and the sanitization rules into the parts of a page that screenshots show.
import type { ElementFilter } from '../../browser/in-page/hide-ignored-elements.js';
import type { Rules } from '../../sanitize/rule-types.js';
import { selectRulesForPath } from '../../sanitize/rules-for-path.js';

/** Rules with `matches` are skipped, as a browser cannot run Ruby patterns. */
export function selectVisibleParts(all: Rules, path: string, hide: string[]): ElementFilter {
  const { selector, regions, transforms } = selectRulesForPath(all, path);
  const removals = transforms.flatMap(({ type, selector, contains, matches }) =>
    /^(?:remove|empty|replace)$/.test(type) && selector && !matches
      ? [{ selector, contains, keepsBox: type === 'empty' }]
      : [],
  );
  return {
    hide: [...hide.map((selector) => ({ selector })), ...removals],
    only: [...selector.map(({ value }) => value), ...regions.map(({ selector }) => selector)],
  };
}
