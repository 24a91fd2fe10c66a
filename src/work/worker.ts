// The entry point of a worker thread: runs each task that the pool sends, and replies with its output or error.

import { parentPort, workerData } from 'node:worker_threads';
import { PageError, SiteDiffError } from '../base/errors.js';
import { TIMINGS } from '../base/timings.js';
import { runTask, type TaskName } from './cpu-heavy-tasks.js';

export type WorkerReply = 'ready' | { output: unknown } | { error: Error; blame: 'page' | 'user' | 'program' };

function reply({ name, job }: { name: TaskName; job: unknown }): WorkerReply {
  try {
    return { output: runTask(name, job, workerData, TIMINGS.ruleMs) };
  } catch (error) {
    // An error loses its class on the way to the other thread.
    const blame = error instanceof PageError ? 'page' : error instanceof SiteDiffError ? 'user' : 'program';
    return { error: error as Error, blame };
  }
}

parentPort?.on('message', (message) => parentPort?.postMessage(reply(message)));
parentPort?.postMessage('ready');
