// Every page is found, or it is said what was left out and how to bring it in.
import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { oneSite, Project, twoSites } from '../support/project.js';
import { linking, page, startSite, text } from '../support/site.js';

const leaf = text('leaf');

async function crawled(pages, settings) {
  const { project } = await oneSite({ '*': leaf, ...pages }, settings);
  return { paths: (await project.call('crawl')).paths.slice(1), said: project.said, project };
}

describe('queries', () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const wiki = {
    '/': linking('/w?id=a'),
    '*': ({ url }) => {
      const id = /id=(\w)/.exec(url)?.[1] ?? 'a';
      return linking(
        ...names.map((name) => `/w?id=${name}&amp;utm_source=x`),
        ...['edit', 'media'].map((view) => `/w?id=${id}&amp;do=${view}`),
        `/w?id=${id}&amp;skin=dark`,
      );
    },
  };

  test('that are dropped are counted, with the list that brings their pages in', async () => {
    const { paths, said, project } = await crawled(wiki);
    expect(paths).toEqual(['/w']);
    expect(said).toMatch(
      /Dropped the query of 10 links, such as \/w\?id=a .*"follow_queries: \[id.*"do" would multiply/,
    );
    await project.run('crawl', '--follow-queries=id');
    expect(project.lines('sitediff/paths.txt')).toEqual(['/', ...names.map((name) => `/w?id=${name}`)]);
  });

  test('with the list, the rest is still told of, and one that only comes on every page is not suggested', async () => {
    expect((await crawled(wiki, { follow_queries: ['id'] })).said).toMatch(
      /Dropped a part of the query.*do, skin.*None seems to make a page/,
    );
  });

  test('a parameter that multiplies paths is named', async () => {
    expect((await crawled(wiki, { follow_queries: true })).said).toMatch(
      /"do" multiplies paths.*follow_queries: \[id\]/,
    );
    await expect(crawled(wiki, { follow_queries: true, max_paths: 15 })).rejects.toThrow('"do" multiplies');
  });

  test('name=value in the list is one page, whatever else its links say', async () => {
    const pages = { '/': linking('/w?id=a&amp;do=index', '/w?id=b&amp;do=index') };
    expect((await crawled(pages)).said).toContain('[id, do=index]');
    expect((await crawled(pages, { follow_queries: 'id, do=index' })).paths).toEqual(['/w?do=index']);
  });

  test('a name with brackets is suggested, in quotes', async () => {
    const { said } = await crawled({ '/': linking('/news?tx_news[id]=3') });
    expect(said).toContain(`"follow_queries: ['tx_news[id]']" under settings, or pass --follow-queries='tx_news[id]'`);
  });

  test('of sitemap entries are told of too', async () => {
    const sitemap = { type: 'text/xml', body: '<urlset><url><loc>/?page_id=2</loc></url></urlset>' };
    expect((await crawled({ '/sitemap.xml': sitemap }, { sitemap: true })).said).toContain('follow_queries: [page_id]');
  });

  test("a diff's report says what its crawl left out", async () => {
    const [before, after] = [await startSite(wiki), await startSite(wiki)];
    const project = new Project();
    const { err } = await project.run('diff', '--before', before.url, '--after', after.url);
    expect(err.match(/Dropped the query/g)).toHaveLength(1);
    expect(project.read('sitediff/report.html')).toContain('Dropped the query');
  });
});

test('session ids are dropped, and a numbered sid is kept', async () => {
  const id = '0123456789abcdef0123456789abcdef';
  const root = linking(
    `/a;jsessionid=${id}?p=1`,
    `/b?PHPSESSID=${id}&amp;p=2`,
    `/c?sid=${id}`,
    '/d?sid=7',
    `/(S(${id}))/e`,
    `/;JSESSIONID=${id}`,
  );
  expect((await crawled({ '/': root }, { follow_queries: true })).paths).toEqual([
    '/a?p=1',
    '/b?p=2',
    '/c',
    '/d?sid=7',
    '/e',
  ]);
});

test('frames and image maps are followed', async () => {
  const pages = {
    '/': '<html><frameset><FRAME SRC="left.html"></frameset></html>',
    '/left.html': page(
      '<iframe src="/inner"></iframe><iframe src="about:blank"></iframe><map><area href="/area"></map>',
    ),
  };
  expect((await crawled(pages)).paths).toEqual(['/area', '/inner', '/left.html']);
});

test.for([
  [
    '/site/index.php',
    /Left out 2 links outside \/site\/index.php, which names a file: \/shop, \/site\/about.php\. With http:\S+\/site\/ as/,
  ],
  ['/site/', /Left out 1 link outside the base path \/site\/: \/shop\. With http:\S+\d\/ as/],
])('links outside %s are told of', async ([base, message]) => {
  const site = await startSite({ '*': linking('/site/about.php', '/shop') });
  const project = new Project().configure({ after_url: site.url + base });
  await project.call('crawl');
  expect(project.said).toMatch(message);
});

