import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parseYaml } from '../../src/config/read-yaml.js';
import { inRepository, Project, twoSites } from '../support/project.js';
import { text } from '../support/site.js';

/** Texts with what Ruby 3.1's Psych made of them, numbers kept as text. */
const CASES = JSON.parse(fs.readFileSync(inRepository('test/cases/psych.json'), 'utf8'));

const read = (yaml, emit = () => {}) => parseYaml(yaml, 'f.yaml', emit);

test.for(CASES)('reads as Psych does: $name', ({ yaml, value }) => {
  expect(read(yaml)).toEqual(value);
});

test.for([
  ['after a mended line', "a: [\n]\nb: 'x'#c\nc: hunter2: d\n", /^f\.yaml:4:11: /],
  ['on a mended line', 'a: 1\nb: "x"#c\nc: "hunter2\\q"\n', /^f\.yaml:3:13: .*escape/],
  ['a lost colon after a mended line', 'a: [\n]\nhunter2\nb: 1\n', /^f\.yaml:4:\d+: (?!.*bracket)/],
  ['a quote that is never closed', "a: 1\nb: 'hunter2\nc: 3\nd: 4\n", /^f\.yaml:2:4: .*not closed.*file ends/],
  ['a quote that a later one closes', "a: 'hunter2\nb: 2\nc: 'x'\n", /^f\.yaml:1:4: .*not closed.*line 3/],
  ['a bracket that is never closed', 'a: 1\nb: [hunter2, x\nc: 3\nd: 4\n', /^f\.yaml:2:4: .*not closed/],
  ['a quote that runs into the next document', "a: 'hunter2\n---\nb'\n", /^f\.yaml:1:4: /],
  ['a fence of Markdown', '```yaml\na: hunter2\n```\n', /^f\.yaml:1:1: .*Markdown/],
  ['a no-break space', 'a: 1\nb:\u00a0hunter2', /^f\.yaml:2:\d+: .*no-break space/],
  ['a password that reads as an alias', 'a: [\n]\nb: *hunter2\n', /^f\.yaml:3:\d+: .*needs quotes/],
  ['a password that reads as a tag', 'a: [\n]\nb: !hunter2\n', /^f\.yaml:3:\d+: .*needs quotes/],
])('an error names its place and no value: %s', ([, yaml, message]) => {
  expect(() => read(yaml)).toThrow(message);
  expect(() => read(yaml)).not.toThrow('hunter2');
});

test('a no-break space after url: is named, where it makes the line a folder', async () => {
  const project = new Project().configure('after:\n  url:\u00a0http://ann:hunter2@site.test/\n');
  const { code, err } = await project.run('diff');
  expect([code, err]).toEqual([
    1,
    expect.stringMatching(/sitediff\.yaml: after\.url: a no-break space follows "url:"/),
  ]);
  expect(err).not.toContain('hunter2');
});

test('a key that is written twice after a mended line is warned of once', () => {
  const events = [];
  expect(read('a: [\n]\nb: 1\nb: 2\n', (event) => events.push(event.message))).toEqual({ a: [], b: '2' });
  expect(events).toEqual([expect.stringMatching(/^f\.yaml:4:1: .*twice/)]);
});

test("a mapping's own key wins over a merged one, wherever it stands", () => {
  expect(read('before: &b {url: old, selector: p}\nafter:\n  url: new\n  <<: *b\n').after).toEqual({
    url: 'new',
    selector: 'p',
  });
});

test.for([
  '!ruby/regexp |\n      /(?<=\\bt-) \\d  # a token\n      /x',
  "'\\bt-\\K\\d|\\bu-\\K\\d'#each keeps its start",
])('the pattern %j hides its match and no more', async (pattern) => {
  const { project, before, after } = await twoSites(
    { '/a': text('t-1'), '/b': text('at-1') },
    { '/a': text('t-2'), '/b': text('at-2') },
  );
  project.configure(`before_url: ${before.url}\nafter_url: ${after.url}\nsanitization:\n  - pattern: ${pattern}\n`);
  expect((await project.diff()).results).toEqual({ '/a': 'unchanged', '/b': 'changed' });
});
