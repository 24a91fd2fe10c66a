import fc from 'fast-check';
import { beforeEach } from 'vitest';
import { tuneEngineForShortRuns } from '../../src/cli/v8-tuning.js';
import { shareBrowsers } from './shared-browser.js';
import { runThreadsOnSource } from './source-threads.js';
import { useTimings } from './timings.js';
import { guardUnitTests } from './unit-guard.js';

tuneEngineForShortRuns();
runThreadsOnSource();
guardUnitTests();
shareBrowsers();

// A mock site needs no time to recover, and has a clock of its own.
beforeEach(() => useTimings({ firstRetryMs: 1, samplingMs: 0 }));

fc.configureGlobal({ seed: 20_261_220, numRuns: 300 });

// Whatever the machine sets, the tests talk to their own servers and print no colour.
for (const name of Object.keys(process.env)) {
  if (/^(?:https?|all|no)_proxy$|^(?:FORCE|NO)_COLOR$|^SITEDIFF_HOST$/i.test(name)) delete process.env[name];
}
