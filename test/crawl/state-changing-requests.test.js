import { describe, expect, test } from 'vitest';
import { isStateChangingDataUrl, isStateChangingFileUrl } from '../../src/crawl/detect-state-changing-requests.js';
import { js, png, sitesWithAssets } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { oneSite } from '../support/project.js';
import { linking, page, redirect, startSite, text } from '../support/site.js';

const MEMBER = { curl_opts: { cookie: 'a=1' } };

test.for([
  '/logout',
  '/?logout=1',
  '/logout.html',
  '/account/delete',
  '/cart/clear',
  '/?add-to-cart=5',
  '/posts/7/delete.js',
  '/posts/7/delete.json',
  '/index.php?route=account/logout',
  '/index.php?title=Special:UserLogout',
  '/post.php?post=5&_wpnonce=12ab34cd56',
  '/ajax.php?action=dismiss&nonce=12ab34cd56',
  '/pixel.gif?action=delete&id=5',
  'https://api.example.com/items/5/delete',
])('%s may act, as a file or as data', (url) => {
  expect([isStateChangingFileUrl(url), isStateChangingDataUrl(url)]).toEqual([true, true]);
});

test.for([
  '/icons/logout.svg',
  '/icons/24/delete.svg',
  '/icons/trash',
  '/assets/7/delete.js',
  '/locales/en/logout.json',
  '/docs/delete/page-data.json',
  '/a.png?token=q7Zk29xWm4Tb81LcVn5R&disable=upscale',
  '/worker.js?token=q7Zk29xWm4Tb81LcVn5R',
  '/app.css?ver=6.1&nonce=12ab34cd56',
])('%s is harmless, as a file or as data', (url) => {
  expect([isStateChangingFileUrl(url), isStateChangingDataUrl(url)]).toEqual([false, false]);
});

test.for(['/image?id=5&token=q7Zk29xWm4Tb81LcVn5R', '/load.php?modules=icons&image=trash', '/icon.php?name=logout'])(
  '%s is harmless as a file',
  (url) => expect(isStateChangingFileUrl(url)).toBe(false),
);

describe('redirects', () => {
  const pages = () => ({
    '/': linking('/bye', '/tidy', '/signed'),
    '/bye': redirect('/hop'),
    '/hop': redirect('/logout'),
    '/tidy': redirect('/post.php?action=delete&_wpnonce=12ab34cd56'),
    '/signed': redirect('/report?token=q7Zk29xWm4Tb81LcVn5R'),
    '*': text('a'),
  });
  const actions = (site) => site.requests.map(({ path }) => path).filter((path) => /logout|delete/.test(path));

  test('a logged-in crawl checks each hop, and names what it did not follow', async () => {
    const { project, site } = await oneSite(pages(), MEMBER);
    expect(await project.call('crawl')).toMatchObject({ paths: ['/', '/signed'], isComplete: true });
    expect(actions(site)).toEqual([]);
    expect(project.said).toContain('the redirects from /bye to /logout, /tidy to /post.php?action=delete.');
  });

  test('a listed page that leads to an action fails unread', async () => {
    const { project, site } = await oneSite(pages(), MEMBER);
    expect((await project.diff({ paths: ['/', '/bye'] })).results['/bye']).toBe('error');
    expect(actions(site)).toEqual([]);
  });

  test('a pattern in include lets one in', async () => {
    const { project, site } = await oneSite(pages(), { ...MEMBER, include: ['^/', '^/logout$'] });
    await project.call('crawl');
    expect(actions(site)).toEqual(['/logout']);
  });

  test('with no login, pages are followed to their end', async () => {
    const { project } = await oneSite(pages());
    expect((await project.call('crawl')).paths).toContain('/bye');
  });

  test("a file's redirect to an action is named, and the page is compared", async () => {
    const files = { '/': page('<img src="/a.png">'), '/a.png': redirect('/logout') };
    const { project, before, after } = await sitesWithAssets(files, files);
    expect((await project.diff()).passed).toBe(true);
    expect([...actions(before), ...actions(after)]).toEqual([]);
    expect(project.said).toContain('1 file whose redirects were not followed (/a.png)');
  });

  test.for([
    ['/v1.js', true],
    ['/v2.js', false],
  ])("a file's redirect to a forbidden host is compared by its target, %s", async ([target, passes]) => {
    const other = await startSite({ '*': js('1') });
    const files = (path) => ({ '/': page('<script src="/a.js"></script>'), '/a.js': redirect(other.url + path) });
    const { project } = await sitesWithAssets(files('/v1.js'), files(target), { settings: { other_hosts: false } });
    expect((await project.diff()).passed).toBe(passes);
    expect(other.requests).toEqual([]);
  });
});

