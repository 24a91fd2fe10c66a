import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { COMMAND, inRepository, oneSite, Project, twoSites } from '../support/project.js';
import { linking, numbered, redirect, startSite, text } from '../support/site.js';

async function crawledSite() {
  const { project, site } = await oneSite(
    { '/': linking('/a'), '/a': text('good') },
    { retries: 0, curl_opts: { timeout: 2 } },
  );
  await project.call('crawl');
  return { project, site };
}

const baselineOf = async (project, path = '/a') => (await project.call('explain', { path })).before.seen;

const bodyFiles = (project) => Object.keys(project.files('sitediff/snapshot/bodies'));

test('--cached picks the sides that are fetched', async () => {
  const { project, before, after } = await twoSites({ '/a': text('a') }, { '/a': text('b') });
  for (const [cached, counts] of [
    ['none', [1, 1]],
    ['before', [1, 2]],
    ['after', [2, 2]],
    ['all', [2, 2]],
  ]) {
    expect((await project.diff({ cached })).results).toEqual({ '/a': 'changed' });
    expect([before.count('/a'), after.count('/a')]).toEqual(counts);
  }
});

describe('the baseline of one site', () => {
  test.for([401, 403, 429, 500, 'timeout'])('outlives %s in a store and a crawl', { tags: 'slow' }, async (status) => {
    const { project, site } = await crawledSite();
    site.pages['/a'] = status === 'timeout' ? () => {} : { status };
    expect(await project.run('store')).toMatchObject({ code: 2, err: expect.stringContaining('Not stored: /a') });
    await project.call('crawl');
    expect(await baselineOf(project)).toContain('good');
  });

  test('takes a 404, unless the site has no page at all', async () => {
    const { project, site } = await crawledSite();
    const root = site.pages['/'];
    site.pages = {};
    expect((await project.call('store')).isComplete).toBe(false);
    expect(await baselineOf(project)).toContain('good');
    site.pages = { '/': root };
    expect(await project.call('store')).toMatchObject({ isComplete: true, missing: ['/a'] });
    site.pages['/a'] = text('back');
    expect((await project.diff()).results['/a']).toBe('added');
  });

  test.for(['store', 'crawl'])('outlives a login wall in a %s, and so do the paths', async (name) => {
    const { project, site } = await crawledSite();
    site.pages = { '*': redirect('/user/login?next=1'), '/user/login?next=1': text('Sign in') };
    expect(await project.run(name)).toMatchObject({ code: 2, err: expect.stringContaining('as to a login') });
    expect((await project.diff()).results).toEqual({ '/': 'changed', '/a': 'changed' });
  });

  test('is protected although a side has options of its own', async () => {
    const { project, site } = await crawledSite();
    project.configure({ before_url: site.url, after: { url: site.url, curl_opts: { useragent: 'other' } } });
    site.pages['/a'] = text('edited');
    await project.diff({ cached: 'none' });
    expect((await project.diff()).passed).toBe(false);
  });

  test('is not rolled back by resuming a store that a crawl has overtaken', async () => {
    const { project, site } = await crawledSite();
    const root = site.pages['/'];
    site.pages['/'] = { status: 500 };
    await project.call('store');
    site.pages = { '/': root, '/a': text('newer') };
    await project.call('crawl');
    await project.call('store', { resume: true });
    expect(await baselineOf(project)).toContain('newer');
  });

  test('is required by a shard', async () => {
    const { project } = await oneSite({ '/': text('a') });
    await expect(project.diff({ shard: '1/1' })).rejects.toThrow('no baseline');
  });

  test('is replaced by no kind of diff', async () => {
    const { project, site } = await crawledSite();
    const other = await startSite({ '*': text('other') });
    site.pages['/a'] = text('edited');
    for (const options of [
      { cached: 'none' },
      { cached: 'after' },
      { cached: 'none', after: other.url },
      { before: other.url },
    ])
      await project.diff(options);
    project.remove('sitediff/paths.txt');
    expect((await project.diff()).changes).toMatchObject([{ before: 'good', after: 'edited' }]);
  });

  test('shows a page as removed that a crawl in diff no longer finds', async () => {
    const { project, site } = await crawledSite();
    project.remove('sitediff/paths.txt');
    site.pages = { '/': linking() };
    expect((await project.diff()).results['/a']).toBe('removed');
  });

  test('is made by a first diff, which says so, unless one is required', async () => {
    const { project, site } = await oneSite({ '/': text('first') });
    await expect(project.diff({ requireBaseline: true })).rejects.toThrow('no baseline for 1 page');
    await project.diff();
    expect(project.said).toMatch(/no baseline, so the site was only compared with itself\. This run has just made one/);
    site.pages['/'] = text('second');
    expect((await project.diff({ requireBaseline: true })).passed).toBe(false);
  });

  test('is not made up for a page that failed in the crawl', async () => {
    const { project, site } = await oneSite({ '/': linking('/a'), '/a': { status: 500 } });
    await project.call('crawl');
    site.pages['/a'] = text('now fine');
    expect((await project.diff()).paths['/a'].message).toContain('no baseline');
  });

  test('may come from another URL', async () => {
    const { project } = await crawledSite();
    const other = await startSite({ '/': linking('/a'), '/a': text('other') });
    await project.call('store', { url: other.url });
    expect((await project.diff()).changes).toMatchObject([{ before: 'other', after: 'good' }]);
    expect(project.said).toContain(`from ${other.url}`);
  });
});

