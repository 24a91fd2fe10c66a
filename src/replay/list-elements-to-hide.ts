import type { ElementFilter } from '../browser/in-page/hide-ignored-elements.js';
import type { Rules } from '../sanitize/rule-types.js';

/** What `browser.hide` and a page's rules take out. Rules with `matches` are skipped, as a browser cannot run Ruby patterns. */
export function listIgnoredElements(hide: string[], transforms: Rules['transforms']): ElementFilter['hide'] {
  const removals = transforms.flatMap(({ type, selector, contains, matches }) =>
    /^(?:remove|empty|replace)$/.test(type) && selector && !matches
      ? [{ selector, contains, keepsBox: type === 'empty' }]
      : [],
  );
  return [...hide.map((selector) => ({ selector })), ...removals];
}
