import type { PageState } from './shared.js';

/**
 * Notes the timers that a page must be given time for. Slow ones, as of a carousel or a pop-up, would fire on some
 * loads and not on others, so they run only if something is waited for.
 */
export function watchTimers(runsSlowTimers: boolean): void {
  const [LONGEST_TIMEOUT, LONGEST_INTERVAL, LONGEST_CHAIN, MOST_FRAMES] = [2000, 500, 4, 30];
  const MS_TO_READ_A_REPLY = 30;
  const { setTimeout, setInterval, clearTimeout, requestAnimationFrame, cancelAnimationFrame } = window as Window;
  const state = window.__sitediff ?? ({} as PageState);
  let [depth, frames, isInInterval, isFrozen] = [0, 0, false, false];
  const run = (handler: TimerHandler, values: unknown[]): void => {
    if (!isFrozen) (typeof handler === 'function' ? handler : new Function(handler)).apply(window, values);
  };

  const short = new Map<number, { ms: number; fire(): void }>();
  const longHandlers = new Set<string>();
  /** So a carousel goes on: each slide's end sets the timer for the next. */
  const isSetAgainByAnimation = (handler: TimerHandler): boolean => {
    const isKnown = longHandlers.has(String(handler));
    longHandlers.add(String(handler));
    return isKnown && /^(?:transition|animation)/.test(window.event?.type ?? '');
  };

  Object.assign(state, { pending: new Set(), intervals: new Set(), slow: new Set() });
  state.hurry = async () => {
    if (state.requests.size > 0) {
      await Promise.all(state.requests);
      await new Promise((resolve) => setTimeout(resolve, MS_TO_READ_A_REPLY));
    }
    for (const [id, { fire }] of [...short].sort(([, a], [, b]) => a.ms - b.ms)) {
      try {
        if (short.has(id)) await fire();
      } catch (error) {
        reportError(error);
      }
    }
  };
  state.nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  state.isTicking = () => Math.max(depth, frames) > LONGEST_CHAIN || isInInterval;
  state.freeze = () => {
    isFrozen = true;
  };
  // A handler would start the next animation.
  for (const type of ['animationend', 'transitionend'])
    addEventListener(type, (event) => isFrozen && event.stopImmediatePropagation(), true);
  const cancel = (id?: number): void => {
    clearTimeout(id);
    for (const timers of [state.pending, state.intervals, state.slow, short]) timers.delete(id ?? 0);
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
        state.goesByFrames ||= own > LONGEST_CHAIN;
        try {
          run(draw, [time + state.skippedMs]);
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
      const repeats = own > LONGEST_CHAIN || (ms > LONGEST_INTERVAL && (isSetAgainByAnimation(handler) || own > 1));
      const isSlow = ms > (repeats ? LONGEST_INTERVAL : LONGEST_TIMEOUT);
      const fire = (): void => {
        if (isSlow && !runsSlowTimers) return;
        cancel(id);
        depth = own;
        try {
          run(handler, values);
        } finally {
          depth = 0;
        }
      };
      const id = setTimeout(fire, ms);
      state[isSlow ? 'slow' : repeats ? 'intervals' : 'pending'].add(id);
      if (ms <= LONGEST_INTERVAL) short.set(id, { ms, fire });
      return id;
    },
    setInterval(handler: TimerHandler, ms = 0, ...values: unknown[]): number {
      const isSlow = ms > LONGEST_INTERVAL;
      const fire = (): void => {
        if (isSlow && !runsSlowTimers) return;
        isInInterval = !isSlow;
        try {
          run(handler, values);
        } finally {
          isInInterval = false;
        }
      };
      const id = setInterval(fire, ms);
      state[isSlow ? 'slow' : 'intervals'].add(id);
      if (!isSlow) short.set(id, { ms, fire });
      return id;
    },
  });
}
