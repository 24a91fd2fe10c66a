import { onTestFinished } from 'vitest';
import { TIMINGS } from '../../src/base/timings.js';

/** What users get, for a test that must see the real wait. */
export const REAL_TIMINGS = { ...TIMINGS };

/** Changes the product's waits until the test ends, in this process and its new threads. The built command keeps its own. */
export function useTimings(timings) {
  const unknown = Object.keys(timings).filter((name) => !(name in TIMINGS));
  if (unknown.length > 0) throw new Error(`src/base/timings.ts has no ${unknown.join(', ')}`);
  Object.assign(TIMINGS, timings);
  onTestFinished(() => void Object.assign(TIMINGS, REAL_TIMINGS));
}
