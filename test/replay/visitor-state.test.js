// @module-tag browser
import { describe, expect, test } from 'vitest';
import { js } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { formatChanges, LOOK } from '../support/look.js';
import { Project, twoSites } from '../support/project.js';
import { page, startSite } from '../support/site.js';

const [TOKEN, COOKIE, NEW_TOKEN] = ['k7x2Qpz9w4b4n9Wlr3t8', 'plum-4711-pie', 'Zq81mmT0c7Lw52xxYe9d'];
const json = (value) => ({ type: 'application/json', body: JSON.stringify(value) });
const showing = (expression) => page(`<p id="out"></p><script>out.textContent = ${expression}</script>`);

function writeState(project, storageByOrigin, cookies = []) {
  const origins = Object.entries(storageByOrigin).map(([origin, items]) => ({
    origin,
    localStorage: Object.entries(items).map(([name, value]) => ({ name, value })),
  }));
  project.write(
    'state.json',
    JSON.stringify({ cookies: cookies.map((one) => ({ domain: '127.0.0.1', ...one })), origins }),
  );
  return { cookiefile: project.at('state.json') };
}

describe.skipIf(!hasBrowser)("a visitor's cookies and localStorage", () => {
  test('each side gets its own, on every page, and no HttpOnly cookie', async () => {
    const shown = showing("[document.cookie, localStorage.length, localStorage.a, localStorage.b].join('|')");
    const pages = { '/1': shown, '/2': shown, '/3': shown };
    const { project, before, after } = await twoSites(pages, pages);
    const cookies = [
      { name: 'hidden', value: 'x', httpOnly: true },
      { name: 'other', value: 'x', path: '/admin' },
      { name: 'lang', value: 'de' },
    ];
    const state = writeState(project, { [before.url]: { a: 'one' }, [after.url]: { b: 'two' } }, cookies);
    project.configure({
      ...LOOK,
      before: { url: before.url, curl_opts: state },
      after: { url: after.url, curl_opts: { ...state, cookie: 'ab=b' } },
    });
    const { changes } = await project.diff();
    expect(changes.map(({ before, after, paths }) => [before, after, paths.length])).toEqual([
      ['lang=de|1|one|', 'ab=b; lang=de|1||two', 3],
    ]);
  });

  test.for([{ render: true }, {}])('no secret is stored, wherever a script copies it: %o', async (browser) => {
    const app = page(`<p id="out"></p><p id="sum"></p><script>
      const { token } = JSON.parse(localStorage.user), cookie = document.cookie.split('=')[1];
      out.textContent = [token, cookie, btoa(token)].join(' ');
      new Image().src = 'https://ads.invalid/' + cookie;
      fetch('/api?c=' + cookie, { method: 'POST', body: token });
      fetch('/me/' + token + '.json?c=' + cookie, { headers: { 'x-user': token } }).then((r) => r.json())
        .then((me) => { sum.textContent = 'Balance ' + me.sum; throw new Error(me.echo) })</script>`);
    const edition = (sum) => ({
      '/': app,
      '*': ({ headers }) => json({ sum, echo: `${headers['x-user']} ${COOKIE}` }),
    });
    const site = await startSite(edition(40));
    const project = new Project();
    const logIn = (token) => {
      const state = writeState(project, { [site.url]: { user: JSON.stringify({ token }) } }, [
        { name: 'pref', value: COOKIE },
      ]);
      const settings = { curl_opts: state, other_hosts: false };
      project.configure({
        compare: 'all',
        browser: { ...LOOK.browser, ...browser, allow_post: '^/api$' },
        after: { url: site.url },
        settings,
      });
    };
    logIn(TOKEN);
    await project.call('crawl');
    logIn(NEW_TOKEN);
    expect((await project.diff()).changes).toEqual([]);
    site.pages = edition(41);
    expect(formatChanges((await project.diff()).changes).join()).toMatch(/Balance 40 → Balance 41/);

    expect(project.said).not.toContain('Not drawn');
    expect(site.requests.some(({ headers }) => headers['x-user'] === NEW_TOKEN)).toBe(true);
    const stored = Object.values(project.files('sitediff')).join() + project.said;
    for (const secret of [TOKEN, NEW_TOKEN, COOKIE, btoa(TOKEN)]) expect(stored).not.toContain(secret);
  });

  test('a slug that the site lists by itself is not masked in its links', async () => {
    const site = await startSite({
      '/': page(`<script>localStorage.recent; fetch('/list.json').then((r) => r.json())
        .then(([slug]) => { document.body.innerHTML = '<a href="/' + slug + '">Spade</a>' })</script>`),
      '/list.json': json(['spade-123']),
      '/spade-123': page('<p>Spade</p>'),
    });
    const project = new Project();
    const settings = { curl_opts: writeState(project, { [site.url]: { recent: '["spade-123"]' } }) };
    project.configure({ browser: { render: true }, after: { url: site.url }, settings });
    await project.call('crawl');
    expect(project.lines('sitediff/paths.txt')).toEqual(['/', '/spade-123']);
  });

  test("a setting that the site's code names reaches that code as it is", async () => {
    const edition = (price) => ({
      '/': page('<p id="out"></p><script src="/app.js"></script>'),
      '/app.js': js(`out.textContent = { variant_b2: ${price} }[document.cookie.slice(3)]`),
    });
    const { project } = await twoSites(edition(10), edition(99), {
      ...LOOK,
      settings: { curl_opts: { cookie: 'ab=variant_b2' } },
    });
    expect(formatChanges((await project.diff({ paths: ['/'] })).changes)).toEqual(['p 10 → 99']);
  });
});
