// Turns `browser.hide` and the sanitization rules into the parts of a page that screenshots show.

import type { ElementFilter } from '../../browser/in-page/hide-ignored-elements.js';
import { listIgnoredElements } from '../../replay/list-elements-to-hide.js';
import type { Rules } from '../../sanitize/rule-types.js';
import { selectRulesForPath } from '../../sanitize/rules-for-path.js';

export function selectVisibleParts(all: Rules, path: string, hide: string[]): ElementFilter {
  const { selector, regions, transforms } = selectRulesForPath(all, path);
  return {
    hide: listIgnoredElements(hide, transforms),
    only: [...selector.map(({ value }) => value), ...regions.map(({ selector }) => selector)],
  };
}
