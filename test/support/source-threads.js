import { syncBuiltinESMExports } from 'node:module';
import threads from 'node:worker_threads';
import { TIMINGS } from '../../src/base/timings.js';

const TIMINGS_MODULE = new URL('../../src/base/timings.js', import.meta.url);
const LOADER = new URL('../../scripts/load-source.js', import.meta.url);

/** Vitest does not reach into a worker thread, so the thread loads the TypeScript by itself, and takes the test's timings. */
class SourceWorker extends threads.Worker {
  constructor(file, options) {
    const script = `(async () => {
      await import(${JSON.stringify(LOADER)});
      Object.assign((await import(${JSON.stringify(TIMINGS_MODULE)})).TIMINGS, ${JSON.stringify(TIMINGS)});
      await import(${JSON.stringify(file)});
    })()`;
    super(script, { ...options, eval: true });
  }
}

export function runThreadsOnSource() {
  threads.Worker = SourceWorker;
  syncBuiltinESMExports();
}
