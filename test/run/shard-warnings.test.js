import { expect, test } from 'vitest';
import { formatCountedWarnings } from '../../src/review/warnings-with-page-counts.js';
import { twoSites } from '../support/project.js';
import { numbered, page, redirect } from '../support/site.js';

/** The warnings of a single run, and a function that gives those of a merge of three shards. */
async function warningsOf(pages, config) {
  const { project } = await twoSites(pages, pages, config);
  const warnings = async (command, options) => {
    const said = [];
    await project.call(command, {
      ...options,
      onEvent: ({ type, message }) => type === 'warning' && said.push(message),
    });
    return said;
  };
  const directories = [1, 2, 3].map((index) => project.at(`part${index}`));
  for (const [index, directory] of directories.entries())
    await project.run(
      'diff',
      project.at('sitediff/sitediff.yaml'),
      '-C',
      directory,
      '--paths-file=sitediff/paths.txt',
      `--shard=${index + 1}/3`,
    );
  return { project, single: await warnings('diff'), merged: () => warnings('merge', { directories }) };
}

test('a merge warns once of a selector that finds nothing and of pages that redirect', {
  tags: 'process',
}, async () => {
  const pages = {
    ...numbered(30, (n) => (n > 18 ? page(`<p>${n}</p>`) : redirect('/home'))),
    '/home': page('<main>Home</main>'),
  };
  const { single, merged } = await warningsOf(pages, { selector: 'main' });
  expect(single).toEqual([expect.stringContaining('redirected to'), expect.stringContaining('matched nothing')]);
  expect(await merged()).toEqual(single);
});

test('a merge counts the files that were left out, and still names them without the snapshots', {
  tags: 'process',
}, async () => {
  const pages = numbered(9, (n) => page(`<img src="/lost${n}.png">`));
  const { project, single, merged } = await warningsOf(pages, { compare: 'assets' });
  expect(single.join()).toContain('9 files that both sides lack');
  expect(await merged()).toEqual(single);
  project.remove('part1/snapshot');
  expect((await merged()).join()).toContain('that both sides lack');
});

test("the shards' lists and counts are added up", () => {
  const tallies = [
    { kind: 'list', subject: 'Not drawn', paths: ['/b.js', '/a.js'] },
    { kind: 'no-baseline', subject: '', paths: ['/2'] },
    { kind: 'list', subject: 'Not drawn', paths: ['/a.js'] },
    { kind: 'list', subject: 'Nothing', paths: [] },
    { kind: 'no-baseline', subject: '', paths: ['/1'] },
  ];
  expect(formatCountedWarnings(tallies)).toEqual([
    'Not drawn: /a.js, /b.js.',
    expect.stringContaining('no baseline for 2 pages (/1, /2)'),
  ]);
});