test("another site's stored pages are neither used nor lost", async () => {
  const { project } = await twoSites({ '/a': text('same') }, { '/a': text('same') });
  await project.diff();
  const third = await startSite({ '/a': text('third') });
  expect((await project.diff({ before: third.url })).passed).toBe(false);
  expect(project.said).toContain('kept but not used');
  expect(await baselineOf(project)).toContain('same');
});

test('any path can be stored', async () => {
  const paths = [
    '/a',
    '/A',
    '/a/',
    '/a/index.html',
    '/a?x=1',
    '/東京',
    `/${'long'.repeat(500)}`,
    '/timestamp',
    '/__proto__',
    '/con:*|',
  ];
  const { project, site } = await oneSite({ '*': ({ url }) => text(url) });
  project.write('sitediff/paths.txt', paths.join('\n'));
  await project.call('store');
  expect((await project.diff()).paths_diffs).toBe(0);
  site.pages['*'] = text('new');
  expect((await project.diff()).changes).toHaveLength(paths.length);
});

test('unused bodies are cleared away', async () => {
  const { project, site } = await crawledSite();
  for (const version of [1, 2, 3]) {
    site.pages['/a'] = text(version);
    await project.call('store');
    await project.diff();
  }
  expect(bodyFiles(project)).toHaveLength(2);
});

describe('damage', () => {
  test.for(['cut', 'gone'])('a body that is %s is named, and store mends it', async (kind) => {
    const { project } = await crawledSite();
    const file = bodyFiles(project).find((name) => project.read(name).includes('good'));
    if (kind === 'cut') project.write(file, '<!DOC');
    else project.remove(file);
    expect((await project.diff()).paths['/a']).toMatchObject({ status: 2, message: expect.stringContaining(file) });
    await project.call('store');
    expect((await project.diff()).passed).toBe(true);
  });

  test.for([(json) => json.slice(0, 40), (json) => json.replace('"/a"', '"/b"'), () => ''])(
    'a damaged index stops diff, and store mends it (%#)',
    async (spoil) => {
      const { project } = await crawledSite();
      project.write('sitediff/snapshot/before.json', spoil(project.read('sitediff/snapshot/before.json')));
      await expect(project.diff()).rejects.toThrow('before.json: this file is damaged');
      await project.call('store');
      expect((await project.diff()).passed).toBe(true);
    },
  );

  test('a store that gets nothing, or only some paths, does not replace a damaged index or clear its bodies', async () => {
    const { project, site } = await crawledSite();
    for (const side of ['before', 'after']) project.write(`sitediff/snapshot/${side}.json`, '{');
    await expect(project.call('store', { paths: ['/a'] })).rejects.toThrow('damaged');
    site.pages = { '*': { status: 500 } };
    await project.call('store');
    await expect(project.diff()).rejects.toThrow('damaged');
    expect(bodyFiles(project)).toHaveLength(2);
  });

  test('a newer format is refused by every command, and left as it is', async () => {
    const { project } = await crawledSite();
    project.write('sitediff/snapshot/before.json', '{"version":99}');
    const stored = project.files('sitediff/snapshot');
    for (const name of ['diff', 'crawl', 'store']) await expect(project.call(name)).rejects.toThrow('newer SiteDiff');
    expect(project.files('sitediff/snapshot')).toEqual(stored);
  });
});

