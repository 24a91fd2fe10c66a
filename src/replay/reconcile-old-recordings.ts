import { bothSides, type Pair } from '../base/sides.js';
import type { Recording } from './recording-format.js';

/** An earlier release did not fetch service workers. Beside such a recording, the other side's are left out too. */
export function matchServiceWorkers(recordings: Pair<Recording>): Pair<Recording> {
  const older = Object.values(recordings).find(({ serviceWorkers }) => !serviceWorkers);
  if (!older) return recordings;
  return bothSides((side) => {
    const { serviceWorkers = [], files, refusals } = recordings[side];
    const isKept = (name = ''): boolean => !serviceWorkers.includes(name) || Object.hasOwn(older.files, name);
    return {
      ...recordings[side],
      files: Object.fromEntries(Object.entries(files).filter(([name]) => isKept(name))),
      refusals: refusals?.filter(({ name }) => isKept(name)),
    };
  });
}
