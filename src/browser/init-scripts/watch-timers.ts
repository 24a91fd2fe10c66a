import type { PageState } from '../in-page/shared-window-state-types.js';

/**
 * Tracks the timers that must fire before a page counts as settled. Slow timers, such as a carousel's or a pop-up's,
 * would fire on some loads and not on others, so they run only if `browser.wait_for` is set.
 */
export function watchTimers(runsSlowTimers: boolean): void {
  const [MAX_TIMEOUT_MS, MAX_INTERVAL_MS, MAX_CHAIN, MAX_FRAMES] = [2000, 500, 4, 30];
  const MS_TO_READ_A_RESPONSE = 30;
  const { setTimeout, setInterval, clearTimeout, requestAnimationFrame, cancelAnimationFrame } = window as Window;
  const state = window.__sitediff ?? ({} as PageState);
  let [timeoutDepth, frameDepth, isInInterval, isFrozen] = [0, 0, false, false];
  const run = (handler: TimerHandler, values: unknown[]): void => {
    if (!isFrozen) (typeof handler === 'function' ? handler : new Function(handler)).apply(window, values);
  };

  const shortTimers = new Map<number, { ms: number; fire(): void }>();
  const longHandlers = new Set<string>();
  /** A carousel repeats in this way: the end of each slide's transition sets the timer for the next slide. */
  const isSetAgainByAnimation = (handler: TimerHandler): boolean => {
    const isKnown = longHandlers.has(String(handler));
    longHandlers.add(String(handler));
    return isKnown && /^(?:transition|animation)/.test(window.event?.type ?? '');
  };

  Object.assign(state, { pendingTimers: new Set(), intervals: new Set(), slowTimers: new Set() });
  state.runShortTimers = async () => {
    if (state.requests.size > 0) {
      await Promise.all(state.requests);
      await new Promise((resolve) => setTimeout(resolve, MS_TO_READ_A_RESPONSE));
    }
    for (const [id, { fire }] of [...shortTimers].sort(([, a], [, b]) => a.ms - b.ms)) {
      try {
        if (shortTimers.has(id)) await fire();
      } catch (error) {
        reportError(error);
      }
    }
  };
  state.nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  state.isInRepeatingTimer = () => Math.max(timeoutDepth, frameDepth) > MAX_CHAIN || isInInterval;
  state.freezeTimers = () => {
    isFrozen = true;
  };
  // Once timers are frozen, the page's handlers of these events must not start another animation.
  for (const type of ['animationend', 'transitionend'])
    addEventListener(type, (event) => isFrozen && event.stopImmediatePropagation(), true);
  const cancel = (id?: number): void => {
    clearTimeout(id);
    for (const timers of [state.pendingTimers, state.intervals, state.slowTimers, shortTimers]) timers.delete(id ?? 0);
  };
  Object.assign(window, {
    __sitediff: state,
    clearTimeout: cancel,
    clearInterval: cancel,
    requestAnimationFrame(draw: FrameRequestCallback): number {
      const depth = frameDepth + 1;
      const id = requestAnimationFrame((time) => {
        state.pendingTimers.delete(-id);
        frameDepth = depth;
        state.animatesByFrames ||= depth > MAX_CHAIN;
        try {
          run(draw, [time + state.animationOffsetMs]);
        } finally {
          frameDepth = 0;
        }
      });
      // Not waited for: a longer chain, which is an animation, and an iframe, which gets no frames while out of sight.
      if (depth <= MAX_FRAMES && window === top) state.pendingTimers.add(-id);
      return id;
    },
    cancelAnimationFrame(id: number): void {
      cancelAnimationFrame(id);
      state.pendingTimers.delete(-id);
    },
    requestIdleCallback: (work: IdleRequestCallback) =>
      window.setTimeout(work, 1, { didTimeout: false, timeRemaining: () => 50 }),
    cancelIdleCallback: cancel,
    setTimeout(handler: TimerHandler, ms = 0, ...values: unknown[]): number {
      const depth = timeoutDepth + 1;
      // A timeout that keeps setting itself is an interval.
      const repeats = depth > MAX_CHAIN || (ms > MAX_INTERVAL_MS && (isSetAgainByAnimation(handler) || depth > 1));
      const isSlow = ms > (repeats ? MAX_INTERVAL_MS : MAX_TIMEOUT_MS);
      const fire = (): void => {
        if (isSlow && !runsSlowTimers) return;
        cancel(id);
        timeoutDepth = depth;
        try {
          run(handler, values);
        } finally {
          timeoutDepth = 0;
        }
      };
      const id = setTimeout(fire, ms);
      state[isSlow ? 'slowTimers' : repeats ? 'intervals' : 'pendingTimers'].add(id);
      if (ms <= MAX_INTERVAL_MS) shortTimers.set(id, { ms, fire });
      return id;
    },
    setInterval(handler: TimerHandler, ms = 0, ...values: unknown[]): number {
      const isSlow = ms > MAX_INTERVAL_MS;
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
      state[isSlow ? 'slowTimers' : 'intervals'].add(id);
      if (!isSlow) shortTimers.set(id, { ms, fire });
      return id;
    },
  });
}
