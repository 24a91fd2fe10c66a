import { expect, test } from 'vitest';
import { classifyValues, VALUE_THRESHOLDS } from '../../src/noise/classify-values.js';
import { isToken, TOKEN_THRESHOLDS } from '../../src/noise/detect-random-tokens.js';

test.for([
  [['10:30:01', '10:30:02'], 'time', 'time'],
  [['2025-05-12', '2025-05-14'], 'text', 'time'],
  [['10%3A30%3A01', '10%3A30%3A02'], 'time', 'token'],
  [['3 days ago', 'just now'], 'age', 'age'],
  [['3 days', '4 days'], 'text', 'text'],
  [['12', '13', 'NaN'], 'number', 'text'],
  [['-5', '7'], 'number', 'text'],
  [['9f86d081884c7d65', '60303ae22b998861'], 'token', 'token'],
  [['jquery-3.7a1', 'jquery-3.8b2'], 'token', 'text'],
  [['[time]', '10:30:02'], 'time', 'text'],
])('%j are a %s in repeated fetches, and a %s in one change', ([values, ...kinds]) => {
  const { repeatedFetches, oneChange } = VALUE_THRESHOLDS;
  expect([repeatedFetches, oneChange].map((threshold) => classifyValues(values, threshold).kind)).toEqual(kinds);
});

test.for([
  ['x7Kq2m', ['onPage']],
  ['homepage', ['neverRepeated']],
  ['getUserAccountName', ['neverRepeated']],
  ['abcdefghijklmnop1', ['neverRepeated', 'credential']],
  ['abcdefgh~ijklmnop1', ['neverRepeated', 'credential']],
  ['qwertyuiopasdfghjklzxcvb', ['neverRepeated', 'possibleSecret']],
  ['two words 9f86d081884c7d65', []],
])('%s is a token for %j', ([text, callers]) => {
  expect(Object.keys(TOKEN_THRESHOLDS).filter((name) => isToken(text, TOKEN_THRESHOLDS[name]))).toEqual(callers);
});
