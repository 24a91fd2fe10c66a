// @module-tag process
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { load } from 'js-yaml';
import { describe, expect, test, vi } from 'vitest';
import { COMMAND, Project, twoSites } from '../support/project.js';
import { linking, numbered, page, startSite, text } from '../support/site.js';

const sha1 = (path) => createHash('sha1').update(path).digest('hex');

const labelled = ({ out }) => out.split('\n').filter((line) => line.startsWith('['));

test('one site over time: init, crawl, diff, store', async () => {
  const site = await startSite({ '/': linking('/a', 'b'), '/a': text('one'), '/b': text('two') });
  const project = new Project();
  expect((await project.run('init', site.url)).out).toContain('Next: "sitediff crawl"');
  expect(project.has('sitediff/paths.txt')).toBe(false);
  expect((await project.run('recrawl')).code).toBe(0);

  site.pages['/a'] = text('uno');
  const changed = await project.run('diff', '-v');
  expect(changed.code).toBe(2);
  expect(labelled(changed)).toEqual(['[UNCHANGED] /', '[CHANGED] /a', '[UNCHANGED] /b']);
  expect(changed.out).toMatch(/^@@ -3,6 \+3,6 @@\n(?: .*\n){3}- {4}<p>one<\/p>\n\+ {4}<p>uno<\/p>$/m);
  expect(changed.out).toMatch(new RegExp(`Before: 3 pages stored \\d{4}-.* UTC from ${site.url}`));
  expect(changed.out).toMatch(/[0-9a-f]{12} {2}"one" becomes "uno" \(\/a\)/);
  expect(project.lines('sitediff/failures.txt')).toEqual(['/a']);
  expect(project.has(`sitediff/diffs/${sha1('/a')}.html`)).toBe(true);

  expect((await project.run('store')).code).toBe(0);
  expect((await project.run('diff')).code).toBe(0);
  expect(project.files('sitediff/diffs')).toEqual({});
});

test('version and help', async () => {
  const project = new Project();
  for (const word of ['version', '--version'])
    expect((await project.run(word)).out).toMatch(/^SiteDiff \d+\.\d+\.\d+\n$/);
  expect(await project.run('help', 'diff')).toMatchObject({
    code: 0,
    out: expect.stringContaining('--paths-from-file'),
  });
  expect(await project.run('dif')).toMatchObject({ code: 1, err: expect.stringContaining('Did you mean diff?') });
});

describe('words as the Ruby SiteDiff took them', () => {
  const [before, after] = [
    { '/a': text('a b'), '/b': page('x<!--1-->'), '/c': text('c') },
    { '/a': text('a  b'), '/b': page('x<!--2-->'), '/c': text('c') },
  ];

  test.for([
    [
      ['diff', '--paths=/c', 'a'],
      ['[UNCHANGED] /c', '[CHANGED] /a'],
    ],
    [['-C=sitediff', '--no-debug', 'diff', '--ignore_whitespace=true', '-p', '/a'], ['[UNCHANGED] /a']],
    [['diff', '-w', '--ignore-whitespace=false', '--verbose', 'false', '-p', '/a'], ['[CHANGED] /a']],
    [
      ['diff', 'sitediff/sitediff.yaml', '-wc', '--skip-export'],
      ['[UNCHANGED] /a', '[UNCHANGED] /b', '[UNCHANGED] /c'],
    ],
    [['diff', '--paths_from_file=some.txt'], ['[CHANGED] /b']],
  ])('%j', async ([words, expected]) => {
    const { project } = await twoSites(before, after);
    project.write('some.txt', 'b\n');
    expect(labelled(await project.run(...words))).toEqual(expected);
  });

  test.for([
    [['diff', '-p', '/a', '--paths-file', 'x'], 'not both'],
    [['diff', '--paths-file', 'nowhere.txt'], 'nowhere.txt: no such file'],
    [['diff', '--cached=bfore'], 'did you mean "before"'],
    [['diff', '--report-format=html,pdf'], '--report-format: "pdf" is not known'],
    [['diff', '--export=maybe'], '--export=maybe'],
    [['diff', '--after', 'example.com'], 'must start with http://'],
    [['diff', '-C', 'elsewhere'], 'Run "sitediff init URL" first'],
    [['init'], 'init takes one URL, or two'],
    [['init', 'a', '--depth=deep'], 'depth: must be a whole number'],
    [['serve'], 'Run "sitediff diff" first'],
  ])('%j exits 1', async ([words, cause]) => {
    const { project } = await twoSites(before, after);
    const { code, err } = await project.run(...words);
    expect([code, err]).toEqual([1, expect.stringContaining(cause)]);
    expect(err).not.toMatch(/^\s+at /m);
  });
});

