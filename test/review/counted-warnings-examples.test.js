import { expect, test } from 'vitest';
import { ExampleList } from '../../src/base/example-list.js';
import { formatCountedWarnings } from '../../src/review/warnings-with-page-counts.js';

test('shards name each item once, with the example that a single run would give', () => {
  const list = (...found) => {
    const examples = new ExampleList('Failing');
    for (const [item, path] of found) examples.add(item, path);
    return examples.toWarning();
  };
  const [first, second] = [
    [
      ['x', '/c'],
      ['x y', '/d'],
    ],
    [
      ['x', '/b'],
      ['x', '/a'],
    ],
  ];
  const merged = formatCountedWarnings([list(...first), list(), list(...second)]);
  expect(merged).toEqual(['Failing: x on /a, x y on /d.']);
  expect(formatCountedWarnings([list(...first, ...second)])).toEqual(merged);
});
