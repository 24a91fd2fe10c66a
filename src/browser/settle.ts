import { PageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { finishAnimations } from './steps/finish-animations.js';
import { loadLazy } from './steps/load-lazy.js';
import { passTime } from './steps/pass-time.js';
import { quietState } from './steps/quiet-state.js';
import type { Tab } from './tab.js';
import type { Traffic } from './traffic.js';
import type { Visit } from './visit.js';

/** The end of one animation may start the next. */
const LONGEST_ANIMATION_CHAIN = 5;
/** Not each tick of an interval changes the page. */
const QUIET_TICKS = 4;
/** Scrolling through a long page may take so many times as long as another step. */
const SCROLLING_PATIENCE = 5;

/** Brings a loaded page to where it stays: all is loaded, also by scrolling, and what moves has ended. */
export async function settle(tab: Tab, traffic: Traffic, visit: Visit): Promise<void> {
  /** For a step that tells whether it has done anything. */
  const act = async (step: () => boolean | Promise<boolean>, patience?: number): Promise<boolean> => {
    const hasActed = await tab.run(step, undefined, patience);
    if (hasActed) await untilQuiet(tab, traffic, visit);
    return hasActed;
  };
  const runOut = async (): Promise<void> => {
    await act(passTime);
    for (let link = 0; link < LONGEST_ANIMATION_CHAIN; link++) if (!(await act(finishAnimations))) return;
  };
  await untilQuiet(tab, traffic, visit);
  if (visit.isStatic) return;
  await runOut();
  if (await act(loadLazy, SCROLLING_PATIENCE)) await runOut();
}

async function untilQuiet(tab: Tab, traffic: Traffic, { waitFor, hide, isStatic }: Visit): Promise<void> {
  let [last, awaited, idleMs, repeats, isMoving] = ['', '', 0, 0, false];
  while (idleMs < LIMITS.settleMs) {
    const [requests, startedAt, wasIdle] = [traffic.requests, performance.now(), traffic.isIdle];
    const state = await tab.run(quietState, { waitFor, hide, isIdle: wasIdle, isMoving });
    const isIdle = wasIdle && traffic.isIdle && traffic.requests === requests;
    const print = isIdle && 'print' in state ? state.print : '';
    isMoving = !!print && !!last && print !== last;
    repeats = print === last ? repeats + 1 : 0;
    const needed = 'print' in state && state.hasIntervals ? QUIET_TICKS : 1;
    if (print && (isStatic || repeats >= needed)) return;
    last = print;
    awaited = 'awaited' in state ? state.awaited : isIdle ? 'it keeps changing' : 'it keeps sending requests';
    // One slow answer is the server's affair. New requests without end are the page's.
    if (traffic.inFlight === 0 || traffic.requests !== requests) idleMs += performance.now() - startedAt;
  }
  throw new PageError(`it did not settle in ${LIMITS.settleMs / 1000} s: ${awaited}`);
}