describe('an interrupted run', () => {
  const PAGES = 24;

  /** A site whose pages all carry its `version`, with a baseline of version 0. */
  async function versionedSite() {
    const state = { version: 0, onRequest: () => {} };
    const answer = ({ url }) =>
      state.onRequest() ??
      (url === '/' ? linking(...Object.keys(numbered(PAGES, String))) : text(`${url} v${state.version}`));
    const { project, site } = await oneSite({ '*': answer });
    await project.call('crawl');
    return { project, site, state };
  }

  async function storedVersions(project, state) {
    Object.assign(state, { version: 'live', onRequest: () => {} });
    const { changes, results } = await project.diff({ reportFormat: 'json' });
    expect(Object.values(results).filter((result) => result === 'changed')).toHaveLength(PAGES);
    return [...new Set(changes.map(({ before }) => before.split(' ')[1]))];
  }

  test('leaves a whole baseline wherever it is killed', { tags: 'process' }, async () => {
    const { project, state } = await versionedSite();
    const seen = new Set();
    // Among the requests, and then at steps through the moments after the last, when the index is replaced.
    const points = [
      ...[1, 5, 12, 20].map((request) => [request, 0]),
      ...[0, 2, 4, 7, 10, 14, 20, 30, 60, 60_000].map((ms) => [PAGES + 1, ms]),
    ];
    for (const [index, [request, ms]] of points.entries()) {
      const { child, done } = project.start([index % 2 ? 'store' : 'crawl']);
      let count = 0;
      const kill = () => child.kill(index % 3 ? 'SIGKILL' : 'SIGINT');
      Object.assign(state, {
        version: index + 1,
        onRequest: () => void (++count === request && setTimeout(kill, ms).unref()),
      });
      await done;
      const versions = await storedVersions(project, state);
      expect(versions).toHaveLength(1);
      seen.add(versions[0] === `v${index + 1}` ? 'new' : 'old');
    }
    expect(seen).toEqual(new Set(['old', 'new']));
  });

  test.for([0, 1])(
    'leaves the old baseline when no file may grow past %i blocks, as on a full disk',
    { tags: 'process' },
    async (blocks) => {
      const { project, state } = await versionedSite();
      state.version = 1;
      const command = ['sh', '-c', `trap "" XFSZ; ulimit -f ${blocks}; exec "$@"`, 'sh', ...COMMAND];
      expect(await project.start(['store'], { command }).done).toMatchObject({
        code: 1,
        err: expect.stringContaining('cannot be written'),
      });
      expect(await storedVersions(project, state)).toEqual(['v0']);
    },
  );

  test.for(['crawl', 'store'])('%s --resume fetches only the rest', { tags: 'process' }, async (name) => {
    const { project, site, state } = await versionedSite();
    site.requests.length = 0;
    Object.assign(state, {
      version: 1,
      onRequest: () => (site.requests.length > 15 ? new Promise(() => {}) : undefined),
    });
    const { child, done } = project.start([name]);
    await vi.waitFor(() => expect(project.lines(`sitediff/snapshot/${name}.journal`)).toHaveLength(16), 30_000);
    child.kill('SIGINT');
    expect((await done).err).toContain(`sitediff ${name} --resume`);
    expect(await storedVersions(project, state)).toEqual(['v0']);

    site.requests.length = 0;
    state.version = 1;
    expect((await project.run(name, '--resume')).code).toBe(0);
    expect(site.requests).toHaveLength(PAGES + 1 - 15);
    expect(await storedVersions(project, state)).toEqual(['v1']);
  });

  test('runs in one folder take turns', { tags: 'process' }, async () => {
    const { project, state } = await versionedSite();
    state.version = 1;
    const runs = await Promise.all(['store', 'crawl', 'store', 'diff'].map((name) => project.run(name)));
    expect(runs.slice(0, 3).map(({ code }) => code)).toEqual([0, 0, 0]);
    expect(runs[3].out).not.toContain('[ERROR]');
    expect(await storedVersions(project, state)).toEqual(['v1']);
  });
});

describe('what was stored earlier', () => {
  function copyOf(folder) {
    const project = new Project();
    fs.cpSync(inRepository(folder), project.directory, { recursive: true });
    return project;
  }

  test("the Ruby SiteDiff's snapshot is a baseline, and is never changed", async () => {
    const project = copyOf('test/cases/ruby-project');
    const stored = project.files('sitediff/snapshot/before');
    const site = await startSite({
      '/docs/': text('Café docs'),
      '/docs/intro': text('New intro'),
      '/latin': text('Größe'),
      '/plain': text('No charset'),
      '/gone': text('Here now'),
      '/logo.bin': { type: 'application/octet-stream', body: Buffer.from([0, 1, 2, 255, 254]) },
    });
    const options = { after: site.url, paths: Object.keys(site.pages) };
    expect(Object.values((await project.diff(options)).results)).toEqual([
      'unchanged',
      'changed',
      'unchanged',
      'unchanged',
      'added',
      'unchanged',
    ]);
    expect(project.said).toContain('by the Ruby SiteDiff');
    await project.call('store', { url: site.url, paths: options.paths });
    expect((await project.diff(options)).passed).toBe(true);
    expect(project.files('sitediff/snapshot/before')).toEqual(stored);
  });

  test('it is not shadowed by a diff of another before site', async () => {
    const project = copyOf('test/cases/ruby-project');
    const [site, other] = [await startSite({ '*': text('new') }), await startSite({ '*': text('new') })];
    project.configure({ before_url: site.url, after_url: site.url }, ['/plain']);
    await project.diff({ before: other.url, cached: 'none' });
    expect((await project.diff()).passed).toBe(false);
  });

  test('a damaged page of it is named', async () => {
    const project = copyOf('test/cases/ruby-project');
    project.write('sitediff/snapshot/before/plain', '\x04\x08o:');
    const site = await startSite({ '/plain': text('No charset') });
    expect((await project.diff({ after: site.url, paths: ['/plain'] })).paths['/plain'].message).toMatch(
      /before.plain is damaged/,
    );
  });

  test('a project in version 1 of our formats opens whole', async () => {
    const project = copyOf('test/stored/version-1');
    expect((await project.call('accept', { ids: ['3c6c'] })).pagesLeft).toBe(1);
    const { results, changes } = await project.diff({ cached: 'all' });
    expect(results).toEqual({ '/': 'accepted', '/menu/': 'changed' });
    expect(changes.filter(({ accepted }) => !accepted)).toMatchObject([{ before: 'Rye 5.50', after: 'Rye 5.90' }]);
  });
});
