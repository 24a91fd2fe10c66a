import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';

const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

const executablePath = [
  process.env.CHROME_PATH,
  ...process.env.PATH.split(path.delimiter).flatMap((folder) => NAMES.map((name) => path.join(folder, name))),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
].find((file) => file && fs.existsSync(file));

export const hasBrowser = Boolean(executablePath);

if (!hasBrowser) {
  const message = 'No Chromium or Chrome was found. Install one, or set CHROME_PATH, to run the browser tests.';
  if (process.env.REQUIRE_BROWSER) throw new Error(message);
  process.stderr.write(`\n${message} They are skipped.\n\n`);
}

/** The function that this gives opens a tab, which must end the test with no script error. */
export function useBrowser() {
  return async (url, options) => {
    const { chromium } = await import('playwright-core');
    const browser = await chromium.launch({ executablePath });
    const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
    const tab = await context.newPage();
    const errors = [];
    tab.on('pageerror', (error) => errors.push(error.message));
    tab.requested = [];
    tab.on('request', (request) => tab.requested.push(request.url()));
    onTestFinished(async () => {
      await browser.close();
      expect(errors).toEqual([]);
    });
    await tab.goto(url);
    return tab;
  };
}

export async function seriousAxeFindings(tab) {
  await tab.evaluate(createRequire(import.meta.url)('axe-core').source);
  const { violations } = await tab.evaluate(() => window.axe.run({ iframes: false }));
  return violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}
