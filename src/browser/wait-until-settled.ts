import { PageError } from '../base/errors.js';
import { TIMINGS } from '../base/timings.js';
import { checkSettled } from './in-page/check-settled.js';
import { fastForwardScriptAnimations } from './in-page/fast-forward-script-animations.js';
import { finishFiniteAnimations } from './in-page/finish-finite-animations.js';
import { drawSkippedContent } from './in-page/force-content-visibility.js';
import { liftScrollLock } from './in-page/lift-scroll-lock.js';
import { triggerLazyLoading } from './in-page/trigger-lazy-loading.js';
import { hasChangedOnInput, sendFirstInput } from './in-page/wake-waiting-scripts.js';
import type { RequestInterceptor } from './intercept-requests.js';
import type { Visit } from './page-load-types.js';
import type { Tab } from './tab.js';

/** The end of one animation may start the next. */
const MAX_ANIMATION_CHAIN = 5;
/** A page with intervals must stay the same for this many checks, as not every tick changes it. */
const QUIET_TICKS = 4;
/** Scrolling through a long page gets this multiple of the usual timeout. */
const SCROLLING_TIMEOUT_FACTOR = 5;

/** Brings a loaded page to its final state: requests are done, lazy content is loaded, and animations have ended. */
export async function waitUntilSettled(tab: Tab, interceptor: RequestInterceptor, visit: Visit): Promise<void> {
  /** Runs a step, and waits for the page again if the step returns that it has done something. */
  const runAndWait = async (step: () => boolean | Promise<boolean>, timeoutFactor?: number): Promise<boolean> => {
    const hasActed = await tab.run(step, undefined, timeoutFactor);
    if (hasActed) await waitUntilQuiet(tab, interceptor, visit);
    return hasActed;
  };
  const unlockScrolling = async (): Promise<boolean> => {
    const hasLifted = !!visit.ignored?.length && (await tab.run(liftScrollLock, visit.ignored));
    if (hasLifted) await waitUntilQuiet(tab, interceptor, visit);
    return hasLifted;
  };
  const scrollThrough = async (): Promise<boolean> => {
    const hasScrolled = await runAndWait(triggerLazyLoading, SCROLLING_TIMEOUT_FACTOR);
    if (hasScrolled) await finishAnimations(tab, interceptor, visit);
    return hasScrolled;
  };
  await waitUntilQuiet(tab, interceptor, visit);
  if (!visit.isStatic) await finishAnimations(tab, interceptor, visit);
  await unlockScrolling();
  // Some banners open only once the visitor scrolls.
  if (!visit.isStatic && (await scrollThrough()) && (await unlockScrolling())) await scrollThrough();
  await runAndWait(drawSkippedContent);
}

/** Gives a settled page its first input, and lets it settle again. False if that has no effect. */
export async function wakeScripts(tab: Tab, interceptor: RequestInterceptor, visit: Visit): Promise<boolean> {
  const { requests } = interceptor;
  // A woken script may replace the element that `wait_for` names.
  const woken = { ...visit, waitFor: [] };
  interceptor.isWaking = true;
  try {
    if (!(await tab.run(sendFirstInput))) return false;
    await waitUntilQuiet(tab, interceptor, woken);
    const hasEffect = interceptor.requests > requests || (await tab.run(hasChangedOnInput));
    if (hasEffect) await waitUntilSettled(tab, interceptor, woken);
    return hasEffect;
  } finally {
    interceptor.isWaking = false;
  }
}

/** Waits for what a click, a key or a scroll has started: requests, timers and animations. */
export async function waitAfterInput(tab: Tab, interceptor: RequestInterceptor, visit: Visit): Promise<void> {
  await waitUntilQuiet(tab, interceptor, visit);
  await finishAnimations(tab, interceptor, visit);
}

async function finishAnimations(tab: Tab, interceptor: RequestInterceptor, visit: Visit): Promise<void> {
  if (await tab.run(fastForwardScriptAnimations)) await waitUntilQuiet(tab, interceptor, visit);
  for (let link = 0; link < MAX_ANIMATION_CHAIN && (await tab.run(finishFiniteAnimations)); link++)
    await waitUntilQuiet(tab, interceptor, visit);
}

async function waitUntilQuiet(
  tab: Tab,
  interceptor: RequestInterceptor,
  { waitFor, hide, isStatic }: Visit,
): Promise<void> {
  let [last, awaited, idleMs, repeats, isAnimating] = ['', '', 0, 0, false];
  while (idleMs < TIMINGS.settleMs) {
    const [requests, startedAt, wasIdle] = [interceptor.requests, performance.now(), interceptor.isIdle];
    const state = await tab.run(checkSettled, { waitFor, hide, isIdle: wasIdle, isAnimating });
    const isIdle = wasIdle && interceptor.isIdle && interceptor.requests === requests;
    const fingerprint = isIdle && 'fingerprint' in state ? state.fingerprint : '';
    isAnimating = !!fingerprint && !!last && fingerprint !== last;
    repeats = fingerprint === last ? repeats + 1 : 0;
    const needed = 'fingerprint' in state && state.hasIntervals ? QUIET_TICKS : 1;
    if (fingerprint && (isStatic || repeats >= needed)) return;
    last = fingerprint;
    awaited = 'awaited' in state ? state.awaited : isIdle ? 'it keeps changing' : 'it keeps sending requests';
    // Waiting for a slow server does not count toward the limit, unless the page keeps sending new requests.
    if (interceptor.inFlight === 0 || interceptor.requests !== requests) idleMs += performance.now() - startedAt;
  }
  throw new PageError(`it did not settle in ${TIMINGS.settleMs / 1000} s: ${awaited}`);
}
