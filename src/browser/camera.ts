import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession } from 'playwright-core';
import { PageError, SiteDiffError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import type { Box } from './page-capture.js';

const FAR_DOWN = 9000;

/** Gives a PNG of a part of the page. */
export type Camera = (session: CDPSession, box: Box) => Promise<Buffer>;

const cameraWith =
  (captureBeyondViewport: boolean): Camera =>
  async (session, [x, y, width, height]) => {
    const options = { clip: { x, y, width, height, scale: 1 }, captureBeyondViewport, optimizeForSpeed: true };
    return Buffer.from((await session.send('Page.captureScreenshot', options)).data, 'base64');
  };

/**
 * Tries on a blank page which camera sees beyond the window, as empty pictures would make any two pages equal. The
 * first needs a setting that a browser may ignore. The second shrinks the window for a moment, which a page notices.
 */
export function chooseCamera(session: CDPSession): Promise<Camera> {
  const giveUp = sleep(LIMITS.browserMs, undefined, { ref: false }).then(() => {
    throw new PageError(`the browser gave no picture for ${LIMITS.browserMs / 1000} s`);
  });
  return Promise.race([firstThatSees(session), giveUp]);
}

async function firstThatSees(session: CDPSession): Promise<Camera> {
  const html = `<body style="margin:0"><div style="margin-top:${FAR_DOWN}px;width:4px;height:4px;background:red">`;
  await session.send('Runtime.evaluate', { expression: `document.documentElement.innerHTML = '${html}'` });
  for (const camera of [false, true].map(cameraWith)) {
    const marked = await camera(session, [0, FAR_DOWN, 4, 4]);
    if (!marked.equals(await camera(session, [8, FAR_DOWN, 4, 4]))) return camera;
  }
  throw new SiteDiffError('The browser draws nothing beyond its window. Set CHROME_PATH to another.');
}
