import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { oneSite, Project, twoSites } from '../support/project.js';
import { freePort, linking, numbered, page, redirect, startSite, text } from '../support/site.js';

const leaf = text('leaf');

async function crawled(pages, settings) {
  const { project } = await oneSite(pages, settings);
  return (await project.call('crawl')).paths;
}

describe('links', () => {
  test('resolve as in a browser', async () => {
    const paths = await crawled({
      '/': page(
        `<A HREF=' /mo\nved '>x</A><a href="/based#top">x</a><a href="/refresh?x=1">x</a><a href="/café">x</a><a href="mailto:a@example.com">x</a><a href="http://[bad">x</a>`,
      ),
      '/moved': redirect('/docs/new/'),
      '/docs/new/': linking('child'),
      '/based': page('<a href="b">x</a>', '<base href="/docs/">'),
      '/refresh': page('', `<meta http-equiv="Refresh" content="0; URL='/r'">`),
      '*': leaf,
    });
    expect(paths).toEqual(['/', '/based', '/caf%C3%A9', '/docs/b', '/docs/new/child', '/moved', '/r', '/refresh']);
  });

  test('in a script, a comment or an attribute are none', async () => {
    const root = page(
      '<script>"<a href=/1>"</script><!-- <a href="/2"> --><i title="<a href=/3>"></i><textarea><a href="/4"></textarea><a href="/5">x</a>',
    );
    expect(await crawled({ '/': root, '*': leaf })).toEqual(['/', '/5']);
  });

  test('to the www. and https twins are on the site', async () => {
    const site = await startSite({ '*': leaf });
    const host = `site.test:${site.port}`;
    site.pages['/'] = linking(
      `http://www.${host}/www`,
      `https://${host}/secure`,
      `http://other.${host}/no`,
      'http://site.test:1/no',
    );
    const project = new Project().configure({
      after: { url: `http://${host}`, curl_opts: { resolve: `${host}:127.0.0.1` } },
    });
    expect((await project.call('crawl')).paths).toEqual(['/', '/secure', '/www']);
  });

  test('keep their last slash, and their query with follow_queries', async () => {
    const pages = { '/': linking('/a', '/a/', '/?p=1&amp;q=2'), '*': leaf };
    expect(await crawled(pages)).toEqual(['/', '/a', '/a/']);
    expect(await crawled(pages, { follow_queries: true })).toEqual(['/', '/?p=1&q=2', '/a', '/a/']);
  });

  test('that redirect off the site are not crawled', async () => {
    const other = await startSite({ '/': linking('/theirs') });
    expect(await crawled({ '/': linking('/out'), '/out': redirect(other.url), '*': leaf })).toEqual(['/']);
    expect(other.count('/theirs')).toBe(0);
  });

  test('stay under the base path', async () => {
    const site = await startSite({ '/s/': linking('/s/in', '/shop', '/'), '/s/in': leaf });
    const project = new Project().configure({ after_url: `${site.url}/s` });
    expect((await project.call('crawl')).paths).toEqual(['/', '/in']);
  });
});

test('depth is the shortest way to a page, and what it leaves is counted', async () => {
  const { project } = await oneSite(
    {
      '/': linking('/slow', '/a'),
      '/slow': () => sleep(100, linking('/x')),
      '/a': linking('/b'),
      '/b': linking('/x'),
      '/x': linking('/y'),
      '/y': linking('/z1', '/z2'),
    },
    { depth: 3 },
  );
  expect((await project.call('crawl')).paths).toEqual(['/', '/a', '/b', '/slow', '/x', '/y']);
  expect(project.said).toContain('Depth 3 left 2 links');
});

test('include limits the crawl alone, and overrides exclude beside it', async () => {
  const pages = { '/': linking('/a.pdf', '/keep.pdf', '/b', '/c'), '*': leaf };
  expect(await crawled(pages, { include: ['keep', '^/b'] })).toEqual(['/', '/b', '/keep.pdf']);
  expect(await crawled(pages, { include: 'keep', exclude: ['\\.pdf$', '^/c'] })).toEqual(['/', '/b', '/keep.pdf']);
});

describe('what cannot be read', () => {
  test('a broken link is named with its page, and left out', async () => {
    const { project } = await oneSite({ '/': linking('/a'), '/a': linking('/gone') });
    expect(await project.run('crawl')).toMatchObject({
      code: 0,
      err: expect.stringContaining('Broken link to /gone on /a: HTTP 404'),
    });
    expect(project.lines('sitediff/paths.txt')).toEqual(['/', '/a']);
  });

  test('a failing page stays listed, with the paths behind it', async () => {
    const { project, site } = await oneSite({ '/': linking('/a'), '/a': linking('/b'), '/b': leaf });
    await project.call('crawl');
    site.pages['/a'] = { status: 500 };
    expect((await project.run('crawl')).code).toBe(2);
    expect(project.lines('sitediff/paths.txt')).toEqual(['/', '/a', '/b']);
  });

  test('a crawl that finds nothing says why', async () => {
    const other = await startSite({ '/': leaf });
    await expect(crawled({ '/': { status: 401 } })).rejects.toThrow(/Found no pages at .*HTTP 401/);
    await expect(crawled({ '/': redirect(other.url) })).rejects.toThrow(`redirects off the site, to ${other.url}`);
    const down = new Project().configure({ after_url: `http://127.0.0.1:${await freePort()}` });
    expect(await down.run('crawl')).toMatchObject({ code: 1, err: expect.stringContaining('refused') });
    expect(down.has('sitediff/paths.txt')).toBe(false);
  });

  test('a site without end stops at the limit', async () => {
    const endless = ({ url }) => linking(`${url}a`, `${url}b`);
    await expect(crawled({ '*': endless }, { depth: 99, max_paths: 40 })).rejects.toThrow(
      'more than the limit of 40 paths',
    );
  });
});

