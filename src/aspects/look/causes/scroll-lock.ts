import type { Pair } from '../../../base/sides.js';
import { readScrollLock } from '../../../browser/in-page/lift-scroll-lock.js';
import type { Tab } from '../../../browser/tab.js';
import type { Edit } from '../../../compare/change.js';
import { PAGE } from '../../../compare/change-subject.js';
import { onBothSides } from '../compare-screenshots.js';
import { LOOK_LOCATION } from './fonts-and-redirects.js';

/** A lifted lock shows in no screenshot. It goes unreported only if it is on both sides, or comes and goes with its banner. */
export async function diffScrollLocks(tabs: Pair<Tab>): Promise<Edit[]> {
  const locks = await onBothSides((side) => tabs[side].run(readScrollLock));
  const { before = 'none', after = 'none' } = locks;
  const comesWithBanner = !(locks.before && locks.after) && ![before, after].includes('by a stylesheet');
  if (before === after || comesWithBanner) return [];
  return [{ kind: 'look', subject: PAGE, summary: 'The scroll lock differs', before, after, spot: LOOK_LOCATION }];
}