describe.skipIf(!hasBrowser)('in the browser', { tags: 'browser' }, () => {
  const ALL = { compare: 'all', browser: { viewports: '640x400' }, settings: MEMBER };

  test('nothing that a page does reaches an action', async () => {
    const html = page(`<p>a</p>
      <link rel="prefetch" href="/act/1/delete"><link rel="prerender" href="/act/2/delete">
      <link rel="preload" as="fetch" href="/act/3/delete"><link rel="preload" as="image" href="/act/4?logout=1">
      <link rel="prefetch" href="/act/5?token=q7Zk29xWm4Tb81LcVn5R">
      <script type="speculationrules">{"prefetch":[{"urls":["/act/6/delete"]}],"prerender":[{"urls":["/act/7/delete"]}]}</script>
      <link rel="prefetch" as="script" href="/act/17/approve"><form action="/hop"></form>
      <link rel="preload" as="fetch" href="/act/18.json?token=q7Zk29xWm4Tb81LcVn5R">
      <img src="/signed?token=q7Zk29xWm4Tb81LcVn5R">
      <script>
        const add = (tag, src) => document.body.append(Object.assign(document.createElement(tag), { src }));
        fetch('/act/account/delete').catch(() => {});
        fetch('/act/15?token=q7Zk29xWm4Tb81LcVn5R').catch(() => {});
        fetch('/act/16.json?token=q7Zk29xWm4Tb81LcVn5R').catch(() => {});
        fetch('/hop').catch(() => {});
        const request = new XMLHttpRequest(); request.open('GET', '/act/8/approve'); request.send();
        new Image().src = '/act/9?_wpnonce=12ab34cd56';
        add('iframe', '/act/logout'); add('script', '/act/10/delete.js'); add('img', '/hop?image');
        new Worker('/act/11/delete');
        new Worker(URL.createObjectURL(new Blob([\`fetch('\${origin}/act/12/delete').catch(() => {})\`])));
        navigator.sendBeacon('/act/13');
      </script>`);
    const hop = redirect('/act/14?action=trash');
    const files = { '/': html, '/hop': hop, '/hop?image': hop, '/signed?token=q7Zk29xWm4Tb81LcVn5R': png('000000') };
    const { project, before, after } = await sitesWithAssets(files, files, ALL);
    expect((await project.diff()).passed).toBe(true);
    const paths = [...before.requests, ...after.requests].map(({ path }) => path);
    expect(paths.filter((path) => path.startsWith('/act/'))).toEqual([]);
    expect(paths).toContain('/signed?token=q7Zk29xWm4Tb81LcVn5R');
    expect(project.said).toMatch(/Not loaded in the browser.*\/act\/1\/delete/);
    expect(project.said).toContain('/hop to /act/14?action=trash');
  });

  test("a baseline with another host's image is drawn without it under other_hosts: false", async () => {
    const other = await startSite({ '*': png('ff0000', 80, 80) });
    const { project } = await oneSite({ '/': page(`<p>a</p><img src="${other.url}/a.png">`) });
    await project.call('crawl', { compare: 'look' });
    expect(other.requests.splice(0)).toHaveLength(1);
    expect((await project.diff({ compare: 'look', otherHosts: false })).passed).toBe(true);
    expect(other.requests).toEqual([]);
  });
});
