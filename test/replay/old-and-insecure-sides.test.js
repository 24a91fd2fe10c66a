import { expect, test } from 'vitest';
import { lacksFieldStates, withComparableFields } from '../../src/replay/field-states.js';
import { haveSameInputs } from '../../src/replay/recording.js';
import { describeInsecureSide } from '../../src/replay/secure-context.js';

test.for([
  ['http://staging.test/', false],
  ['http://localhost:3000/', true],
  ['http://127.0.0.1/', true],
  ['http://folder.invalid/', true],
  ['https://staging.test/', true],
])('the same bytes are drawn alike at %s and over https: %s', ([after, isAlike]) => {
  const before = 'https://shop.test/';
  const record = (url) => ({ base: url, url, page: { hash: 'a', type: 'text/html' }, files: {} });
  expect(haveSameInputs(record(before), record(after))).toBe(isAlike);
  expect(describeInsecureSide({ before, after })).toEqual(isAlike ? [] : [expect.stringContaining('the after side')]);
});

test.for([
  [undefined, '<input>'],
  [0, '<input data-sitediff-value="1">'],
])('a field counts only against a baseline whose fields were read: %s', ([fieldStates, compared]) => {
  const pages = {
    before: { body: Buffer.from('<input>') },
    after: { body: Buffer.from('<input data-sitediff-value="1">') },
  };
  const recordings = { before: { fieldStates }, after: { fieldStates: 1 } };
  expect(String(withComparableFields(pages, recordings).after.body)).toBe(compared);
  expect(lacksFieldStates(recordings)).toBe(fieldStates === undefined);
});
