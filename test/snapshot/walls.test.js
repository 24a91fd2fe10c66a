import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hex, randomBytes } from '../support/chance.js';
import { inRepository, oneSite, Project, twoSites } from '../support/project.js';
import { linking, numbered, page, startSite, text } from '../support/site.js';

const GOOD = { '/': linking('/a', '/b', '/c'), '/a': text('Apples'), '/b': text('Bread'), '/c': text('Cheese') };
const UNCHANGED = { '/': 'unchanged', '/a': 'unchanged', '/b': 'unchanged', '/c': 'unchanged' };

async function crawledSite(pages = GOOD) {
  const { project, site } = await oneSite({ ...pages }, { retries: 0 });
  await project.call('crawl');
  return { project, site };
}

describe('a bot challenge', () => {
  test.for([
    { status: 202, body: '' },
    { status: 202, body: text('Wait'), headers: { 'x-amzn-waf-action': 'challenge' } },
    { status: 405, headers: { 'x-amzn-waf-action': 'captcha' } },
    { status: 403, headers: { 'cf-mitigated': 'challenge' } },
    { status: 404, headers: { 'cf-mitigated': 'challenge' } },
    { status: 429, headers: { 'x-vercel-mitigated': 'challenge' } },
    { status: 200, body: text('Wait'), headers: { 'sg-captcha': 'challenge' } },
  ])('%j is unreadable, leaves a crawl incomplete and replaces nothing', async (challenge) => {
    const { project, site } = await crawledSite();
    site.pages['/a'] = challenge;
    expect((await project.call('crawl')).isComplete).toBe(false);
    expect((await project.call('store')).isComplete).toBe(false);
    const { results, paths } = await project.diff();
    expect(results['/a']).toBe('error');
    expect(paths['/a'].message).toMatch(/bot challenge.*curl_opts/);
    site.pages = GOOD;
    expect((await project.diff()).results).toEqual(UNCHANGED);
  });

  test.for([
    { status: 202, body: text('Order accepted') },
    { status: 204 },
    { body: text('a'), headers: { 'cf-ray': '1', 'x-datadome': 'protected', 'x-vercel-id': '1' } },
  ])('%j is none', async (reply) => {
    const { project } = await twoSites({ '/': reply }, { '/': reply });
    expect((await project.diff()).passed).toBe(true);
  });
});

