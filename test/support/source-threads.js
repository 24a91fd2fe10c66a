import { syncBuiltinESMExports } from 'node:module';
import threads from 'node:worker_threads';

const LOADER = new URL('../../scripts/load-source.js', import.meta.url);

/** Vitest does not reach into a worker thread, so the thread loads the TypeScript by itself. */
class SourceWorker extends threads.Worker {
  constructor(file, options) {
    const [loader, entry] = [LOADER, file].map((url) => JSON.stringify(url));
    super(`import(${loader}).then(() => import(${entry}))`, { ...options, eval: true });
  }
}

export function runThreadsOnSource() {
  threads.Worker = SourceWorker;
  syncBuiltinESMExports();
}
