import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import type { RateLimits } from '../site-interface.js';

/** Keeps the requests to one server within its concurrency, and their starts an interval apart. */
export class RateLimiter {
  readonly runInSlot: LimitFunction;
  private nextStart = 0;

  constructor(private readonly rateLimits: RateLimits) {
    this.runInSlot = pLimit(rateLimits.concurrency);
  }

  /** Waits until the next request may start. */
  async waitForTurn(): Promise<void> {
    while (performance.now() < this.nextStart) await sleep(this.nextStart - performance.now());
    this.nextStart = performance.now() + this.rateLimits.interval;
  }

  /** Holds every request back, as a server asks with Retry-After. */
  pause(milliseconds: number): void {
    this.nextStart = Math.max(this.nextStart, performance.now() + milliseconds);
  }
}

const limiters = new WeakMap<RateLimits, Map<string, RateLimiter>>();

/** Returns the limiter that all requests to one origin under one config share. */
export function getRateLimiter(origin: string, rateLimits: RateLimits): RateLimiter {
  const byOrigin = limiters.get(rateLimits) ?? new Map<string, RateLimiter>();
  const limiter = byOrigin.get(origin) ?? new RateLimiter(rateLimits);
  limiters.set(rateLimits, byOrigin.set(origin, limiter));
  return limiter;
}
