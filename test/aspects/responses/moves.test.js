// Pages that moved: those that a run finds, and those that `path_map` names.
import { describe, expect, test } from 'vitest';
import { edits } from '../../support/assets.js';
import { oneSite, twoSites } from '../../support/project.js';
import { linking, page, redirect, text } from '../../support/site.js';

const TEMPLATE = `<div>${'Our garden club meets by the river and welcomes all who like to dig. '.repeat(5)}</div>`;

const story = (topic, { word = 'weekly', link = '/' } = {}) =>
  page(
    `${TEMPLATE}<h1>${topic}</h1>${[1, 2, 3, 4].map((n) => `<p>Note ${n} on ${topic}: check ${topic} in bed ${n * topic.length}.</p>`).join('')}<p>Do so ${word}.</p><a href="${link}">More</a>`,
  );

const movesOf = ({ changes }) =>
  changes.filter(({ kind }) => kind === 'page-moved').map(({ before, after, summary }) => [before, after, summary]);

const responses = { compare: 'responses' };

describe('moves that are found', () => {
  const before = {
    '/': story('home', { link: '/node/1' }),
    '/node/1': story('compost', { link: '2#top' }),
    '/node/2': story('pruning'),
    '/node/3': story('pests'),
  };
  const after = {
    '/': story('home', { link: '/a/compost' }),
    '/a/compost': story('compost', { word: 'daily', link: '../b/pruning#top' }),
    '/b/pruning': story('pruning'),
    '/node/2': redirect('/b/pruning', 301),
    '/frost': story('frost'),
  };

  test('are compared in full, their links follow, and an unsure page stays removed', async () => {
    const { project } = await twoSites(before, after, responses);
    const report = await project.diff();
    expect(movesOf(report)).toEqual([
      ['/node/1', '/a/compost', 'Moved, with no redirect'],
      ['/node/2', '/b/pruning', 'Moved'],
    ]);
    expect(edits({ changes: report.changes.filter(({ kind }) => !kind.startsWith('page-')) })).toEqual([
      ['p', 'Do so weekly.', 'Do so daily.'],
    ]);
    expect(report.results).toMatchObject({
      '/': 'unchanged',
      '/node/3': 'removed',
      '/frost': 'added',
      '/a/compost': 'changed',
    });
    expect([report.groups[0].stake, report.paths['/node/1'].moved_to]).toEqual(['broken', '/a/compost']);
    expect(project.said).not.toContain('path_map');
    expect(project.read('sitediff/redirects.csv')).toBe('from,to\r\n"/node/1","/a/compost"\r\n');
  });

  test('a canonical URL that stays behind is broken', async () => {
    const html = story('compost').replace('</head>', '<link rel="canonical" href="/old"></head>');
    const { project } = await twoSites({ '/old': html }, { '/old': redirect('/new', 301), '/new': html }, responses);
    expect((await project.diff()).groups[0]).toMatchObject({ title: 'canonical URL: /new → /old', stake: 'broken' });
  });

  test('each page is told once, as it ends up', async () => {
    const { project } = await twoSites(before, after, responses);
    const { out } = await project.run('diff');
    expect(out.match(/^\[\w+\] \/(?:node\/1|a\/compost)?$/gm)).toEqual([
      '[UNCHANGED] /',
      '[CHANGED] /node/1',
      '[CHANGED] /a/compost',
    ]);
  });

  test('an accepted move does not cover the loss of its redirect', async () => {
    const sites = await twoSites(before, { ...after }, responses);
    await sites.project.diff();
    await sites.project.call('accept', { all: true });
    expect((await sites.project.diff()).passed).toBe(true);
    delete sites.after.pages['/node/2'];
    expect((await sites.project.diff()).results['/node/2']).toBe('changed');
  });

  test('shards give the same as one run', async () => {
    const { project } = await twoSites(before, after, responses);
    const directories = [1, 2, 3].map((n) => project.at(`part${n}`));
    const paths = project.lines('sitediff/paths.txt');
    for (const [index, directory] of directories.entries())
      await project.diff({ directory, config: project.at('sitediff/sitediff.yaml'), paths, shard: `${index + 1}/3` });
    const { report } = await project.call('merge', { directories, directory: project.at('all') });
    expect(report).toEqual((await project.call('diff')).report);
  });

  test.each([
    [
      'two new pages are as like it',
      { '/old': story('compost') },
      { '/a': story('compost'), '/b': story('compost', { word: 'x' }) },
    ],
    [
      'only the template is shared',
      { '/': story('home'), '/old': page(`${TEMPLATE}Rye`) },
      { '/': story('home'), '/a': page(`${TEMPLATE}Oats`) },
    ],
    [
      'a page by another name has most of its wording',
      { '/old': story('compost').replace('<h1>compost', '<h1>Turn the heap in spring') },
      { '/a': story('compost', { word: 'never' }).replace('<h1>compost', '<h1>Cover the heap in winter') },
    ],
    ['both are empty', { '/old': page('') }, { '/a': page('') }],
    [
      'many redirect to one',
      { '/1': story('rye'), '/2': story('oats') },
      { '/1': redirect('/a'), '/2': redirect('/a'), '/a': story('home') },
    ],
  ])('none is guessed if %s', async (_, old, now) => {
    expect(movesOf(await (await twoSites(old, now, responses)).project.diff())).toEqual([]);
  });

  test("one site's new page is paired with its baseline", async () => {
    const { site, project } = await oneSite({ '/': linking('/old'), '/old': story('compost') });
    await project.call('crawl', responses);
    site.pages = { '/': linking('/new'), '/new': story('compost') };
    for (const _ of [1, 2]) {
      expect(movesOf(await project.diff({ ...responses, depth: 3 }))).toEqual([
        ['/old', '/new', 'Moved, with no redirect'],
      ]);
      expect(project.said).not.toContain('no baseline');
    }
  });

  test('the report links each side under its own path', async () => {
    const sites = await twoSites(before, after, responses);
    const { changes } = await sites.project.diff();
    const server = await sites.project.serve();
    const read = async (route) => (await fetch(server + route)).text();
    const pages = Object.values(sites.project.files('sitediff/diffs')).filter((html) => html.includes('/a/compost'));
    pages.push(await read('/sidebyside/node/1'), await read('/sidebyside/a/compost'));
    expect(
      pages.map((html) => Array.from(html.matchAll(/href="([^"]*)" rel="noreferrer">Live/g), ([, url]) => url)),
    ).toEqual(Array(4).fill([`${sites.before.url}/node/1`, `${sites.after.url}/a/compost`]));
    expect(await read('/cache/after/node/1')).toContain(`<base href="${sites.after.url}/a/compost">`);
    const ruleFor = (kind) => sites.project.call('rule', { id: changes.find((change) => change.kind === kind).id });
    expect((await ruleFor('page-moved')).summary[0]).toContain('path_map');
    expect((await ruleFor('text')).yaml).toBeTruthy();
  });
});

describe('path_map', () => {
  const path_map = [{ pattern: '^/blog/\\d+/(\\w+)\\.php$', substitute: '/news/\\1' }];

  test('pairs pages, and only links that follow it are no change', async () => {
    const before = {
      '/': linking('/blog/1/a.php#x'),
      '/wrong': linking('/blog/1/a.php'),
      '/blog/1/a.php': linking('b.php', '../../'),
    };
    const { project } = await twoSites(
      before,
      { '/': linking('/news/a#x'), '/wrong': linking('/news/b'), '/news/a': linking('b', '../') },
      { path_map },
    );
    const report = await project.diff();
    expect(report.results).toEqual({ '/': 'unchanged', '/wrong': 'changed', '/blog/1/a.php': 'unchanged' });
    expect((await project.call('explain', { path: '/blog/1/a.php' })).changes).toEqual([]);
  });

  test('of a link that follows it to another part of the page, that part is the change', async () => {
    const { project } = await twoSites(
      { '/': linking('/blog/1/a.php#x') },
      { '/': linking('/news/a#y') },
      { path_map },
    );
    expect(edits(await project.diff())).toEqual([['a[href]', '/blog/1/a.php#x', '/blog/1/a.php#y']]);
  });

  test('two pages that are mapped onto one are named, and a target that is an old page is compared too', async () => {
    const { project } = await twoSites(
      { '/blog/1/a.php': text('a'), '/blog/2/a.php': text('a'), '/news/a': text('b') },
      { '/news/a': text('a') },
      { path_map },
    );
    expect((await project.diff()).results['/news/a']).toBe('changed');
    expect(project.said).toContain('/blog/1/a.php and /blog/2/a.php and /news/a onto /news/a');
  });

  test('a page that only the after side has is added, although the map matches it', async () => {
    const { project } = await twoSites(
      { '/': text('a') },
      { '/': text('a'), '/blog/1/a.php': text('a'), '/news/a': text('a') },
      { path_map },
    );
    expect((await project.diff()).results).toEqual({ '/': 'unchanged', '/blog/1/a.php': 'added', '/news/a': 'added' });
  });

  test('a relative link that stays as it was is a change if it now leads elsewhere', async () => {
    const html = page('<a href="b.php">b</a><a href="#top">top</a><nav><a href="c">c</a></nav>');
    const sides = [{ '/blog/1/a.php': html }, { '/news/a': html }];
    const dom_transform = [{ type: 'remove', selector: 'nav' }];
    const { project } = await twoSites(...sides, { path_map, dom_transform });
    expect(edits(await project.diff())).toEqual([['a relative link', '/news/b', '/news/b.php']]);
    const together = await twoSites(
      { '/a/x': html },
      { '/b/x': html },
      { path_map: [{ pattern: '^/a/', substitute: '/b/' }] },
    );
    expect((await together.project.diff()).passed).toBe(true);
  });

  test('a pattern that matches nothing is named', async () => {
    const { project } = await twoSites({ '/': text('a') }, { '/': text('a') }, { path_map });
    await project.diff();
    expect(project.said).toContain(`'${path_map[0].pattern}' matches no path`);
  });

  test('a baseline that was stored after the move is compared path by path', async () => {
    const moved = { '/blog/1/a.php': redirect('/news/a', 301), '/news/a': text('a') };
    const { project } = await twoSites({ '/blog/1/a.php': text('a') }, moved, { path_map, ...responses });
    await project.call('store');
    expect((await project.diff()).results).toEqual({ '/blog/1/a.php': 'unchanged', '/news/a': 'unchanged' });
  });

  test('a redirect that is not followed counts as one', async () => {
    const { project } = await twoSites(
      { '/blog/1/a.php': text('a') },
      { '/blog/1/a.php': redirect('/news/a', 302), '/news/a': text('a') },
      { path_map, ...responses, settings: { curl_opts: { followlocation: false } } },
    );
    expect(movesOf(await project.diff())).toEqual([['/blog/1/a.php', '/news/a', 'Moved, by a temporary redirect']]);
  });

  test('with responses, an old URL must redirect', async () => {
    const { project, after } = await twoSites(
      { '/blog/1/a.php': text('a') },
      { '/news/a': text('a') },
      { path_map, ...responses },
    );
    expect(movesOf(await project.diff())).toEqual([['/blog/1/a.php', '/news/a', 'Moved, with no redirect']]);
    after.pages['/blog/1/a.php'] = redirect('/news/a', 301);
    expect([(await project.diff()).passed, project.has('sitediff/redirects.csv')]).toEqual([true, false]);
  });
});
