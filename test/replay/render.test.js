// @module-tag browser
// Pages that scripts build.
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { edits, js, json } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { LOGIN, PASSWORD, startMemberSite } from '../support/members.js';
import { inRepository, oneSite, Project, twoSites } from '../support/project.js';
import { page, redirect } from '../support/site.js';

const SHELL = page('<div id="root"></div><script type="module" src="/app.js"></script>');
const app = (price) =>
  `root.innerHTML = location.pathname === '/' ? '<a href="/shop/tea">Tea</a>' : '<p>Price ${price}</p>'`;

test('a site of empty shells is warned of', async () => {
  const { project } = await twoSites({ '/': SHELL }, { '/': SHELL });
  await project.diff();
  expect(project.said).toContain('"--render" runs the scripts first');
});

describe.skipIf(!hasBrowser)('--render', () => {
  test("finds an app's routes in a folder, which answers them with its index", async () => {
    const project = new Project();
    for (const price of [12, 99]) {
      project.write(`${price}/index.html`, SHELL);
      project.write(`${price}/app.js`, app(price));
    }
    const report = await project.diff({ before: project.at('12'), after: project.at('99'), render: true });
    expect([report.results, edits(report)]).toEqual([
      { '/': 'unchanged', '/shop/tea': 'changed' },
      [['p', 'Price 12', 'Price 99']],
    ]);
  });

  test("a folder's file is one page, by whatever spelling its links name it", async () => {
    const project = new Project();
    for (const side of ['old', 'new']) {
      project.write(`${side}/index.html`, page('<a href="/about">About</a>'));
      project.write(`${side}/about.html`, page('<p>Us</p>'));
    }
    const { results } = await project.diff({ before: project.at('old'), after: project.at('new'), render: true });
    expect(results).toEqual({ '/': 'unchanged', '/about': 'unchanged' });
    expect(project.said).not.toContain('Lined up');
  });

  test('a served script tag counts whether or not a loader removes it', async () => {
    const site = (code, tag = '<script id="a" src="/a.js"></script>') => ({
      '/': page(`<p>a</p>${tag}<p>b</p>`),
      '/a.js': js(code),
    });
    const { project, after } = await twoSites(site(''), site('a.remove()'), {
      paths: ['/'],
      browser: { render: true },
    });
    expect((await project.diff()).passed).toBe(true);
    Object.assign(after.pages, site('', ''));
    expect((await project.diff()).passed).toBe(false);
  });

  test('where a script sends the visitor is compared and crawled', async () => {
    const site = (target) => ({
      '/': page('<p>One moment</p>', '<script src="/go.js"></script>'),
      '/go.js': js(`location.replace('${target}?back=' + encodeURIComponent(location.origin))`),
      '/en/': page('<h1>Hello</h1>'),
      '/fr/': page('<h1>Salut</h1>'),
    });
    const { project, after } = await twoSites(site('/en/'), site('/en/'), {
      browser: { render: true, wait_for: 'h1' },
    });
    project.write('sitediff/paths.txt', '');
    expect((await project.call('crawl')).paths).toEqual(['/', '/en/']);
    expect((await project.diff()).passed).toBe(true);
    Object.assign(after.pages, site('/fr/'));
    expect(edits(await project.diff()).map((edit) => edit.slice(1))).toEqual([
      ['0; url=/en/?back=[site]', '0; url=/fr/?back=[site]'],
    ]);
  });

  test("the fragment of a script's redirect counts", async () => {
    const site = (route) => ({
      '/': page('<p>One moment</p>', '<script src="/go.js"></script>'),
      '/go.js': js(`location.replace('/app#/${route}')`),
    });
    const { project } = await twoSites(site('home'), site('login'), { browser: { render: true } });
    const [[, ...values]] = edits(await project.diff({ paths: ['/'] }));
    expect(values).toEqual(['0; url=/app#/home', '0; url=/app#/login']);
  });

  test('a form that sends itself is named and not sent', async () => {
    const form = page('<form method="post" action="/pay"></form><script>document.forms[0].submit()</script>');
    const { site, project } = await oneSite({ '/': form });
    await project.diff({ render: true });
    expect([project.said.includes('POST /pay'), site.count('/pay')]).toEqual([true, 0]);
  });

  test("a page's own router may take over a departure", async () => {
    const handler = '(event) => event.intercept({ handler: () => x.append(location.pathname) })';
    const routed = (listen, to) => page(`<p id="x"></p><script>${listen}; location.href = '${to}'</script>`);
    const site = (to) => ({
      '/0': routed(`navigation.onnavigate = ${handler}`, to),
      '/1': routed(`navigation.addEventListener('navigate', ${handler})`, to),
    });
    const { project } = await twoSites(site('/a'), site('/b'), { browser: { render: true }, selector: 'p' });
    expect((await project.diff()).changes).toMatchObject([{ before: '/a', after: '/b', paths: ['/0', '/1'] }]);
  });

  test("a script's own headers go with its request, unless they make it act, and a refusal is named", async () => {
    const site = (price) => ({
      '/': page(`<p id="x"></p><script>
        fetch('/api', { headers: { 'X-Key': 'k', Accept: 'text/x-price' } }).then((r) => r.text()).then((t) => x.append(t));
        fetch('/item', { headers: { 'X-HTTP-Method-Override': 'DELETE' } }).catch(() => {}); fetch('/mine')</script>`),
      '/api': ({ headers }) => (headers['x-key'] === 'k' ? json(`${headers.accept} ${price}`) : { status: 401 }),
      '/mine': { status: 403 },
    });
    const { project, after } = await twoSites(site(12), site(99), { browser: { render: true } });
    expect(edits(await project.diff({ paths: ['/'] }))).toEqual([['p#x', 'text/x-price 12', 'text/x-price 99']]);
    expect(after.count('/item')).toBe(0);
    expect(project.said).toContain('what their server refused them: /mine (403).');
  });

  test.each([{ render: true }, { compare: 'assets' }])(
    'no image or script logs out or deletes: %o',
    async (options) => {
      const acting = ['/user/logout', '/posts/7/delete?token=abc', '/wp-login.php?action=logout', '/logout.php'];
      const harmless = ['/icons/logout.svg', '/thumb?id=7&token=abc', '/img/7/delete.png?v=2'];
      const images = [...acting.slice(0, -1), ...harmless].map((src) => `<img src="${src}">`).join('');
      const { site, project } = await oneSite({ '/': page(`${images}<script src="/logout.php"></script>`) });
      await project.diff(options);
      expect([...acting, ...harmless].filter((path) => site.count(path) > 0)).toEqual(harmless);
      expect(project.said).toContain('/logout.php');
    },
  );

  test('says that routes after a "#" are left out, and is not held up by workers that keep starting', async () => {
    const workers = `setInterval(() => new Worker(URL.createObjectURL(new Blob([]))), 400)`;
    const { project } = await oneSite({ '/': page(`<a href="#/about">About</a><script>${workers}</script>`) });
    expect((await project.diff({ render: true })).results).toEqual({ '/': 'unchanged' });
    expect(project.said).toContain('Not compared: routes after a "#", such as #/about.');
  });

  test('a run that is told to end does so, and blames no page', async () => {
    const { site, project } = await oneSite({ '/': page('<script src="/a.js"></script>'), '/a.js': () => undefined });
    const { child, done } = project.start(['diff', '--render']);
    await vi.waitFor(() => expect(site.count('/a.js')).toBe(1), 60_000);
    child.kill('SIGTERM');
    expect([(await done).out, child.signalCode]).toEqual(['', 'SIGTERM']);
  });

  test('a redirected module imports from where it lies', async () => {
    const site = (word) => ({
      '/': page(`<p id="x"></p><script type="module">import a, { b } from '/lib'; x.append(a, b)</script>`),
      '/lib': redirect('/lib@2/index.js'),
      '/lib@2/index.js': js(`export { b } from './word.js'; export default 'A '`),
      '/lib@2/word.js': js(`export const b = '${word}'`),
    });
    const { project } = await twoSites(site('cat'), site('dog'), { browser: { render: true } });
    expect(edits(await project.diff({ paths: ['/'] }))).toEqual([['p#x', 'A cat', 'A dog']]);
  });

  test('only a new script error is a change, and it is broken', async () => {
    const failing = (...names) => ({
      '/': page(`<p>a</p>${names.map((name) => `<script>${name}()</script>`).join('')}`),
    });
    const { project } = await twoSites(failing('old', 'mended'), failing('old', 'cart'), {
      browser: { render: true },
      selector: 'p',
    });
    const { groups, changes } = await project.diff();
    expect(groups).toMatchObject([{ stake: 'broken', title: 'A script fails: ReferenceError: cart is not defined' }]);
    expect((await project.call('rule', { id: changes[0].id })).summary.join()).toContain(
      'No rule hides a script error',
    );
  });

  test('waits for what it is told to, and leaves out what is to be hidden', async () => {
    const late = (word) => ({
      '/': page(
        `<p class="banner">${word}</p><script>setTimeout(() => document.body.append(Object.assign(document.createElement('h1'), { textContent: atob(document.querySelector('.banner').textContent) })), 2500)</script>`,
      ),
    });
    const { project } = await twoSites(late(btoa('Old')), late(btoa('New')), {
      browser: { render: true, wait_for: 'h1', hide: '.banner' },
    });
    expect(edits(await project.diff())).toEqual([['h1', 'Old', 'New']]);
  });

  test('stores no password, session or token that a script fetches', async () => {
    const site = await startMemberSite({
      inside: {
        '/invoice?key=t0ken4711': () =>
          page(
            '<p id="x"></p><script>fetch("/me").then(r=>r.text()).then(t=>x.append(t,location,document.cookie))</script>',
          ),
        '/me?key=t0ken4711': (id) => json(JSON.stringify({ id, name: 'Ann', password: PASSWORD })),
      },
    });
    const config = { after: { url: `${site.url}/?key=t0ken4711` }, login: LOGIN, compare: 'look' };
    const project = new Project().configure(config, ['/invoice']);
    await project.call('store', { render: true });
    const written = Object.values(project.files('sitediff/snapshot')).join();
    expect(written).toContain('Ann');
    for (const secret of ['s3cret', 't0ken4711', ...site.sessions.keys()]) expect(written).not.toContain(secret);
  });

  test('says that it did not wait for a slow timer', async () => {
    const { project } = await oneSite({ '/': page('<p>a</p><script>setTimeout(() => {}, 9000)</script>') });
    await project.diff({ render: true });
    expect(project.said).toContain('Not waited for: timeouts over 2 s');
  });

  test('a stored project with version 1 of a recording is drawn as it was, and its accepted cause passes', async () => {
    const project = new Project();
    fs.cpSync(inRepository('test/stored/look-1'), project.directory, { recursive: true });
    const { changes } = await project.diff({ cached: 'all' });
    expect(changes.map(({ where, before, after, accepted }) => [where, before, after, accepted])).toEqual([
      ['p: color', 'red', 'blue', true],
      ['p', 'Old', 'New', false],
    ]);
  });

  test("one site's baseline must have been rendered", async () => {
    const { site, project } = await oneSite({ '*': SHELL, '/app.js': js(app(12)) });
    await project.call('crawl');
    await expect(project.diff({ render: true })).rejects.toThrow('sitediff store --render');
    expect((await project.call('crawl', { render: true })).paths).toEqual(['/', '/shop/tea']);
    site.pages['/app.js'] = js(app(99));
    await expect(project.diff()).rejects.toThrow('Add "--render"');
    expect(edits(await project.diff({ render: true }))).toEqual([['p', 'Price 12', 'Price 99']]);
  });
});
