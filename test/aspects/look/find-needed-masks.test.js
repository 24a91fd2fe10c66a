import { expect, test } from 'vitest';
import { findNeededMasks } from '../../../src/aspects/look/masking/find-needed-masks.js';

const numbers = (count) => Array.from({ length: count }, (_, n) => n);
const search = (count, needed) =>
  findNeededMasks(numbers(count), async (masked) => needed.every((one) => masked.includes(one)));

test.each([[[0]], [[29]], [[3, 17]]])('of 30 styles, %j are found to show', async (needed) => {
  expect(await search(30, needed)).toEqual(needed);
});

test('when the trials run out, no style that shows is left out', async () => {
  const needed = numbers(200).filter((n) => n % 7 === 0);
  expect(await search(200, needed)).toEqual(expect.arrayContaining(needed));
});
