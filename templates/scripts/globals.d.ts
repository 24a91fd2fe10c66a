import type { ReviewState } from '../../src/report/browser-data-format.js';

declare global {
  interface Window {
    /** Set by `run.js`. A diff file that was copied without the report's data folder lacks it. */
    sitediffRun?: ReviewState;
  }
}
