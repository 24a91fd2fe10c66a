import fc from 'fast-check';
import { tuneEngineForShortRuns } from '../../src/cli/engine-tuning.js';
import { runThreadsOnSource } from './source-threads.js';
import { guardUnitTests } from './unit-guard.js';

tuneEngineForShortRuns();
runThreadsOnSource();
guardUnitTests();

fc.configureGlobal({ seed: 20_261_220, numRuns: 300 });

// Whatever the machine sets, the tests talk to their own servers and print no colour.
for (const name of Object.keys(process.env)) {
  if (/^(?:https?|all|no)_proxy$|^(?:FORCE|NO)_COLOR$|^SITEDIFF_HOST$/i.test(name)) delete process.env[name];
}
