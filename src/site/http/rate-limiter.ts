import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Pace } from '../site.js';

/** Keeps the requests to one server within its concurrency, and their starts an interval apart. */
export class Limiter {
  readonly inSlot: LimitFunction;
  private nextStart = 0;

  constructor(private readonly pace: Pace) {
    this.inSlot = pLimit(pace.concurrency);
  }

  /** Waits until the next request may start. */
  async turn(): Promise<void> {
    while (performance.now() < this.nextStart) await sleep(this.nextStart - performance.now());
    this.nextStart = performance.now() + this.pace.interval;
  }

  /** Holds every request back, as a server asks with Retry-After. */
  holdFor(milliseconds: number): void {
    this.nextStart = Math.max(this.nextStart, performance.now() + milliseconds);
  }
}

const limiters = new WeakMap<Pace, Map<string, Limiter>>();

/** All that ask one server at one config's pace share a limiter. */
export function limiterFor(origin: string, pace: Pace): Limiter {
  const known = limiters.get(pace) ?? new Map<string, Limiter>();
  const limiter = known.get(origin) ?? new Limiter(pace);
  limiters.set(pace, known.set(origin, limiter));
  return limiter;
}
