// How pages are served: statuses, redirects, headers, robots.txt and stray hosts.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { css, edits, sheet } from '../../support/assets.js';
import { LOGIN, startMemberSite } from '../../support/members.js';
import { inRepository, oneSite, Project, twoSites } from '../../support/project.js';
import { linking, numbered, page, redirect, text } from '../../support/site.js';

const sent = (headers, body = text('a')) => ({ body, headers });
const plain = (body) => ({ type: 'text/plain', body });

async function diffOf(before, after, { paths, ...config } = {}) {
  const sites = await twoSites(before, after, { compare: 'responses', ...config });
  const report = await sites.project.diff({ paths });
  return { ...report, ...sites, titles: report.groups.map(({ title }) => title) };
}

const ofHeaders = (before, after, config) => diffOf({ '/': sent(before) }, { '/': sent(after) }, config);

describe('headers', () => {
  test.each([
    ['cache-control', 'public, max-age=60', 'Max-Age=60,PUBLIC'],
    ['content-type', 'text/html; charset=utf-8', 'TEXT/HTML;charset="UTF-8"'],
    ['content-security-policy', "img-src a b; script-src 'nonce-x1'", "script-src  'nonce-y2';IMG-SRC b a;"],
    ['strict-transport-security', 'max-age=1; preload', 'Preload;max-age="1"'],
    ['x-robots-tag', 'noarchive, nofollow', ['NOFOLLOW', 'noarchive']],
    ['link', '</a.css>; rel=preload', '</b.css>; rel=preload'],
    ['vary', 'Cookie, Accept-Encoding', 'cookie'],
    ['set-cookie', 'a=1; Secure; Max-Age=5', 'a=2;max-age=9;secure'],
    ['set-cookie', `SESS${'3f'.repeat(16)}=1`, `SESS${'9c'.repeat(16)}=2`],
    ...['date', 'etag', 'expires', 'last-modified', 'age', 'server', 'x-request-id'].map((name) => [name, '1', '2']),
  ])('%s: %s means %s', async (name, before, after) => {
    expect(edits(await ofHeaders({ [name]: before }, { [name]: after }))).toEqual([]);
  });

  test.each([
    ['cache-control', 'max-age=60', 'max-age=600', 'served'],
    ['content-language', 'en', 'de', 'served'],
    ['content-security-policy', "script-src 'nonce-x'", "script-src 'unsafe-inline'", 'served'],
    ['content-security-policy', 'img-src a; img-src b', 'img-src b; img-src a', 'served'],
    ['referrer-policy', 'origin, no-referrer', 'no-referrer, origin', 'served'],
    ['x-robots-tag', 'otherbot: noindex, nofollow', ['otherbot: noindex', 'nofollow'], 'served'],
    ['x-robots-tag', 'all', 'googlebot: noindex', 'broken'],
    ['x-frame-options', 'DENY', [], 'broken'],
    ['content-disposition', 'inline', 'attachment', 'broken'],
    ['link', '</a>; rel="canonical"', '</b>; rel="canonical"', 'broken'],
    ['set-cookie', 'a=1; Secure', 'a=1', 'broken'],
    ['set-cookie', [], 'track=1', 'served'],
  ])('%s: %s is not %s', async (name, before, after, stake) => {
    expect((await ofHeaders({ [name]: before }, { [name]: after })).groups).toMatchObject([{ stake }]);
  });

  test("each side's own URL is the same", async () => {
    const own = ({ headers: { host } }) =>
      sent({ link: `<http://${host}/a>; rel=canonical`, 'access-control-allow-origin': `http://${host}` });
    const away = ({ headers: { host } }) => redirect(`http://${host}/?back=${encodeURIComponent(`http://${host}/x`)}`);
    const site = { '/old': away, '*': own };
    expect(edits(await diffOf(site, site))).toEqual([]);
  });

  test('names can be added and dropped', async () => {
    const sides = ['a', 'b'].map((value) => ({ 'x-shop': value, pragma: value }));
    for (const response_headers of [['X-Shop', '-pragma'], { add: 'x-shop', drop: ['Pragma'] }])
      expect(edits(await ofHeaders(...sides, { settings: { response_headers } }))).toEqual([['x-shop', 'a', 'b']]);
  });

  test("no cookie's value is stored, also of a redirect or a failure", async () => {
    const cookie = { 'set-cookie': 'sid=top-secret; HttpOnly' };
    const site = {
      '/': sent(cookie),
      '/old': { status: 301, headers: { ...cookie, location: '/' } },
      '/no': { status: 404, headers: cookie },
    };
    const { project } = await diffOf(site, { ...site, '/': text('a') });
    await project.call('crawl');
    expect(JSON.stringify(project.files('sitediff'))).not.toContain('top-secret');
  });

  test('nor is a session that a redirect or an added header repeats', async () => {
    const inside = { '/go': (id) => redirect(`/about#${id}`), '/own': (id) => sent({ 'x-shop': id }) };
    const [before, after] = [await startMemberSite({ inside }), await startMemberSite({ inside })];
    const sides = { before: { url: before.url }, after: { url: after.url } };
    const config = { ...sides, login: LOGIN, compare: 'responses', settings: { response_headers: 'x-shop' } };
    const project = new Project().configure(config, Object.keys(inside));
    expect((await project.diff()).results).toEqual({ '/go': 'unchanged', '/own': 'unchanged' });
    expect(JSON.stringify(project.files('sitediff'))).not.toContain([...after.sessions.keys()].at(-1));
  });

  test('one header on many pages and their files is one group, which counts the pages', async () => {
    const site = (headers) => ({
      ...numbered(5, (n) => sent(headers, page(n, sheet('/a.css')))),
      '/a.css': { ...css(''), headers },
    });
    const { titles, changes } = await diffOf(site({}), site({ 'x-robots-tag': 'noindex' }), {
      compare: 'assets,responses',
      paths: ['/p0', '/p1', '/p2'],
    });
    expect(titles).toEqual(['Search engines are kept from 3 pages (x-robots-tag: noindex is new)']);
    expect(changes.map(({ file }) => file)).toEqual([undefined, '/a.css']);
  });
});

describe('statuses and redirects', () => {
  const common = { '/new': text('a'), '/other': text('a'), '/hop': redirect('/new', 301) };
  test.each([
    ['another status', redirect('/new', 302), ['redirect', '301', '302'], 'broken'],
    ['another target', redirect('/other', 301), ['redirect', '301 to /new', '301 to /other'], 'served'],
    ['a chain', redirect('/hop', 301), ['redirect', '301 to /new', '301 to /hop, then 301 to /new'], 'broken'],
    ['a loop', redirect('/old', 301), ['status', '200', 'a loop of redirects'], 'broken'],
    ['a refusal', { status: 403 }, ['status', '200', '403'], 'broken'],
  ])('%s is a change', async (_, reply, edit, stake) => {
    const report = await diffOf({ ...common, '/old': redirect('/new', 301) }, { ...common, '/old': reply });
    expect([edits(report), report.groups[0].stake]).toEqual([[edit], stake]);
  });

  test('a redirect that is not followed is accepted only with its target', async () => {
    const settings = { curl_opts: { followlocation: false } };
    const { project, after } = await diffOf({ '/': text('a') }, { '/': redirect('/a', 301) }, { settings });
    await project.call('accept', { all: true });
    expect((await project.diff()).passed).toBe(true);
    after.pages['/'] = redirect('/b', 301);
    expect(edits(await project.diff())).toEqual([['status', '200', '301 to /b']]);
  });

  test.each([500, 401])('%i is no change that could be accepted', async (status) => {
    const report = await diffOf({ '/': text('a') }, { '/': { status } }, { settings: { retries: 0 } });
    expect([report.results['/'], report.changes]).toEqual(['error', []]);
  });
});

describe('what is never listed', () => {
  const withRobots = (rules) => ({ '/': text('a'), '/shop': text('b'), '/robots.txt': plain(rules) });
  const paths = ['/', '/shop'];

  test('robots.txt is compared by meaning, and is in the report only if it differs', async () => {
    const report = await diffOf(
      withRobots('User-agent: *\nDisallow: /a\nDisallow: /b'),
      withRobots('# x\r\nuser-agent:*\r\ndisallow: /b # y\r\nDisallow:/a'),
      { paths },
    );
    expect([report.results, report.after.count('/robots.txt')]).toEqual([
      { '/': 'unchanged', '/shop': 'unchanged' },
      1,
    ]);
  });

  test('the pages that it newly bans are counted', async () => {
    const report = await diffOf(
      withRobots('User-agent: *\nDisallow: /a'),
      withRobots('User-agent: *\nDisallow: /shop'),
      { paths },
    );
    expect(report.results).toEqual({ '/': 'unchanged', '/shop': 'changed', '/robots.txt': 'changed' });
    expect(report.titles).toEqual([
      'Search engines are kept from 1 page (robots.txt, User-agent *: Disallow: /a → Disallow: /shop)',
    ]);
  });

  test("failures.txt checks it again, against one site's baseline", async () => {
    const { site, project } = await oneSite(withRobots(''));
    await project.call('crawl', { compare: 'responses' });
    const again = { compare: 'responses', pathsFile: project.at('sitediff/failures.txt') };
    site.pages = { ...withRobots('User-agent: *\nDisallow: /x'), '*': text('a') };
    const { changes } = await project.diff({ compare: 'responses' });
    expect([changes.length, (await project.diff(again)).changes]).toEqual([2, changes]);
    site.pages = withRobots('');
    expect((await project.diff(again)).passed).toBe(true);
  });

  test.each([
    ['changed', { '/robots.txt': plain('# old') }],
    ['added', {}],
  ])('one that is listed and %s is still read by its meaning', async (result, old) => {
    const report = await diffOf(
      { '/': text('a'), ...old },
      { '/': text('a'), '/robots.txt': plain('User-agent: *\nDisallow: /x') },
    );
    expect([report.results['/robots.txt'], report.changes.length > 1]).toEqual([result, true]);
    expect(edits(report)).toContainEqual(['robots.txt, User-agent *', null, 'Disallow: /x']);
  });

  test('a robots.txt that cannot be read is named, by a crawl too', async () => {
    const site = { '/': text('a'), '/robots.txt': redirect('/rules') };
    const { project } = await diffOf(site, site, { paths: ['/'], settings: { curl_opts: { followlocation: false } } });
    expect(project.said).toContain('Not compared: robots.txt');
    await project.call('crawl');
    expect(project.said).toContain('Stored as unreadable: robots.txt');
  });

  test('a soft 404 is broken', async () => {
    const report = await diffOf({ '/': text('a') }, { '/': text('a'), '*': redirect('/') });
    expect([edits(report), report.groups[0].stake]).toEqual([
      [['an unknown path', '404', '302 to /, then 200']],
      'broken',
    ]);
  });

  test('a folder has no headers, which is said once, and its robots.txt counts', async () => {
    const project = new Project();
    for (const [folder, rule] of [
      ['a', ''],
      ['b', '/'],
    ]) {
      for (const name of ['index', 'shop']) project.write(`${folder}/${name}.html`, text(name));
      project.write(`${folder}/robots.txt`, `User-agent: *\nDisallow: ${rule}`);
    }
    const { groups } = await project.diff({ before: project.at('a'), after: project.at('b'), compare: 'responses' });
    expect([groups[0].title, project.said.match(/a folder has none/g).length]).toEqual([
      expect.stringContaining('kept from 2 pages'),
      1,
    ]);
  });
});

describe.each([{ compare: 'text,responses' }, { selector: 'p' }])('the head counts under %j', (config) => {
  test.each([
    ['<meta name="ROBOTS" content="follow, noindex">', [['meta robots', null, 'noindex']]],
    ['<link rel="canonical" href="/other">', [['canonical URL', null, '/other']]],
    ['<link rel="canonical" href="/"><meta name="robots" content="max-image-preview:none">', []],
  ])('%s', async (head, expected) => {
    expect(edits(await diffOf({ '/': text('a') }, { '/': page('<p>a</p>', head) }, config))).toEqual(expected);
  });
});

describe('stray hosts', () => {
  async function launched(config) {
    const sites = await twoSites({ '/': '' }, { '/': '' }, { ignore_site_urls: true, ...config });
    const html = page(`<a href="${sites.before.url}/a">a</a>`, `<link rel="canonical" href="${sites.before.url}/">`);
    const map = plain(`${sites.before.url}/\n`);
    for (const site of [sites.before, sites.after]) site.pages = { '/': html, '/sitemap.xml': map };
    return { ...(await sites.project.diff()), said: sites.project.said };
  }

  test('links, canonicals and sitemaps that name the other side are broken', async () => {
    const { groups } = await launched({ compare: 'responses' });
    expect(groups.map(({ title, stake }) => `${stake}: ${title}`).sort()).toEqual(
      ['canonical', 'link', 'sitemap'].map((what) => `broken: A ${what} names the other side`),
    );
  });

  test('under ignore_site_urls alone they are a warning', async () => {
    expect(await launched()).toMatchObject({
      passed: true,
      said: expect.stringContaining('links name the before side'),
    });
  });

  test('a link from the before side to the after side excuses none that leads back', async () => {
    const { project, before, after } = await twoSites(
      { '/': '' },
      { '/': '' },
      { ignore_site_urls: true, compare: 'responses' },
    );
    before.pages = { '/': linking(`${after.url}/a`) };
    after.pages = { '/': linking(`${before.url}/a`) };
    expect(edits(await project.diff())).toEqual([['link', null, 'the other side']]);
  });

  test('localhost counts only if it is new', async () => {
    const local = linking('http://localhost:3000/');
    expect((await diffOf({ '/': local }, { '/': local })).passed).toBe(true);
    expect((await diffOf({ '/': linking('/') }, { '/': local })).titles[0]).toBe('A link names localhost:3000');
  });
});

test("one site's baseline holds its responses, and one that lacks what is asked for is no match", async () => {
  const { site, project } = await oneSite({ '/': text('a') });
  await project.call('crawl');
  await expect(project.diff({ compare: 'responses' })).rejects.toThrow('lacks responses');
  await project.call('crawl', { compare: 'responses' });
  expect([(await project.diff({ compare: 'responses' })).passed, project.lines('sitediff/paths.txt')]).toEqual([
    true,
    ['/'],
  ]);
  site.pages = { '/': sent({ pragma: 'no-cache' }), '/robots.txt': plain('User-agent: a\nDisallow: /') };
  for (const _ of [1, 2]) expect((await project.diff({ compare: 'responses' })).changes).toHaveLength(2);
  project.configure({ after: { url: site.url }, settings: { response_headers: 'x-shop' } });
  await expect(project.diff({ compare: 'responses' })).rejects.toThrow('lacks responses');
});

test("a crawl that is resumed without responses leaves no baseline that passes for its files' headers", async () => {
  const pages = { '/': page('<a href="/b">b</a>', sheet('/a.css')), '/a.css': css(''), '/b': { status: 500 } };
  const { project } = await oneSite(pages, { retries: 0 });
  await project.call('crawl', { compare: 'responses' });
  pages['/b'] = text('b');
  await project.call('crawl', { compare: 'assets', resume: true });
  await expect(project.diff({ compare: 'assets,responses', paths: ['/'] })).rejects.toThrow('lacks responses');
});

test('a stored project with version 1 of the record of a response opens whole', async () => {
  const project = new Project();
  fs.cpSync(inRepository('test/stored/responses-1'), project.directory, { recursive: true });
  await project.call('accept', { paths: ['/', '/robots.txt'] });
  const { changes } = await project.diff({ cached: 'all' });
  expect(changes.map(({ where, before, after, accepted }) => [where, before, after, accepted])).toEqual([
    ['', '/old', '/new', false],
    ['set-cookie sid', 'Secure', 'no flags', true],
    ['robots.txt, User-agent *', null, 'Disallow: /shop', true],
  ]);
});
