import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alignByKeys, keyedBy } from '../../src/base/align-sequences.js';

const KEYS = [keyedBy((word) => word), keyedBy((word) => word[0])];

test('a looser key pairs only what the surer one has left', () => {
  expect(alignByKeys(['ant', 'axe', 'bee'], ['axe', 'bat', 'cow'], KEYS)).toEqual([
    ['ant', undefined],
    ['axe', 'axe'],
    ['bee', 'bat'],
    [undefined, 'cow'],
  ]);
});

test('each item comes once, in its order', () => {
  const words = fc.array(fc.constantFrom('ant', 'axe', 'bat', 'bee', 'cow'));
  fc.assert(
    fc.property(words, words, (a, b) => {
      const pairs = alignByKeys(a, b, KEYS);
      expect([0, 1].map((side) => pairs.flatMap((pair) => pair[side] ?? []))).toEqual([a, b]);
    }),
  );
});
