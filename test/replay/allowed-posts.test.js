// @module-tag browser
import { text as readText } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { hasBrowser } from '../support/browser.js';
import { twoSites } from '../support/project.js';
import { page, redirect } from '../support/site.js';

const SECRET = 'k7x2Qpz9w4b4n9Wlr3t8';
const ALLOWING = { compare: 'look', browser: { viewports: ['640x400', '700x400'], allow_post: '^/api/' } };

const asking = (calls) =>
  page(`<p id="out"></p><script>
    const post = (url, body, headers) => fetch(url, { method: 'POST', body, headers }).then((r) => r.text(), () => 'failed');
    Promise.all([${calls}]).then((answers) => { out.textContent = answers.join(', ') })</script>`);

/** An endpoint that notes what it gets. */
const endpoint = (log, answer) => async (request) => {
  const body = await readText(request);
  log.push(`${request.method} ${request.url} ${request.headers['content-type']?.split(';')[0]} ${body}`);
  const reply = answer(body);
  return typeof reply === 'string' ? { type: 'text/plain', body: reply } : reply;
};

describe.skipIf(!hasBrowser)('browser.allow_post', () => {
  test('answers are told apart by the body, each is sent once, and no body is stored', async () => {
    const log = [];
    const home = asking(`post('/api/q', 'price', { 'content-type': 'application/json' }), post('/api/q', 'stock'),
      post('/api/q', new Blob([[...'${[...SECRET].reverse().join('')}'].reverse().join('')])),
      post('/api/form', new FormData(Object.assign(document.createElement('form'), { innerHTML: '<input name="a">' })))`);
    const edition = (stock, into) => ({
      '/': home,
      '/api/q': endpoint(into, (body) => ({ price: '12', stock })[body] ?? 'ok'),
      '/api/form': endpoint([], () => 'form'),
    });
    const { project } = await twoSites(edition('in stock', []), edition('sold out', log), ALLOWING);
    const { changes } = await project.diff({ paths: ['/'] });

    expect(changes.map(({ before, after }) => [before, after])).toEqual([
      ['12, in stock, ok, form', '12, sold out, ok, form'],
    ]);
    expect(log.sort()).toEqual([
      'POST /api/q application/json price',
      'POST /api/q text/plain stock',
      `POST /api/q undefined ${SECRET}`,
    ]);
    expect(Object.values(project.files('sitediff')).join()).not.toContain(SECRET);
  });

  test('nothing else is sent, and the notice names the setting', async () => {
    const log = [];
    const pages = {
      '/': asking(`post('/order?next=/api/'), post('/api/moved', 'a'), post('/api/renamed', 'b'), post('/api/done', 'c'),
        post('/api/q', 'd', { 'x-http-method-override': 'DELETE' }), fetch('/api/q', { method: 'PUT' }).catch(() => {}),
        navigator.sendBeacon('/api/q', 'e')`),
      '/api/moved': redirect('/cart', 307),
      '/api/renamed': redirect('/api/q', 308),
      '/api/done': redirect('/thanks', 303),
    };
    const { project } = await twoSites(
      { ...pages, '*': endpoint([], () => 'ok') },
      { ...pages, '*': endpoint(log, () => 'ok') },
      ALLOWING,
    );
    expect((await project.diff({ paths: ['/'] })).passed).toBe(true);
    expect(log.sort()).toEqual(['GET /thanks undefined ', 'POST /api/q text/plain b']);
    expect(project.said).toMatch(/POST \/cart.*POST \/order.*browser\.allow_post/);
  });

  test('a POST that fails is not tried again', async () => {
    const home = asking("post('/api/q', 'a')");
    const { project, after } = await twoSites(
      { '/': home, '/api/q': 'ok' },
      { '/': home, '/api/q': { status: 503 } },
      ALLOWING,
    );
    expect((await project.diff({ paths: ['/'] })).results['/']).toBe('error');
    expect(after.count('/api/q')).toBe(1);
  });

  test('under all, an answer that is not drawn counts, and a new nonce in the body does not', async () => {
    const edition = (rate) => ({
      '/a': page("<script>fetch('/api/q', { method: 'POST', body: 'rate' })</script>"),
      '/b': page("<script>fetch('/api/same', { method: 'POST', body: location.port })</script>"),
      '/api/q': { type: 'application/json', body: `{"rate":${rate}}` },
      '/api/same': { type: 'application/json', body: '{}' },
    });
    const { project } = await twoSites(edition(7), edition(19), { ...ALLOWING, compare: 'all' });
    expect((await project.diff({ paths: ['/a', '/b'] })).results).toMatchObject({ '/a': 'changed', '/b': 'unchanged' });
  });
});
