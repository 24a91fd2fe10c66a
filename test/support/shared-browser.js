// Starting Chromium costs more than most browser tests, so the runs of one process share it.
import { beforeEach } from 'vitest';
import { requireTag } from './unit-guard.js';

const browsersByOptions = new Map();
let isShared = false;

/** Looks like a browser of its own. A context shares no cookies, storage or cache, and closing ends only these. */
function lend(browser) {
  const contexts = [];
  const listeners = [];
  const loan = {
    isConnected: () => browser.isConnected(),
    on(event, listener) {
      listeners.push([event, listener]);
      browser.on(event, listener);
      return loan;
    },
    newContext(options) {
      contexts.push(browser.newContext(options));
      return contexts.at(-1);
    },
    async close() {
      for (const [event, listener] of listeners) browser.off(event, listener);
      await Promise.allSettled(contexts.map(async (context) => (await context).close()));
    },
  };
  return loan;
}

async function shareLaunches() {
  const { chromium } = await import('playwright-core');
  const launch = chromium.launch.bind(chromium);
  chromium.launch = async (options) => {
    requireTag('browser', 'opens a browser');
    const key = JSON.stringify(options);
    if (!browsersByOptions.has(key)) {
      const launched = launch(options);
      browsersByOptions.set(key, launched);
      // A browser that crashed is started anew. One that failed to start would fail again.
      launched.then((browser) => browser.on('disconnected', () => browsersByOptions.delete(key))).catch(() => {});
    }
    return lend(await browsersByOptions.get(key));
  };
}

export function shareBrowsers() {
  beforeEach(async ({ task }) => {
    if (isShared || !task.tags?.includes('browser')) return;
    isShared = true;
    await shareLaunches();
  });
}
