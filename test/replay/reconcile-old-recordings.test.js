import { expect, test } from 'vitest';
import { ReconciledGaps, reconcileRecordings } from '../../src/replay/reconcile-old-recordings.js';
import { haveSameInputs } from '../../src/replay/recording-format.js';

const file = (hash) => ({ hash, type: '' });
const record = (names, more) => ({
  base: 'https://shop.test/',
  url: 'https://shop.test/a',
  page: file('page'),
  files: Object.fromEntries(names.map((name) => [name, file(name)])),
  blocked: [],
  viewports: [],
  serviceWorkers: [],
  errors: [],
  ...more,
});
const CURRENT = { waking: { files: [] } };

test.for([
  [
    'a first input',
    record(['/app.js', '/late.js'], { waking: { files: ['/late.js'], hasEffect: true } }),
    /\/a, .*\/late\.js/,
  ],
  ['cookies', record(['/app.js', '/me'], { ...CURRENT, readsVisitorState: true }), /cookies and localStorage on \/a/],
  [
    "the phone's page",
    record(['/app.js'], { ...CURRENT, phoneCheck: 'asked', phone: record(['/m.js']) }),
    /User-Agent\) at \/a/,
  ],
])('what only %s loads is no change beside an older baseline, and is named', ([, after, warning]) => {
  const areEqual = (before) => haveSameInputs(...Object.values(reconcileRecordings({ before, after })));
  expect(areEqual(record(['/app.js']))).toBe(true);
  expect(areEqual(record(['/app.js'], CURRENT))).toBe(false);
  expect(areEqual(record([], { files: { '/app.js': file('edited') } }))).toBe(false);

  const gaps = new ReconciledGaps();
  gaps.note({ before: record(['/app.js']), after });
  expect(gaps.describe()).toEqual([expect.stringMatching(warning)]);
});
