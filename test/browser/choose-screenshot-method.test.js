// @module-tag browser
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { chooseScreenshotMethod } from '../../src/browser/choose-screenshot-method.js';
import { findBrowser } from '../../src/browser/find-installed-browser.js';
import { hasBrowser } from '../support/browser.js';

function signal(id, name) {
  try {
    process.kill(id, name);
  } catch (error) {
    // The browser may end a spare renderer at any time.
    if (error.code !== 'ESRCH') throw error;
  }
}

/** A browser that no other test shares, and a function that pauses its processes of one type until they are resumed. */
async function launchPausableBrowser() {
  const { chromium } = await import('playwright-core');
  const browser = (await chromium.launchPersistentContext('', { executablePath: findBrowser() })).browser();
  const session = await browser.newBrowserCDPSession();
  const paused = new Set();
  const resume = (ids) => {
    for (const id of ids) if (paused.delete(id)) signal(id, 'SIGCONT');
  };
  onTestFinished(() => {
    resume(paused);
    return browser.close();
  });
  const pause = async (type) => {
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const ids = processInfo.filter((one) => one.type === type && one.id > 0).map(({ id }) => id);
    if (ids.length === 0) return sleep(20).then(() => pause(type));
    for (const id of ids) {
      signal(id, 'SIGSTOP');
      paused.add(id);
    }
    return () => resume(ids);
  };
  return { browser, pause };
}

// On a busy machine, the GPU process may get the request for a screenshot before the window has connected to it.
test.skipIf(!hasBrowser || process.platform === 'win32')(
  'the first screenshot waits until a slow window has drawn a frame',
  async () => {
    const { browser, pause } = await launchPausableBrowser();
    const resumeGpu = await pause('GPU');
    const page = await browser.newPage({ viewport: null });
    const session = await page.context().newCDPSession(page);
    const choice = chooseScreenshotMethod(session).catch((error) => error);
    await sleep(200);
    const resumeRenderers = await pause('renderer');
    resumeGpu();
    await Promise.race([choice, sleep(1000)]);
    resumeRenderers();
    expect(await choice).toEqual(expect.any(Function));
  },
);