describe('sitemaps', () => {
  const xml = (root, item, urls) =>
    `<?xml version="1.0"?><${root}>${urls.map((url) => `<${item}><loc> ${url} </loc></${item}>`).join('')}</${root}>`;
  const urlset = (...urls) => ({ type: 'application/xml', body: xml('urlset', 'url', urls) });

  test('are found through robots.txt, indexes and gzip, though they name the production host', async () => {
    const production = await startSite({});
    const paths = await crawled(
      {
        '/robots.txt': { type: 'text/plain', body: `User-agent: *\nSitemap: ${production.url}/index.xml\n` },
        '/index.xml': {
          type: 'text/xml',
          body: xml('sitemapindex', 'sitemap', [`${production.url}/a.xml.gz`, `${production.url}/index.xml`]),
        },
        '/a.xml.gz': {
          type: 'application/gzip',
          body: gzipSync(urlset(`${production.url}/orphan`, `<![CDATA[${production.url}/r&d]]>`).body),
        },
        '/orphan': linking('/child'),
        '*': leaf,
      },
      { sitemap: true },
    );
    expect(paths).toEqual(['/', '/child', '/orphan', '/r&d']);
    expect(production.requests).toEqual([]);
  });

  test('may be named by the option', async () => {
    const { project, site } = await oneSite({ '*': leaf });
    site.pages['/one.xml'] = urlset(`${site.url}/1`, 'https://elsewhere.example/no');
    site.pages['/two.txt'] = { type: 'text/plain', body: `${site.url}/2\n` };
    await project.run('crawl', '--sitemap', '/one.xml', `${site.url}/two.txt`);
    expect(project.lines('sitediff/paths.txt')).toEqual(['/', '/1', '/2']);
  });

  test('lose no path when robots.txt fails for a while', async () => {
    const { project, site } = await oneSite(
      { '/': leaf, '/x': leaf, '/robots.txt': { type: 'text/plain', body: 'Sitemap: /s.xml' }, '/s.xml': urlset('/x') },
      { sitemap: true, retries: 0 },
    );
    await project.call('crawl');
    site.pages['/robots.txt'] = { status: 503 };
    expect(await project.call('crawl')).toMatchObject({ isComplete: false, paths: ['/', '/x'] });
  });

  test('that cannot be read let no diff pass', async () => {
    const { project } = await oneSite({ '/': leaf }, { sitemap: '/gone.xml' });
    await expect(project.diff()).rejects.toThrow('A sitemap could not be read');
    expect((await project.call('crawl')).isComplete).toBe(false);
  });
});

describe('the limiter', () => {
  test('keeps to the concurrency', async () => {
    let [open, peak] = [0, 0];
    const slow = async () => {
      peak = Math.max(peak, ++open);
      await sleep(50);
      open--;
      return leaf;
    };
    await crawled({ '/': linking(...Object.keys(numbered(8, String))), '*': slow }, { concurrency: 2 });
    expect(peak).toBe(2);
  });

  test('spaces the starts of requests at any concurrency', async () => {
    const { project, site } = await oneSite(
      { '/': linking('/1', '/2', '/3', '/4'), '*': leaf },
      { concurrency: 4, interval: 80 },
    );
    const startedAt = performance.now();
    await project.call('crawl');
    expect(site.requests.map(({ at }, index) => at - startedAt >= 80 * index)).toEqual(Array(5).fill(true));
  });
});

describe('with no set-up', () => {
  test('two sites are crawled on every run', async () => {
    const { before, after } = await twoSites(
      { '/': linking('/a'), '/a': text('a') },
      { '/': linking('/a'), '/a': text('b') },
    );
    const project = new Project();
    const options = { before: before.url, after: after.url };
    expect((await project.diff(options)).results).toEqual({ '/': 'unchanged', '/a': 'changed' });
    expect(before.count('/a')).toBe(1);
    Object.assign(before.pages, { '/a': linking('/new'), '/new': leaf });
    Object.assign(after.pages, { '/a': linking('/new') });
    expect((await project.diff(options)).results).toEqual({ '/': 'unchanged', '/a': 'unchanged', '/new': 'removed' });
  });

  test("a folder's HTML files are its paths", async () => {
    const live = await startSite({ '/': leaf, '/about/': text('theirs'), '/caf%C3%A9%20%231.html': leaf });
    const project = new Project();
    for (const file of ['index.html', 'about/index.html', 'café #1.html', 'extra.htm', 'style.css'])
      project.write(`build/${file}`, leaf);
    const { results } = await project.diff({ before: project.at('build'), after: live.url });
    expect(results).toEqual({
      '/': 'unchanged',
      '/about/': 'changed',
      '/caf%C3%A9%20%231.html': 'unchanged',
      '/extra.htm': 'removed',
    });
  });

  test('a folder gives nothing from outside itself, and must exist', async () => {
    const project = new Project();
    for (const file of ['a/index.html', 'b/index.html', 'secret.html']) project.write(file, leaf);
    const sides = { before: project.at('a'), after: project.at('b') };
    expect((await project.diff({ ...sides, paths: ['/%2e%2e/secret.html'] })).passed).toBe(false);
    await expect(project.diff({ ...sides, after: project.at('c') })).rejects.toThrow('no such folder');
  });
});
