// Does what a step says, with the mouse and the keyboard. Walking a journey and replaying it share this.

import { setTimeout as sleep } from 'node:timers/promises';
import { PageError } from '../../base/errors.js';
import { expandVariables } from '../../base/expand-env-variables.js';
import { TIMINGS } from '../../base/timings.js';
import { findStepTarget, type TargetQuery } from '../../browser/in-page/journeys/find-step-target.js';
import { type Departure, takeDeparture } from '../../browser/in-page/journeys/watch-navigations.js';
import type { Tab } from '../../browser/tab.js';
import type { Step } from './journey-types.js';

const MAX_PAGES_PER_INPUT = 10;
const POLLING_MS = 100;
/** The page has settled before each step, so only `wait_for` waits for as long as a page may take to settle. */
const SHARE_OF_WAITING = 0.1;

export interface Stage {
  tab: Tab;
  hide: string[];
  /** Opens the page to which the tab wants to go. False if the tab stays. */
  follow(departure: Departure): Promise<boolean>;
}

/** Goes where the page leads, also through pages that forward by script. */
export async function followDepartures({ tab, follow }: Stage): Promise<void> {
  for (let count = 0; count < MAX_PAGES_PER_INPUT; count++) {
    const departure = await tab.run(takeDeparture);
    if (!departure || !(await follow(departure))) return;
  }
  throw new PageError(`the page forwards more than ${MAX_PAGES_PER_INPUT} times`);
}

/** Throws a `PageError` that says why, if the step cannot be done. */
export async function performStep(stage: Stage, step: Step): Promise<void> {
  const { tab, hide } = stage;
  const expand = (text: string): string => expandVariables(text, 'journeys');
  const finishInput = async (): Promise<void> => {
    await tab.settle();
    await followDepartures(stage);
  };

  const { fill = {}, press } = step;
  if (press !== undefined) {
    await tab.input(({ keyboard }) => keyboard.press(press));
    await finishInput();
  }
  for (const [selector, written] of Object.entries(fill)) {
    const text = expand(written);
    const name = Object.keys(fill).length > 1 ? ` (${selector})` : '';
    const target = await waitForTarget(stage, { action: 'fill', selector: expand(selector), text, hide }, name);
    if ('needsTyping' in target && target.needsTyping)
      await tab.input(async ({ keyboard }) => {
        // Key by key, a search box would send each start of the text: in a race, and unmasked if it is a secret.
        await (text ? keyboard.insertText(text) : keyboard.press('Backspace'));
        // Some scripts wait for a key.
        await keyboard.press('End');
      });
    await finishInput();
  }
  for (const action of ['click', 'hover', 'wait_for'] as const) {
    const selector = step[action];
    if (selector === undefined) continue;
    const target = await waitForTarget(stage, { action, selector: expand(selector), hide });
    if ('point' in target)
      await tab.input(({ mouse }) => (action === 'click' ? mouse.click(...target.point) : mouse.move(...target.point)));
    await finishInput();
  }
}

async function waitForTarget(stage: Stage, query: TargetQuery, name = ''): Promise<ReturnType<typeof findStepTarget>> {
  const deadline = performance.now() + TIMINGS.settleMs * (query.action === 'wait_for' ? 1 : SHARE_OF_WAITING);
  for (;;) {
    const isLastTry = performance.now() > deadline;
    const target = await stage.tab.run(findStepTarget, query);
    if (!('problem' in target)) return target;
    if (isLastTry) throw new PageError(target.problem + name);
    await (target.isLeaving ? followDepartures(stage) : sleep(POLLING_MS));
  }
}
