import { expect, test } from 'vitest';
import { findVisitorSecrets, maskVisitorStart, toMasks } from '../../src/replay/find-visitor-secrets.js';

function mask(name, value) {
  const visitor = { cookies: [], storage: [[name, value]] };
  return maskVisitorStart(visitor, toMasks(findVisitorSecrets(visitor))).storage[0][1];
}

const shorten = (text) => text.replace(/sitediff-masked-token-\w{6}/g, '*');

test.for([
  ['theme', 'dark', 'dark'],
  ['seen', '2024-05-01T10:00:00.000Z', '2024-05-01T10:00:00.000Z'],
  ['consent', '{"necessary":true,"stamp":1714557600}', '{"necessary":true,"stamp":1714557600}'],
  ['host', 'shop.example.com', 'shop.example.com'],
  ['last', '/products/spade-123', '/products/spade-123'],
  ['auth_state', 'blocked', 'blocked'],
  ['token', 'made-up', '*'],
  ['id', '3f2a91bc-77c0-4d1e-8a2b-0c9d8e7f6a5b', '*'],
  ['connect.sid', 's%3A7f!k2.x', '*'],
  ['auth', '{"access_token":"ab\\/cd12","role":"admin"}', '{"access_token":"*","role":"admin"}'],
  ['user', '%7B%22mail%22%3A%22ann%40example.com%22%7D', '%7B%22mail%22%3A%22*%22%7D'],
  ['prefs', 'lang=de&uid=8f3k2m9x7q', 'lang=de&uid=*'],
])('%s: %s is replayed as %s', ([name, value, expected]) => {
  expect(shorten(mask(name, value))).toBe(expected);
});

test('JSON in base64 stays readable', () => {
  const masked = mask('sb-auth', `base64-${btoa('{"refresh_token":"k7x2Qpz9w4b4","plan":"gold"}')}`);
  expect(shorten(atob(masked.slice('base64-'.length)))).toBe('{"refresh_token":"*","plan":"gold"}');
});
