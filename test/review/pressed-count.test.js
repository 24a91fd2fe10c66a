import { expect, test } from 'vitest';
import { formatCountedWarnings } from '../../src/review/warnings-with-page-counts.js';

test("the shards' presses add up", () => {
  const shards = [['"Menu"', '"Menu"'], ['"Close"']].map((paths) => ({ kind: 'pressed', subject: 'control', paths }));
  expect(formatCountedWarnings(shards)).toEqual([
    'Pressed 3 controls on both sides, counting each viewport: "Close", "Menu".',
  ]);
});