describe('init', () => {
  test('writes only what is off its default, and keeps the configs that were there', async () => {
    const project = new Project().configure('# first');
    await project.run('init', 'old');
    await project.run(
      'init',
      '--sitemap',
      'a',
      'b',
      '--depth=3',
      '--concurrency=2',
      '--exclude=\\.pdf$',
      '--curl_options=timeout:60',
      'cookie:a=b:c',
    );
    expect(load(project.read('sitediff/sitediff.yaml'))).toEqual({
      before: { url: 'a' },
      after: { url: 'b' },
      ignore_site_urls: true,
      settings: { concurrency: 2, exclude: '\\.pdf$', sitemap: true, curl_opts: { timeout: '60', cookie: 'a=b:c' } },
    });
    expect(load(project.read('sitediff/sitediff.yaml.bak'))).toEqual({ before: { url: 'old' }, after: { url: 'old' } });
    expect(project.read('sitediff/sitediff.yaml.bak.1')).toBe('# first');
  });

  test('has git ignore all that is generated, and nothing else', async () => {
    const { project, before, after } = await twoSites({ '/': text('a') }, { '/': text('b') });
    const git = (...words) => execFileSync('git', words, { cwd: project.root, encoding: 'utf8', stdio: 'pipe' });
    git('init');
    await project.run('init', before.url, after.url, '--crawl');
    const { changes } = await project.diff({ export: true, reportFormat: 'json,junit,markdown' });
    await project.call('accept', { ids: [changes[0].id] });
    expect(git('ls-files', '--others', '--exclude-standard').trim().split('\n')).toEqual([
      'sitediff/.gitignore',
      'sitediff/accepted.yaml',
      'sitediff/sitediff.yaml',
    ]);
  });

  test('suggests the preset of a CMS that it knows', async () => {
    const site = await startSite({ '/': page('', '<meta name="generator" content="WordPress 6.1">') });
    expect((await new Project().run('init', site.url)).out).toContain('preset: wordpress');
  });
});

describe('output', () => {
  const edited = () =>
    twoSites({ '/a': text('one'), '/b': text('b'), '/old': text('x') }, { '/a': text('two'), '/b': text('b') });

  test('--output stdout prints only a unified diff', async () => {
    const { code, out, err } = await (await edited()).project.run('diff', '--output', 'stdout');
    expect(code).toBe(2);
    expect(out).toMatch(/^--- before\/a\n\+\+\+ after\/a\n(?:[-+ @].*\n)+$/);
    expect(err).toContain('[ERROR] /old');
  });

  test('--quiet prints nothing', async () => {
    expect(await (await edited()).project.run('diff', '--quiet')).toMatchObject({ code: 2, all: '' });
  });

  test("a site's text cannot steer the terminal or forge a line", async () => {
    const { project } = await twoSites({ '/': text('a') }, { '/': text('\x1b[2J\n[UNCHANGED] /forged') });
    const run = await project.run('diff', '-v');
    expect(run.all).not.toContain('\x1b');
    expect(labelled(run)).toEqual(['[CHANGED] /']);
  });
});

// util-linux's `script` gives the command a real terminal.
describe.skipIf(process.platform !== 'linux')('on a terminal', () => {
  const onTerminal = (project, words, options) =>
    project.start(['-qec', `${COMMAND.map((word) => `'${word}'`).join(' ')} ${words}`, '/dev/null'], {
      ...options,
      env: { TERM: 'xterm', ...options?.env },
      command: ['script'],
    });

  test('there is a progress bar, and colour unless NO_COLOR is set', async () => {
    const { project } = await twoSites(
      numbered(5, () => text('a')),
      numbered(5, () => text('b')),
    );
    const coloured = await onTerminal(project, 'diff').done;
    expect(coloured.out).toMatch(/Comparing [█░]{24} 1\/5/);
    expect(coloured.out).toContain('\x1b[31m[CHANGED]');
    expect((await onTerminal(project, 'diff', { env: { NO_COLOR: '1' } }).done).out).not.toContain('\x1b[31m');
  });

  test('init with no URL asks, and asks again after a wrong answer', async () => {
    const site = await startSite({ '/': text('a') });
    const project = new Project();
    const { child, output, done } = onTerminal(project, 'init', { input: null });
    for (const [prompt, answer] of [
      ['as it is now', 'example.com'],
      ['must start with', site.url],
      ['compare it with', ''],
      ['A preset', 'tidy'],
      ['Crawl now', ''],
    ]) {
      await vi.waitFor(() => expect(output.out).toContain(prompt), 30_000);
      child.stdin.write(`${answer}\n`);
    }
    expect((await done).code).toBe(0);
    expect(load(project.read('sitediff/sitediff.yaml'))).toMatchObject({
      after: { url: site.url },
      settings: { preset: 'tidy' },
    });
    expect(project.lines('sitediff/paths.txt')).toEqual(['/']);
  });
});
