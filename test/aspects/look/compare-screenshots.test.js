import { expect, test } from 'vitest';
import { ScreenshotComparer } from '../../../src/aspects/look/compare-screenshots.js';

// No page can make a real browser give a half-drawn screenshot.
const tabThatGives = (...screenshots) => ({
  size: async () => [800, 600],
  run: async () => [],
  takeScreenshot: async () => Buffer.from(screenshots.length > 1 ? screenshots.shift() : screenshots[0]),
});

test.for([
  [['half drawn', 'page'], true],
  [['other page'], false],
])('a screenshot differs only if it does so again: %j', async ([screenshots, isSame]) => {
  const comparer = new ScreenshotComparer({ before: tabThatGives('page'), after: tabThatGives(...screenshots) });
  expect(await comparer.looksIdentical()).toBe(isSame);
});

test('a pair that is half drawn in the same way does not overrule a difference', async () => {
  const [before, after] = ['page', 'other page'].map((whole) => tabThatGives(whole, 'half drawn', whole));
  expect(await new ScreenshotComparer({ before, after }).looksIdentical()).toBe(false);
});
