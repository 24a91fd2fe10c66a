// Layout is cheap and pixels are dear, so the layout decides which lengths and the like are drawn.

import { groupBy } from '../../../base/group-by.js';
import { findStylesThatMove } from '../../../browser/in-page/find-styles-that-move.js';
import type { Tab } from '../../../browser/tab.js';
import { toChange } from '../../../compare/change.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { listForcedStyles } from '../masking/mask-known-differences.js';

/** Each trial lays the page out again. The changes past this many count untried. */
const MAX_TRIALS = 200;

/** Tries the causes' new styles on the before side's page, and keeps those that move something there. */
export async function keepStylesThatMove(
  beforeTab: Tab,
  drawn: AlignedPages,
  causes: VisualCause[],
): Promise<VisualCause[]> {
  // Of `position` and `top`, either may do without the other. The one that is tried last is kept, and tells more.
  const tellsMore = ([{ differences }]: VisualCause[]): number =>
    Number(/^(?:position|display)$/.test(differences?.[0].property ?? ''));
  const changes = [...groupBy(causes, ({ edit }) => toChange(edit).id).values()].sort(
    (a, b) => tellsMore(a) - tellsMore(b),
  );
  const sets = changes.slice(0, MAX_TRIALS).map((same) => listForcedStyles(drawn, 'before', same).styles);
  const verdicts = sets.length > 0 ? await beforeTab.run(findStylesThatMove, sets, 4) : [];
  return changes.filter((_, index) => verdicts[index] !== false).flat();
}
