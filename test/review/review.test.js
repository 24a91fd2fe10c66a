import { execFileSync } from 'node:child_process';
import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { parse } from '../../src/html/parse.js';
import { select } from '../../src/html/select.js';
import { twoSites } from '../support/project.js';
import { numbered, page, redirect, text } from '../support/site.js';

const article = (year, words) => page(`<p>${words}</p><footer>Copyright ${year}</footer>`);

const release = () =>
  twoSites(
    numbered(6, (n) => article(2025, `Story ${n}`)),
    numbered(6, (n) => article(2026, n === 4 ? 'Rewritten' : `Story ${n}`)),
  );

test('report.json has the old fields and the new', async () => {
  const { project } = await twoSites(
    {
      '/same': text('a'),
      '/edit': text('a'),
      '/old': text('a'),
      '/down': text('a'),
      '/moved': text('a'),
      '/never': { status: 404 },
    },
    {
      '/same': text('a'),
      '/edit': text('b'),
      '/old': { status: 410 },
      '/down': { status: 403 },
      '/moved': redirect('/same'),
      '/new': text('c'),
    },
  );
  const { out } = await project.run('diff', '--report-format', 'json');
  const report = JSON.parse(project.read('sitediff/report.json'));
  expect(
    Object.values(report.paths).map(({ path, status, result, changes }) => [path, status, result, changes.length]),
  ).toEqual([
    ['/same', 0, 'unchanged', 0],
    ['/edit', 1, 'changed', 1],
    ['/old', 2, 'removed', 1],
    ['/down', 2, 'error', 0],
    ['/moved', 0, 'unchanged', 0],
    ['/never', 2, 'error', 0],
    ['/new', 2, 'added', 1],
  ]);
  expect(report).toMatchObject({
    paths_compared: 7,
    paths_diffs: 5,
    paths: { '/edit': { message: null }, '/moved': { redirect: '/same' } },
  });
  expect(report.changes[0]).toEqual({
    id: report.paths['/edit'].changes[0],
    kind: 'text',
    where: 'p',
    before: 'a',
    after: 'b',
    accepted: false,
    paths: ['/edit'],
    occurrences: 1,
  });
  expect(out).toMatch(/^\[ERROR\] \/new \(before: HTTP 404.*\)$/m);
  expect(out).toContain('Now redirecting: /moved → /same');
  expect(project.has('sitediff/report.html')).toBe(false);
});

describe('accept', () => {
  test('passes the pages that have no other change, and can be undone', async () => {
    const { project } = await release();
    const [wide, own] = (await project.diff()).changes;
    expect([wide.paths.length, own.paths]).toEqual([6, ['/p4']]);
    expect((await project.run('accept', wide.id.slice(0, 6), '--reason', 'New: "year"')).out).toContain(
      'leaves 1 page failing',
    );
    expect(load(project.read('sitediff/accepted.yaml')).accepted).toMatchObject([
      {
        id: wide.id,
        before: 'Copyright 2025',
        after: 'Copyright 2026',
        reason: 'New: "year"',
        date: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
      },
    ]);
    expect((await project.diff()).paths['/p0']).toMatchObject({ status: 0, result: 'accepted' });
    expect(project.lines('sitediff/failures.txt')).toEqual(['/p4']);

    await project.call('accept', { ids: [own.id] });
    expect((await project.run('diff')).code).toBe(0);
    await project.run('accept', '--undo', wide.id);
    expect((await project.diff()).paths_diffs).toBe(6);
  });

  test("keeps a person's comments, and reads a file laid out by hand", async () => {
    const { project } = await release();
    const [wide, own] = (await project.diff()).changes;
    await project.call('accept', { ids: [wide.id], reason: 'two\n\nlines' });
    project.write('sitediff/accepted.yaml', `${project.read('sitediff/accepted.yaml')}  # agreed in review\n`);
    await project.call('accept', { ids: [own.id] });
    await project.call('accept', { ids: [wide.id], undo: true });
    expect(project.read('sitediff/accepted.yaml')).toContain('# agreed in review');

    project.write('sitediff/accepted.yaml', `accepted: [${own.id}]`);
    await project.call('accept', { ids: [wide.id] });
    expect((await project.diff()).passed).toBe(true);
  });

  test('records nothing if one id is unknown', async () => {
    const { project } = await release();
    await expect(project.call('accept', { ids: ['abcd'] })).rejects.toThrow('no diff');
    const [{ id }] = (await project.diff()).changes;
    await expect(project.call('accept', { ids: [id, 'ffffffffffff'] })).rejects.toThrow('"ffffffffffff"');
    expect(project.has('sitediff/accepted.yaml')).toBe(false);
  });

  test('a removed page can be accepted, but not that it cannot be read', async () => {
    const { project, after } = await twoSites({ '/a': text('a') }, {});
    await project.call('accept', { ids: (await project.diff()).paths['/a'].changes });
    expect((await project.diff()).passed).toBe(true);
    after.pages['/a'] = { status: 500 };
    expect((await project.diff()).passed).toBe(false);
  });

  test('an entry that no longer matches is pointed out after a whole run', async () => {
    const { project, after } = await release();
    const [, { id }] = (await project.diff()).changes;
    await project.call('accept', { ids: [id] });
    await project.diff({ paths: ['/p0'] });
    expect(project.said).not.toContain(id);
    after.pages['/p4'] = article(2026, 'Story 4');
    await project.diff();
    expect(project.said).toMatch(new RegExp(`no longer matches.*--undo ${id}`));
  });
});

