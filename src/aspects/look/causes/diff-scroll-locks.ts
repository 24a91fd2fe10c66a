import type { Pair } from '../../../base/sides.js';
import { readScrollLock } from '../../../browser/in-page/lift-scroll-lock.js';
import type { Tab } from '../../../browser/tab.js';
import type { Edit } from '../../../compare/change.js';
import { PAGE } from '../../../compare/change-subject-types-and-labels.js';
import { onBothSides } from '../compare-screenshots.js';
import { LOOK_LOCATION } from './changed-fonts-and-client-redirects.js';

/**
 * Reports a changed scroll lock, which screenshots miss because SiteDiff removes the lock first. A lock by class or
 * inline style is no change if only its side has the banner.
 */
export async function diffScrollLocks(tabs: Pair<Tab>): Promise<Edit[]> {
  const locks = await onBothSides((side) => tabs[side].run(readScrollLock));
  const { before = 'none', after = 'none' } = locks;
  const comesWithBanner = !(locks.before && locks.after) && ![before, after].includes('by a stylesheet');
  if (before === after || comesWithBanner) return [];
  return [{ kind: 'look', subject: PAGE, summary: 'The scroll lock differs', before, after, spot: LOOK_LOCATION }];
}
