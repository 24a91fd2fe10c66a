import os from 'node:os';
import { Worker } from 'node:worker_threads';
import { errorCode, PageError, SiteDiffError } from '../base/errors.js';
import { type JobOf, type OutputOf, runTask, type TaskContext, type TaskName } from './tasks.js';
import type { WorkerReply } from './worker.js';

/** A thread takes a while to start and to warm up, which pays only if there are this many bytes left for it. */
const BYTES_WORTH_A_THREAD: Record<TaskName, number> = { compare: 4e6, describe: Infinity, views: 1e6, links: 60e6 };
/** Rules that run longer than this on the main thread would hold up the requests, so the page moves to a thread. */
const MAIN_THREAD_RULE_MS = 500;
/** So would a larger job, and its heap has no limit. */
const MAIN_THREAD_BYTES = { alone: 4 * 1024 * 1024, helped: 512 * 1024 };
const FEW_PAGES = 8;
const JOBS_PER_THREAD = 4;
/** With a higher limit V8 lets a heap grow to four times what it holds before it collects, and with this one to twice. */
const THREAD_HEAP_MB = 1500;
/** Half of what V8 would take, and hardly slower. */
const THREAD_YOUNG_HEAP_MB = 24;

interface Job {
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
  jobs: Job[];
}

/** Spreads tasks over all cores: the main thread and, when there is enough to do, a worker for each other core. */
export class Pool {
  private readonly size = Math.max(1, Math.min(15, os.availableParallelism() - 1));
  private readonly threads: Thread[] = [];
  private readonly waiting: Job[] = [];
  private isScheduled = false;
  private bytesSoFar = 0;
  /** How far the run is, from which the work still to come is guessed. */
  progress = { done: 0, total: 0 };

  /** Finding links needs no context. */
  constructor(private readonly context?: TaskContext) {}

  /** How many jobs keep every core busy. */
  get capacity(): number {
    return (this.size + 1) * JOBS_PER_THREAD;
  }

  run<Name extends TaskName>(name: Name, job: JobOf<Name>): Promise<OutputOf<Name>> {
    const bytes = 'pages' in job ? job.pages.before.body.length + job.pages.after.body.length : job.body.length;
    const needsThread = bytes > (this.threads.length > 0 ? MAIN_THREAD_BYTES.helped : MAIN_THREAD_BYTES.alone);
    this.bytesSoFar += bytes;
    const { done, total } = this.progress;
    // The guess is damped while few pages are known, so that one large page among them starts no threads.
    const bytesLeft = (this.bytesSoFar / (done + FEW_PAGES)) * (total - done);
    const wanted = Math.min(this.size, Math.floor(bytesLeft / BYTES_WORTH_A_THREAD[name]));
    // A browser keeps the other cores busy.
    while (this.threads.length < wanted && !this.context?.comparison.browser) this.startThread();
    return new Promise((resolve, reject) => {
      this.waiting.push({ name, job, needsThread, resolve: resolve as Job['resolve'], reject });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.splice(0).map(({ worker }) => worker.terminate()));
  }

  private dispatch(): void {
    for (const job of this.waiting.splice(0)) {
      if (job.needsThread && this.threads.length < this.size && this.threads.every(({ jobs }) => jobs.length > 0))
        this.startThread();
      const open = this.threads.filter(
        ({ isReady, jobs }) => job.needsThread || (isReady && jobs.length < JOBS_PER_THREAD),
      );
      const thread = open.sort((a, b) => a.jobs.length - b.jobs.length)[0];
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
      if (job) this.runHere(job);
      this.dispatch();
    });
  }

  private runHere(job: Job): void {
    try {
      // The copy lets go of the pages, which every slice of their text would keep in memory.
      job.resolve(structuredClone(runTask(job.name, job.job, this.context, MAIN_THREAD_RULE_MS)));
    } catch (error) {
      // A thread has more time and a deeper stack, and has the last word.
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

function settle(job: Job | undefined, reply: Exclude<WorkerReply, 'ready'>): void {
  if ('output' in reply) job?.resolve(reply.output);
  else if (reply.blame === 'program') job?.reject(reply.error);
  else job?.reject(new (reply.blame === 'page' ? PageError : SiteDiffError)(reply.error.message));
}