describe('formats', () => {
  test('junit has a test case for each page, and only valid characters', async () => {
    const path = '/a&<b>"';
    const { project } = await twoSites(
      { '/ok': text('a'), '/down': text('a'), '*': text('a') },
      { '/ok': text('a'), '/down': { status: 500 }, '*': text('\x01]]&gt;&lt;x') },
    );
    await project.diff({ reportFormat: 'junit', paths: ['/ok', '/down', path] });
    const xml = project.read('sitediff/report.xml');
    const find = (selector) => select(parse(xml, 'xml'), selector, true).map(({ attribs }) => attribs);
    expect(find('testsuites > testsuite')).toMatchObject([{ tests: '3', failures: '1', errors: '1' }]);
    expect(find('testcase:has(failure), testcase:has(error)').map(({ name }) => name)).toEqual(['/down', path]);
    for (const invalid of ['\x01', ']]>', '<x']) expect(xml).not.toContain(invalid);
  });

  test("markdown fits a comment, and keeps a site's text in code spans", { tags: 'slow' }, async () => {
    const long = (n) => `/${'東'.repeat(150)}${n}`;
    const { project } = await twoSites(
      { '*': ({ url }) => text(`${'旧'.repeat(400)}${url}`) },
      { '*': ({ url }) => text(`@team \`x\`\n# &lt;img&gt; ${'新'.repeat(400)}${url}`) },
    );
    await project.diff({ reportFormat: ['markdown'], paths: Array.from({ length: 300 }, (_, n) => long(n)) });
    const markdown = project.read('sitediff/report.md');
    expect(Buffer.byteLength(markdown)).toBeLessThan(65_536);
    expect(markdown).toMatch(/300 changed[\s\S]*more in the full report/);
    expect(markdown.replace(/(`+).+?(?<!`)\1(?!`)/g, '')).not.toMatch(/@team|<img/);
  });

  test('the export has the layout that scripts know, and the views', { tags: 'process' }, async () => {
    const { project } = await twoSites({ '/a': text('a') }, { '/a': text('b') });
    await project.diff({ export: true, reportFormat: 'json' });
    const listing = execFileSync('tar', ['tzf', project.at('sitediff/report.tgz')], { encoding: 'utf8' });
    for (const file of [
      'report.html',
      'files/diffs/#.html',
      'files/views/#.text.html',
      'files/views/#.structure.html',
    ]) {
      expect(listing.replace(/[0-9a-f]{40}/g, '#').split('\n')).toContain(`report/${file}`);
    }
  });

  test('links lead to the report URLs, or are left out', async () => {
    const { project, before, after } = await twoSites(
      { '/a': text('a') },
      { '/a': text('b') },
      { report: { before_url_report: false } },
    );
    await project.run('diff', '--after-url-report=https://public.example');
    const html = project.read('sitediff/report.html') + Object.values(project.files('sitediff/diffs'));
    expect(html).toContain('href="https://public.example/a"');
    for (const { url } of [before, after]) expect(html).not.toContain(url);
  });
});
