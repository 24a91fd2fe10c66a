import os from 'node:os';
import { Worker } from 'node:worker_threads';
import { errorCode, PageError, SiteDiffError } from '../base/errors.js';
import { runTask, type TaskContext, type TaskInput, type TaskName, type TaskOutput } from './cpu-heavy-tasks.js';
import type { WorkerReply } from './worker.js';

/** A thread takes a while to start and to warm up, which pays only if there are this many bytes left for it. */
const BYTES_WORTH_A_THREAD: Record<TaskName, number> = {
  compare: 4e6,
  describe: Infinity,
  digest: 4e6,
  views: 1e6,
  links: 60e6,
};
/** Rules that run longer than this on the main thread would hold up the requests, so the page moves to a thread. */
const MAIN_THREAD_RULE_MS = 500;
/** A larger job goes to a worker: on the main thread it would hold up the requests, and have no heap limit. */
const MAIN_THREAD_BYTES = { withoutWorkers: 4 * 1024 * 1024, withWorkers: 512 * 1024 };
const DAMPING_PAGES = 8;
const JOBS_PER_THREAD = 4;
/** With this limit V8 collects when the heap is twice its live data; with a higher one, only at four times. */
const THREAD_HEAP_MB = 1500;
/** Half of V8's default, which saves memory and is hardly slower. */
const THREAD_YOUNG_HEAP_MB = 24;

interface QueuedJob {
  name: TaskName;
  job: unknown;
  needsThread: boolean;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

interface Thread {
  worker: Worker;
  isReady: boolean;
  /** In the order in which they will be answered. */
  jobs: QueuedJob[];
}

/** Spreads tasks over all cores: the main thread and, when there is enough to do, a worker for each other core. */
export class ThreadPool {
  private readonly maxWorkers = Math.max(1, Math.min(15, os.availableParallelism() - 1));
  private readonly threads: Thread[] = [];
  private readonly waiting: QueuedJob[] = [];
  private isScheduled = false;
  private bytesSoFar = 0;
  /** The run's progress, used to estimate the remaining work. */
  progress = { done: 0, total: 0 };

  /** A pool that only finds links needs no context. */
  constructor(private readonly context?: TaskContext) {}

  /** How many jobs keep every core busy. */
  get capacity(): number {
    return (this.maxWorkers + 1) * JOBS_PER_THREAD;
  }

  run<Name extends TaskName>(name: Name, job: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const bytes = countBytes(job);
    const needsThread =
      bytes > (this.threads.length > 0 ? MAIN_THREAD_BYTES.withWorkers : MAIN_THREAD_BYTES.withoutWorkers);
    this.bytesSoFar += bytes;
    const { done, total } = this.progress;
    // The guess is damped while few pages are known, so that one large page among them starts no threads.
    const bytesLeft = (this.bytesSoFar / (done + DAMPING_PAGES)) * (total - done);
    const wantedThreads = Math.min(this.maxWorkers, Math.floor(bytesLeft / BYTES_WORTH_A_THREAD[name]));
    // A browser keeps the other cores busy.
    while (this.threads.length < wantedThreads && !this.context?.comparison.browser) this.startThread();
    return new Promise((resolve, reject) => {
      this.waiting.push({ name, job, needsThread, resolve: resolve as QueuedJob['resolve'], reject });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.splice(0).map(({ worker }) => worker.terminate()));
  }

  private dispatch(): void {
    for (const job of this.waiting.splice(0)) {
      if (job.needsThread && this.threads.length < this.maxWorkers && this.threads.every(({ jobs }) => jobs.length > 0))
        this.startThread();
      const available = this.threads.filter(
        ({ isReady, jobs }) => job.needsThread || (isReady && jobs.length < JOBS_PER_THREAD),
      );
      const thread = available.sort((a, b) => a.jobs.length - b.jobs.length)[0];
      if (!thread) {
        this.waiting.push(job);
        continue;
      }
      thread.jobs.push(job);
      thread.worker.postMessage({ name: job.name, job: job.job });
    }
    if (this.waiting.length === 0 || this.isScheduled) return;
    // One job a turn of the event loop, so that sockets and threads are served between them.
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      const job = this.waiting.shift();
      if (job) this.runOnMainThread(job);
      this.dispatch();
    });
  }

  private runOnMainThread(job: QueuedJob): void {
    try {
      // V8 keeps a whole page in memory as long as any substring of it lives. Cloning the result frees the page.
      job.resolve(structuredClone(runTask(job.name, job.job, this.context, MAIN_THREAD_RULE_MS)));
    } catch (error) {
      // A worker has more time and a deeper stack, so the page is tried there before it counts as an error.
      if (error instanceof PageError) this.waiting.push({ ...job, needsThread: true });
      else job.reject(error);
    }
  }

  private startThread(): void {
    const worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: this.context,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: THREAD_HEAP_MB, maxYoungGenerationSizeMb: THREAD_YOUNG_HEAP_MB },
    });
    const thread: Thread = { worker, isReady: false, jobs: [] };
    this.threads.push(thread);
    worker.on('message', (reply: WorkerReply) => {
      if (reply === 'ready') thread.isReady = true;
      else settle(thread.jobs.shift(), reply);
      this.dispatch();
    });
    worker.on('error', (error) => {
      this.threads.splice(this.threads.indexOf(thread), 1);
      const isOutOfMemory = errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY';
      thread.jobs.shift()?.reject(isOutOfMemory ? new PageError('the page is too large for the memory') : error);
      this.waiting.push(...thread.jobs);
      this.dispatch();
    });
  }
}

function settle(job: QueuedJob | undefined, reply: Exclude<WorkerReply, 'ready'>): void {
  if ('output' in reply) job?.resolve(reply.output);
  else if (reply.blame === 'program') job?.reject(reply.error);
  else job?.reject(new (reply.blame === 'page' ? PageError : SiteDiffError)(reply.error.message));
}

function countBytes(job: TaskInput<TaskName>): number {
  if ('pages' in job) return job.pages.before.body.length + job.pages.after.body.length;
  return ('page' in job ? job.page : job).body.length;
}
