import { expect, onTestFinished, test, vi } from 'vitest';
import { ReusableWindow } from '../../src/browser/reusable-window.js';
import { BrowserPool } from '../../src/browser/window-pool.js';
import { hasBrowser } from '../support/browser.js';

test.skipIf(!hasBrowser)('a hang during the test screenshot gets a second try', { tags: ['browser'] }, async () => {
  const open = vi.spyOn(ReusableWindow, 'open').mockRejectedValueOnce(new Error('the browser gave no picture'));
  const pool = new BrowserPool();
  onTestFinished(() => {
    open.mockRestore();
    return pool.close();
  });
  const options = { viewport: '640x400', runsSlowTimers: false };
  expect(await pool.runQueued(() => pool.withWindow(options, false, async ({ isOpen }) => isOpen))).toBe(true);
});
