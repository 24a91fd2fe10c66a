import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession } from 'playwright-core';
import { PageError, SiteDiffError } from '../base/errors.js';
import { TIMINGS } from '../base/timings.js';
import type { Box } from './drawn-page-types.js';

const FAR_DOWN = 9000;

/** Takes a PNG of a part of the page. */
export type ScreenshotMethod = (session: CDPSession, box: Box) => Promise<Buffer>;

const createMethod =
  (captureBeyondViewport: boolean): ScreenshotMethod =>
  async (session, [x, y, width, height]) => {
    const options = { clip: { x, y, width, height, scale: 1 }, captureBeyondViewport, optimizeForSpeed: true };
    return Buffer.from((await session.send('Page.captureScreenshot', options)).data, 'base64');
  };

/**
 * Tests on a blank page which method captures content outside the viewport, as blank screenshots would make any two
 * pages equal. A plain screenshot needs the setting `mainFrameClipsContent=false`, which a browser may ignore. The
 * fallback, `captureBeyondViewport`, resizes the window for a moment, which a page's scripts can notice.
 */
export function chooseScreenshotMethod(session: CDPSession): Promise<ScreenshotMethod> {
  const giveUp = sleep(TIMINGS.browserMs, undefined, { ref: false }).then(() => {
    throw new PageError(`the browser gave no picture for ${TIMINGS.browserMs / 1000} s`);
  });
  return Promise.race([findFullPageMethod(session), giveUp]);
}

async function findFullPageMethod(session: CDPSession): Promise<ScreenshotMethod> {
  const html = `<body style="margin:0"><div style="margin-top:${FAR_DOWN}px;width:4px;height:4px;background:red">`;
  await session.send('Runtime.evaluate', { expression: `document.documentElement.innerHTML = '${html}'` });
  // Until a new window has had its first frame, Chromium may answer "Unable to capture screenshot" and not wait.
  await session.send('Runtime.evaluate', { expression: 'new Promise(requestAnimationFrame)', awaitPromise: true });
  for (const takeScreenshot of [false, true].map(createMethod)) {
    const marked = await takeScreenshot(session, [0, FAR_DOWN, 4, 4]);
    if (!marked.equals(await takeScreenshot(session, [8, FAR_DOWN, 4, 4]))) return takeScreenshot;
  }
  throw new SiteDiffError('The browser draws nothing beyond its window. Set CHROME_PATH to another.');
}
