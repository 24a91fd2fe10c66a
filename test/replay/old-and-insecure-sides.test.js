import { expect, test } from 'vitest';
import { shutsOutPage } from '../../src/replay/cors-and-nosniff.js';
import { describeInsecureSide } from '../../src/replay/https-for-folders-and-http-warning.js';
import { lacksFieldStates, makeComparable } from '../../src/replay/reconcile-old-rendered-pages.js';
import { haveSameInputs } from '../../src/replay/recording-format.js';

const record = (url) => ({ base: url, url, page: { hash: 'a', type: 'text/html' }, files: {} });

test.for([
  ['http://staging.test/', false],
  ['http://localhost:3000/', true],
  ['http://127.0.0.1/', true],
  ['http://folder.invalid/', true],
  ['https://staging.test/', true],
])('the same bytes are drawn alike at %s and over https: %s', ([after, isAlike]) => {
  const before = 'https://shop.test/';
  expect(haveSameInputs(record(before), record(after))).toBe(isAlike);
  expect(describeInsecureSide({ before, after })).toEqual(isAlike ? [] : [expect.stringContaining('the after side')]);
});

test('a file over http loads on localhost, but is mixed content on https', () => {
  const [local, secure] = ['http://localhost/', 'https://shop.test/'].map((url) => ({
    ...record(url),
    files: { 'http://cdn.test/a.js': { hash: 'b' } },
  }));
  expect([haveSameInputs(local, secure), haveSameInputs(local, local)]).toEqual([false, true]);
});

test.for([
  ['same-origin', 'https://shop.example.com', false],
  ['same-origin', 'https://cdn.example.com', true],
  ['same-site', 'https://cdn.example.com', false],
  ['same-site', 'https://cdn.example.org', true],
  ['cross-origin', 'https://cdn.example.org', false],
  ['Same-Origin', 'https://cdn.example.org', false],
])('the resource policy %s of %s shuts out shop.example.com: %s', ([policy, file, expected]) => {
  expect(shutsOutPage(policy, new URL(file), new URL('https://shop.example.com'))).toBe(expected);
});

test.for([
  [undefined, '<input>'],
  [0, '<input data-sitediff-value="1">'],
])('a field counts only against a baseline whose fields were read: %s', ([fieldStates, compared]) => {
  const pages = {
    before: { body: Buffer.from('<input>') },
    after: { body: Buffer.from('<input data-sitediff-value="1">') },
  };
  const recordings = {
    before: { ...record('https://a.test/'), fieldStates },
    after: { ...record('https://b.test/'), fieldStates: 1 },
  };
  expect(String(makeComparable(pages, recordings).after.body)).toBe(compared);
  expect(lacksFieldStates(recordings)).toBe(fieldStates === undefined);
});

test.for([
  ['an older rendering of the same files is no change', undefined, {}, 'Price 12'],
  ['with other files it counts', undefined, { '/price.json': { hash: 'b' } }, 'Loading'],
  ['and so does a rendering of today', 0, {}, 'Loading'],
])('%s', ([, fieldStates, files, compared]) => {
  const recording = record('https://shop.test/');
  const recordings = { before: { ...recording, fieldStates }, after: { ...recording, files, fieldStates: 0 } };
  const pages = { before: { body: 'Loading' }, after: { body: 'Price 12' } };
  expect(makeComparable(pages, recordings).before.body).toBe(compared);
});
