import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compilePattern, gsub } from '../../src/sanitize/match-and-substitute-patterns.js';
import { inRepository, resultOf, twoSites } from '../support/project.js';
import { text } from '../support/site.js';

// The expected texts are what `gsub` gave in Ruby 3.1.
const { page, onPage, generated } = JSON.parse(fs.readFileSync(inRepository('test/cases/ruby-patterns.json'), 'utf8'));

const ruby = (source, flags = '') => ({ source, flags });

test.for(onPage)('/$pattern/ rewrites a page as Ruby does', ({ pattern, substitute, expected }) => {
  expect(gsub(page, ruby(pattern), substitute)).toBe(expected);
});

test('generated patterns match as in Ruby', () => {
  const ours = generated.map((one) => ({
    ...one,
    expected: gsub(one.input, ruby(one.pattern, one.flags), one.substitute),
  }));
  expect(ours).toEqual(generated);
});

test('a dot that spans lines keeps its count, so a short page is not erased', async () => {
  expect(await resultOf(text('a'), text('b'), { sanitization: [{ pattern: '(?m).{2000,}' }] })).toBe('changed');
});

test.for([
  ['a\\X{2}?', '', 'a', 'X'],
  ['[[^\\w]-]', 'i', 'k s', 'kXs'],
])('/%s/%s matches as in Ruby', ([pattern, flags, input, expected]) => {
  expect(gsub(input, ruby(pattern, flags), 'X')).toBe(expected);
});

test('an empty match does not split an emoji', () => {
  expect(gsub('a😀b', ruby('\\B'), '|')).toBe('a😀b');
});

test('a repeated group may have more rounds than the call stack has room for', { tags: 'slow' }, () => {
  expect(gsub(`<${'ab'.repeat(30_000)}>`, ruby('<\\K(?:(a)|b)+'), '\\1')).toBe('<a>');
});

test('a pattern that JavaScript has no form for still works with matchAll and search', () => {
  const regex = compilePattern(ruby('v=\\K\\d|w=\\K\\d'));
  expect(Array.from('v=1 w=2'.matchAll(regex), ([found]) => found)).toEqual(['1', '2']);
  expect('a w=2'.search(regex)).toBe(4);
});

test.for(['(a)?(?(1)b|c)', 'a(*FAIL)', '\\p{NoSuchThing}'])('/%s/ is refused, with its place', async (pattern) => {
  const { project } = await twoSites({ '/': text('a') }, { '/': text('a') }, { sanitization: [{ pattern }] });
  await expect(project.diff()).rejects.toThrow(/sanitization\[0\].*is not a valid pattern/);
});

test('a pattern that calls itself without end makes its page an error', { tags: 'slow' }, async () => {
  expect(await resultOf(text('a'), text('b'), { sanitization: [{ pattern: '(?<x>\\g<x>a)' }] })).toBe('error');
});

describe('a dollar sign in a substitute', () => {
  async function saidOf(pattern, substitute) {
    const sanitization = [{ title: 'Ids', pattern, substitute }];
    const { project } = await twoSites({ '/': text('a') }, { '/': text('a') }, { sanitization });
    await project.diff();
    return project.said.split('\n').filter((line) => line.includes('just text'));
  }

  test.for([
    ['(a)', 'x$1', '\\1'],
    ['(a)(b)', `$\{2}`, '\\2'],
    ['a', '[$&]', '\\0'],
    ['a', '$0', '\\0'],
    ['(?<id>a)', '$<id>', '\\k<id>'],
  ])('/%s/ to %s draws one warning', async ([pattern, substitute, meant]) => {
    const said = await saidOf(pattern, substitute);
    expect(said).toEqual([expect.stringContaining('sanitization[0] "Ids"')]);
    expect(said[0]).toContain(`write ${meant},`);
  });

  test.for([
    ['\\$\\d+', '$1'],
    ['(from )\\S+', '\\1$9.99'],
    ['(from )\\S+', '\\1$0.00'],
    ['\\$\\d+', '$0'],
    ['a', '$&nbsp;'],
  ])('/%s/ to %s is a price', async ([pattern, substitute]) => {
    expect(await saidOf(pattern, substitute)).toEqual([]);
  });
});
