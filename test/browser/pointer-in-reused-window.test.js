// @module-tag browser
import { expect, onTestFinished, test } from 'vitest';
import { Tab } from '../../src/browser/tab.js';
import { BrowserPool } from '../../src/browser/window-pool.js';
import { hasBrowser } from '../support/browser.js';

const HTML = `<!doctype html><meta name="viewport" content="width=device-width"><body style="margin:0;height:3000px">
  <a href="#" style="position:fixed;left:0;top:0;width:100%;height:46px">Bar</a><script>addEventListener('scroll', () => {})</script>`;

test.skipIf(!hasBrowser).each(['390x844', '1280x800'])(
  'at %s, a click leaves the next page unhovered',
  async (viewport) => {
    const browser = new BrowserPool();
    onTestFinished(() => browser.close());
    const page = { type: 'text/html', body: Buffer.from(HTML) };
    const visit = { url: 'http://site.test/', page, viewport, waitFor: [], hide: [], answer: async () => undefined };
    const hovered = [];
    for (let round = 0; round < 3; round++)
      await Tab.with(browser, visit, async (tab) => {
        await tab.takeScreenshot([0, 0, 100, 100]);
        hovered.push(await tab.run(() => document.querySelectorAll(':hover').length));
        await tab.input(({ mouse }) => mouse.click(20, 20));
        await tab.settle();
      });
    expect(hovered).toEqual([0, 0, 0]);
  },
);
