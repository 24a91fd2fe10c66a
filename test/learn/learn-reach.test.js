import { describe, expect, test } from 'vitest';
import { generalizeValues } from '../../src/learn/rule-command/generalize-text-to-pattern.js';
import { escapeFetchedText } from '../../src/learn/writing/escape-text-for-regex.js';
import { areClockTimes } from '../../src/noise/detect-dates-and-times.js';
import { isToken } from '../../src/noise/detect-random-tokens.js';
import { hex, randomBytes, randomInt } from '../support/chance.js';
import { learnFrom, testEach } from '../support/learning.js';

const SECRET = 'kQzXwPmRtYbNcVdLfGhJsAeUoIxZ';

test.for(['wgBackendResponseTime', 'wgCSPNonceValueLength', 'utf8_decode_v2_elapsed', 'mw.loader.loadedAtTime'])(
  'the name %s is spelled out in a pattern',
  (name) => {
    const spelled = name.replaceAll('.', '\\.');
    expect([isToken(name), escapeFetchedText(name)]).toEqual([false, spelled]);
    if (!/\d/.test(name)) expect(generalizeValues(name)).toBe(spelled);
  },
);

test('no random token is spelled out in a pattern', () => {
  const tokens = Array.from({ length: 300 }, () => randomBytes(18).toString('base64url')).flatMap((token) => [
    `session_token_${token.replace(/[-_]/g, 'x')}`,
    token.replace(/[-_]/g, 'x').toLowerCase(),
  ]);
  expect(tokens.filter((token) => escapeFetchedText(token).includes(token))).toEqual([]);
});

test.for([
  ['2025-05-12 10:00', false],
  ['12.05.2025 10:00', false],
  ['12/May/2025:10:15', false],
  ['2025-05-12T10:15+02:00', false],
  ['2025-05-12T10:00:00Z', false],
  ['2025-05-12 10:00:07', true],
  ['12/May/2025:10:15:07', true],
  ['2025-05-12 10.30.15', true],
  ['20250512T103015Z', true],
  ['10%3A30%3A15', true],
])('%s was written by a clock: %s', ([time, expected]) => {
  expect(areClockTimes([time])).toBe(expected);
});

describe('a rule leaves alone what is worded like its noise', { tags: 'slow' }, () => {
  const script = (pairs) => `<script>set({${pairs.map(([key, value]) => `"${key}":${value}`)}})</script>`;
  const keyed = (noisy, other) => (n, amount) =>
    script([...(amount && n === 0 ? [[other, amount]] : []), [noisy, 100 + randomInt(900)]]);
  const cases = {
    'another long key': keyed('wgBackendResponseTime', 'freeShippingThreshold'),
    'a key that ends alike': keyed('time', 'delivery-time'),
    'a key with another number': keyed('slot1', 'slot2'),
    'the argument before it': (_, amount = 50) => `<script>track(${amount},${100 + randomInt(900)})</script>`,
    'a label with another number': (n, amount) =>
      `<p>Hall ${amount && n === 0 ? `8 seats: ${amount}` : `7 seats: ${randomInt(900)}`}</p>`,
  };
  testEach(cases, async (render) => {
    const { passesWith } = await learnFrom(({ n, amount }) => render(n, amount));
    expect(await passesWith({ both: { amount: 50 } })).toBe(true);
    expect(await passesWith({ both: { amount: 50 }, after: { amount: 500 } })).toBe(false);
  });
});

test('a number that only a secret identifies gets no rule', { tags: 'slow' }, async () => {
  const { rules, unstable } = await learnFrom(() => `<script>set({"${SECRET}":${randomInt(900)}})</script>`);
  expect([rules, unstable.length]).toEqual([[], 6]);
});

describe('--same leaves a difference that a person wrote', { tags: 'slow' }, () => {
  const cases = {
    'a date with an hour': ['2025-05-12 10:00', '2025-05-12 11:00'],
    'a time with zero seconds': ['2025-05-12T10:00:00Z', '2025-05-12T11:00:00Z'],
    'a name': ['primaryButtonLarge', 'warningButtonSmall'],
  };
  testEach(cases, async (values) => {
    const builds = [hex(), hex()];
    const { passesWith, rules } = await learnFrom(
      ({ isAfter }) => `<p>Starts ${values[+isAfter]}</p><input name="build" value="${builds[+isAfter]}">`,
      { same: true },
    );
    expect([rules.length, await passesWith()]).toEqual([1, false]);
  });
});
