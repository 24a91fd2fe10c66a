import type { PageState } from './shared.js';

/**
 * Notes the timers that a page must be given time for. Slow ones, as of a carousel or a pop-up, would fire on some
 * loads and not on others, so they run only if something is waited for.
 */
export function watchTimers(runsSlowTimers: boolean): void {
  const [LONGEST_TIMEOUT, LONGEST_INTERVAL, LONGEST_CHAIN, MOST_FRAMES] = [2000, 500, 4, 30];
  const { setTimeout, setInterval, clearTimeout, requestAnimationFrame, cancelAnimationFrame } = window as Window;
  const state = window.__sitediff ?? ({} as PageState);
  let [depth, frames, isInInterval, isFrozen] = [0, 0, false, false];
  const run = (handler: TimerHandler, values: unknown[]): void => {
    if (!isFrozen) (typeof handler === 'function' ? handler : new Function(handler)).apply(window, values);
  };

  Object.assign(state, { pending: new Set(), intervals: new Map(), slow: new Set() });
  state.wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  state.nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  state.isTicking = () => Math.max(depth, frames) > LONGEST_CHAIN || isInInterval;
  state.freeze = () => {
    isFrozen = true;
  };
  const cancel = (id?: number): void => {
    clearTimeout(id);
    state.pending.delete(id ?? 0);
    state.intervals.delete(id ?? 0);
    state.slow.delete(id ?? 0);
  };
  Object.assign(window, {
    __sitediff: state,
    clearTimeout: cancel,
    clearInterval: cancel,
    requestAnimationFrame(draw: FrameRequestCallback): number {
      const own = frames + 1;
      const id = requestAnimationFrame((time) => {
        state.pending.delete(-id);
        frames = own;
        try {
          run(draw, [time]);
        } finally {
          frames = 0;
        }
      });
      // A longer chain is an animation, and a frame that is out of sight may never be drawn.
      if (own <= MOST_FRAMES && window === top) state.pending.add(-id);
      return id;
    },
    cancelAnimationFrame(id: number): void {
      cancelAnimationFrame(id);
      state.pending.delete(-id);
    },
    requestIdleCallback: (work: IdleRequestCallback) =>
      window.setTimeout(work, 1, { didTimeout: false, timeRemaining: () => 50 }),
    cancelIdleCallback: cancel,
    setTimeout(handler: TimerHandler, ms = 0, ...values: unknown[]): number {
      const own = depth + 1;
      // A timeout that keeps setting itself is an interval.
      const repeats = own > LONGEST_CHAIN || (own > 1 && ms > LONGEST_INTERVAL);
      const isSlow = ms > (repeats ? LONGEST_INTERVAL : LONGEST_TIMEOUT);
      const id = setTimeout(() => {
        if (isSlow && !runsSlowTimers) return;
        cancel(id);
        depth = own;
        try {
          run(handler, values);
        } finally {
          depth = 0;
        }
      }, ms);
      if (isSlow) state.slow.add(id);
      else if (repeats) state.intervals.set(id, Number(ms));
      else state.pending.add(id);
      return id;
    },
    setInterval(handler: TimerHandler, ms = 0, ...values: unknown[]): number {
      const isSlow = ms > LONGEST_INTERVAL;
      const id = setInterval(() => {
        if (isSlow && !runsSlowTimers) return;
        isInInterval = !isSlow;
        try {
          run(handler, values);
        } finally {
          isInInterval = false;
        }
      }, ms);
      if (isSlow) state.slow.add(id);
      else state.intervals.set(id, Number(ms));
      return id;
    },
  });
}