test('what exclude and depth leave out is named', async () => {
  const { said } = await crawled({ '/': linking('/a', '/x.pdf'), '/a': linking('/b') }, { exclude: 'pdf$', depth: 1 });
  expect(said).toMatch(/left 1 link .* \(\/b\)[\s\S]*settings.exclude left out 1 path: \/x.pdf/);
});

describe('in a folder one file is one path', () => {
  function withFolders(folders) {
    const project = new Project();
    for (const [file, words] of Object.entries(folders)) project.write(file, text(words));
    return project;
  }

  test.for([
    ['about.html', '/about'],
    ['about.html', '/about/'],
    ['about/index.html', '/about'],
    ['about/index.html', '/about.html'],
  ])('%s lines up with a live %s, linked or not', async ([file, path]) => {
    for (const root of [linking(path, '/index.html'), leaf]) {
      const live = await startSite({ '/': root, '/index.html': root, [path]: text('old') });
      const project = withFolders({ [`out/${file}`]: 'new' });
      project.write('out/index.html', root);
      for (const [before, after] of [
        [live.url, project.at('out')],
        [project.at('out'), live.url],
      ])
        expect((await project.diff({ before, after })).results).toEqual({ '/': 'unchanged', [path]: 'changed' });
    }
  });

  test('two folders line up, and say so', async () => {
    const project = withFolders({
      'a/about.html': 'x',
      'b/about/index.html': 'x',
      'a/old.htm': 'y',
      'b/old.html': 'y',
    });
    project.configure({ before_url: project.at('a'), after_url: project.at('b') });
    const expected = { '/about.html': 'unchanged', '/old.htm': 'removed', '/old.html': 'added' };
    expect((await project.diff()).results).toEqual(expected);
    expect(project.said).toContain('Lined up 1 file');
    expect((await project.call('crawl')).paths).toEqual(Object.keys(expected));
  });

  test('two files are two paths', async () => {
    const project = withFolders({
      'a/x.html': 'one',
      'a/x/index.html': 'two',
      'b/x.html': 'one',
      'b/x/index.html': 'three',
    });
    const { results } = await project.diff({ before: project.at('a'), after: project.at('b') });
    expect(results).toEqual({ '/x.html': 'unchanged', '/x/': 'changed' });
  });
});

describe('the crawl options', () => {
  const pages = { '/': linking('/a', '/b'), '/a': linking('/deep'), '*': leaf };

  test('are taken by crawl', async () => {
    const { project, site } = await oneSite(pages);
    await project.run(
      'crawl',
      '--depth',
      '1',
      '--exclude',
      '^/b',
      '--concurrency=1',
      '--interval',
      '1',
      '--curl_options',
      'useragent:Probe',
    );
    expect(project.lines('sitediff/paths.txt')).toEqual(['/', '/a']);
    expect(site.requests[0].headers['user-agent']).toBe('Probe');
  });

  test('make diff crawl anew, and leave paths.txt alone', async () => {
    const { project } = await twoSites(pages, pages);
    project.write('sitediff/paths.txt', '/\n/b\n/listed\n');
    expect(Object.keys((await project.diff({ exclude: '^/b' })).results)).toEqual(['/', '/a', '/deep', '/listed']);
    expect(project.lines('sitediff/paths.txt')).toEqual(['/', '/b', '/listed']);
    await expect(project.diff({ depth: 1, paths: ['/'] })).rejects.toThrow('cannot go with --paths');
  });

  test.for([
    [['--follow-queries', 'URL'], true],
    [['URL', '--follow-queries=false'], undefined],
    [
      ['--follow-queries=id,page', 'URL'],
      ['id', 'page'],
    ],
    [
      ['URL', '--follow_queries', 'id', 'do=index'],
      ['id', 'do=index'],
    ],
    [['--follow-queries', 'build'], true],
  ])('init %j writes follow_queries %j', async ([words, expected]) => {
    const [project, { url }] = [new Project(), await startSite(pages)];
    await project.run('init', ...words.map((word) => word.replace('URL', url)));
    expect(load(project.read('sitediff/sitediff.yaml')).settings?.follow_queries).toEqual(expected);
  });
});

test('paths that were added to paths.txt by hand stay, and the others that go are named', async () => {
  const { project, site } = await oneSite({ '/': linking('/a'), '/a': leaf, '/hidden': leaf });
  await project.call('crawl');
  project.write('sitediff/paths.txt', '/\n/a\n/hidden\n/gone\n');
  await project.diff();
  site.pages['/'] = leaf;
  expect((await project.call('crawl')).paths).toEqual(['/', '/hidden']);
  expect(project.said).toMatch(/Kept 1 path .*\/hidden[\s\S]*Dropped 2 paths .*: \/a, \/gone/);
  expect((await project.call('crawl')).paths).toEqual(['/', '/hidden']);
});
