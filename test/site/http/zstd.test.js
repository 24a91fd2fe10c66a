import { expect, test } from 'vitest';
import { decompress } from '../../../src/site/http/decompress.js';
import { resultOf } from '../../support/project.js';

const PAGE = Array.from({ length: 12 }, (_, n) => `<p>Line ${n} of the page</p>`).join('');
/** From `zstd -19`, with a checksum and no stated size. */
const PACKED = Buffer.from(
  'KLUv/QRo7QEANAI8cD5MaW5lIDAgb2YgdGhlIHBhZ2U8L3A+MTIzNDU2Nzg5MQyoQHj/e7Aj6xCOhI/E8jj/1B+zOzGwMlKhi3Q=',
  'base64',
);
const MAGIC = [0x28, 0xb5, 0x2f, 0xfd];

const unpacked = (...parts) => `${decompress(Buffer.concat(parts.map((part) => Buffer.from(part))), 'zstd')}`;

test('a zstd page is compared', async () => {
  expect(await resultOf(PAGE, { headers: { 'content-encoding': 'zstd' }, body: PACKED })).toBe('unchanged');
});

test('frames are joined, and skippable ones skipped', () => {
  expect(unpacked(PACKED, [0x50, 0x2a, 0x4d, 0x18, 1, 0, 0, 0, 7], PACKED)).toBe(PAGE + PAGE);
});

test('a body that is cut off anywhere is an error', () => {
  for (let end = 1; end < PACKED.length; end++) expect(() => unpacked(PACKED.subarray(0, end))).toThrow('cut off');
});

test('no flipped bit gives another page', { tags: 'slow' }, () => {
  for (let bit = 0; bit < PACKED.length * 8; bit++) {
    const damaged = Buffer.from(PACKED);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    let outcome;
    try {
      outcome = unpacked(damaged);
    } catch (error) {
      outcome = error.message;
    }
    if (outcome !== PAGE) expect(outcome).toMatch(/damaged|limit/);
  }
});

test('the size is limited, whether it is stated or not', () => {
  const runOf128Kb = (isLast) => [2 + isLast, 0, 0x10, 120];
  expect(() => unpacked(MAGIC, [0, 0x38], ...Array(500).fill(runOf128Kb(0)), runOf128Kb(1))).toThrow('limit of 50 MB');
  expect(() => unpacked(MAGIC, [0xa0, 0, 0, 0, 0x70], runOf128Kb(1))).toThrow('limit of 50 MB');
  expect(() => unpacked(MAGIC, [0, 0x88], Buffer.alloc(30_000), [1, 0, 0])).toThrow('window is too large');
});