describe('one body at most paths', () => {
  let count = 0;
  const WALLS = {
    'a maintenance page': { '*': text('Back soon') },
    'an empty page': { '*': '' },
    'a page with a token': { '*': () => page(`<p>Checking</p><script>go("${hex()}")</script>`) },
    'a page with a counter': { '*': () => text(`You are number ${count++} in the queue`) },
    'a page that echoes the path': {
      '*': ({ url }) => page(`<a href="/go?to=${encodeURIComponent(url)}">${url} is down</a>`),
    },
    'one that echoes it beside a token': { '*': ({ url }) => page(`<form action="${url}?t=${hex()}">Wait</form>`) },
    'a parked domain with links of its own': { '*': linking('/buy', '/privacy') },
    'a placeholder at the root alone': { '/': text('Coming soon') },
  };

  test.for(Object.keys(WALLS))('%s replaces no baseline', async (name) => {
    const { project, site } = await crawledSite();
    site.pages = WALLS[name];
    for (const command of ['crawl', 'store']) {
      expect((await project.call(command)).isComplete).toBe(false);
      expect(project.said).toMatch(/Not stored: .*if the change is meant, delete .*snapshot/);
    }
    site.pages = GOOD;
    expect((await project.diff()).results).toEqual(UNCHANGED);
  });

  test('a token in Base64 beside the echoed path does not hide it over pages that differ by a number', async () => {
    const { project, site } = await crawledSite({ '/': linking('/p0', '/p1', '/p2'), ...numbered(3, text) });
    site.pages = { '*': ({ url }) => text(`${url} is down. Ticket ${hex(2)}/${randomBytes(24).toString('base64')}`) };
    expect((await project.call('store')).isComplete).toBe(false);
  });

  test('the command exits 2, and takes the pages once the snapshot is deleted', async () => {
    const { project, site } = await crawledSite();
    site.pages = WALLS['a maintenance page'];
    expect((await project.run('store')).code).toBe(2);
    project.remove('sitediff/snapshot');
    expect((await project.run('store')).code).toBe(0);
  });

  test.for(['crawl', 'store'])('a %s that is resumed does not bring it back', async (command) => {
    const { project, site } = await crawledSite();
    site.pages = WALLS['a maintenance page'];
    await project.call(command);
    site.pages = GOOD;
    expect((await project.call(command, { resume: true })).isComplete).toBe(true);
    expect((await project.diff()).results).toEqual(UNCHANGED);
  });

  test.for(['crawl', 'store'])('a %s with no list of paths leaves none that is too short', async (command) => {
    const { project, site } = await crawledSite();
    project.remove('sitediff/paths.txt');
    site.pages = WALLS['a maintenance page'];
    expect((await project.call(command)).isComplete).toBe(false);
    site.pages = { ...GOOD, '/b': text('Edited') };
    expect((await project.diff()).results).toEqual({ ...UNCHANGED, '/b': 'changed' });
  });

  test.for([true, false])(
    'a diff that finds it on both sides fails and keeps nothing (paths listed: %s)',
    async (isListed) => {
      const { project, before, after } = await twoSites(GOOD, GOOD);
      await project.diff();
      if (!isListed) project.remove('sitediff/paths.txt');
      before.pages = after.pages = WALLS['a maintenance page'];
      await expect(project.diff({ cached: 'none' })).rejects.toThrow('now all give one page');
      after.pages = GOOD;
      expect((await project.diff()).results).toEqual(UNCHANGED);
    },
  );

  test.for(['crawl', 'store'])("a %s does not put it over the Ruby SiteDiff's snapshot", async (command) => {
    const project = new Project();
    fs.cpSync(inRepository('test/cases/ruby-project'), project.directory, { recursive: true });
    const site = await startSite(WALLS['a maintenance page']);
    project.configure({ before_url: site.url, after_url: site.url });
    expect((await project.call(command)).isComplete).toBe(false);
    site.pages = { '/plain': text('No charset') };
    expect((await project.diff({ paths: ['/plain'] })).passed).toBe(true);
  });

  test('paths that are excluded are not read to look for it', async () => {
    const { project, site } = await crawledSite();
    project.configure({ after: { url: site.url }, settings: { exclude: '^/[ab]' } });
    site.pages = WALLS['a maintenance page'];
    expect((await project.call('crawl')).isComplete).toBe(false);
    expect([site.count('/a'), site.count('/b')]).toEqual([1, 1]);
  });

  const shell = (release, more = () => '') => ({
    '*': (request) =>
      page(`<a href="/a">a</a><a href="/b">b</a><script src="/${release}.js"></script>${more(request)}`),
  });
  const token = () => `<meta name="csrf" content="${hex()}">`;
  const canonical = ({ url }) => `<link rel="canonical" href="${url}">`;
  const prices = (...all) => ({
    '/': GOOD['/'],
    ...Object.fromEntries(all.map((words, n) => [`/${'abc'[n]}`, text(words)])),
  });

  test.for([
    ['a single-page app', shell('old'), shell('new')],
    ['one with a token', shell('old', token), shell('new', token)],
    ['one that names its path', shell('old', canonical), shell('new', canonical)],
    ['pages that differ by a number', prices('Costs 1', 'Costs 2', 'Costs 3'), prices('Now 4', 'Now 5', 'Now 6')],
    [
      'pages that come to differ by one',
      prices('Costs 1', 'Sold out', 'Soon'),
      prices('Costs 1', 'Costs 2', 'Costs 3'),
    ],
    ['a site with all new paths', GOOD, { '/': linking('/x'), '/x': text('New') }],
  ])('%s is no wall', async ([, old, now]) => {
    const { project, site } = await crawledSite(old);
    site.pages = now;
    expect((await project.call('crawl')).isComplete).toBe(true);
    expect((await project.call('store')).isComplete).toBe(true);
  });
});
