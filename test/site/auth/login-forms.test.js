// Login forms as frameworks and people write them, and what sites answer to them.
import { describe, expect, test } from 'vitest';
import { hex } from '../../support/chance.js';
import { LOGIN, loginForm, PASSWORD, startMemberSite } from '../../support/members.js';
import { Project, twoSites } from '../../support/project.js';
import { numbered, page, redirect, startSite, text } from '../../support/site.js';

const essay = `<p>${'Many words. '.repeat(60)}</p>`;
const inputs = (pass, more = '') => `<input name="user"><input type="password" name="${pass}" ${more}>`;
const GO = '<input type="submit" name="go" value="Go">';
const TOKEN = '<input type="hidden" name="token" value="t">';
const setting = (cookie, reply) => ({ ...reply, headers: { ...reply.headers, 'set-cookie': `${cookie}; Path=/` } });

/** `/a` and `/b` are for members, whose session lasts one page. Others get the form there, as at `path`. */
async function siteWith(html, { pass = 'pw', path = '/login', password = PASSWORD, paths = ['/a', '/b'] } = {}) {
  const sessions = new Set();
  const site = await startSite({
    '*': async (request) => {
      const sent = new URLSearchParams(`${Buffer.concat(await request.toArray())}`);
      if (request.url === '/done') return text('Hello');
      if (sent.get(pass) === PASSWORD && sent.has('token') && sent.has('go')) {
        const id = hex();
        sessions.add(`sid=${id}`);
        return setting(`sid=${id}`, redirect('/done'));
      }
      return paths.includes(request.url) && sessions.delete(request.headers.cookie) ? text('Inside') : page(html);
    },
  });
  const login = { path, fields: { user: 'ann', [pass]: password } };
  return new Project().configure({ after: { url: site.url }, login }, paths);
}

const storedIn = (project) => Object.values(project.files('sitediff/snapshot/bodies'));
const WEB_FORMS = 'ctl00$ContentPlaceHolder1$Password';
const viewState = (inner) => `<form method="post"><input type="hidden" name="__VIEWSTATE">${inner}</form>`;

describe.for([
  ['Devise', `<form id="new_user" action="/users/sign_in" method="post">${TOKEN}${inputs('pw')}${GO}</form>`],
  [
    'Web Forms',
    viewState(`${TOKEN}<input name="q"><input type="submit" name="search">${inputs(WEB_FORMS)}${GO}`),
    WEB_FORMS,
  ],
  ['a table', `<table><form method="post">${TOKEN}<tr><td>${inputs('pw')}<tr><td>${GO}</form></table>`],
  [
    'a form that a cell ends',
    `<table><tr><td><form method="post">${TOKEN}</td><td>${inputs('pw')}${GO}</form></table>`,
  ],
  [
    'no autofill',
    `<form method="post">${TOKEN}${inputs('pw', 'autocomplete="new-password"')}<button name="go">Log in</button></form>`,
  ],
  ['a long notice', `<h1>Sign in</h1>${essay}<form method="post">${TOKEN}${inputs('pw')}${GO}</form>`],
  ['a widget', `<div class="login-widget"><h1>Login</h1><form method="post">${TOKEN}${inputs('pw')}${GO}</form></div>`],
  [
    'two forms',
    `<form method="post" action="/register">${inputs('pw')}</form><form method="post">${TOKEN}${inputs('pw')}${GO}</form>`,
  ],
])('a login page with %s', ([, html, pass]) => {
  test('is logged in with, again and again', async () => {
    const project = await siteWith(html, { pass });
    await project.call('store');
    expect(storedIn(project)).toEqual([text('Inside')]);
  });

  test('tells of a wrong password', async () => {
    const project = await siteWith(html, { pass, password: 'wrong' });
    await expect(project.call('store')).rejects.toThrow('showed the form again');
  });

  test('is an error in the place of a page', async () => {
    const pages = { '/design-in': page(html) };
    const { project } = await twoSites(pages, pages, { settings: { curl_opts: { cookie: 'sid=old' } } });
    expect((await project.diff()).results).toEqual({ '/design-in': 'error' });
  });
});

const plainForm = `<form method="post">${TOKEN}${inputs('pw')}${GO}</form>`;

test.for([
  ['one script for all pages', plainForm, { path: '/index.php', paths: ['/index.php?p=1', '/index.php?p=2'] }],
  ['a parameter with no value', plainForm, { path: '/x.php?login', paths: ['/x.php?p=1', '/x.php?p=2'] }],
  ['the form where the members page is', plainForm, { path: '/b' }],
  ['a form of many fields', plainForm.replace(GO, `<input name="firm"><input name="branch">${GO}`), {}],
  ['a link that only sounds like logging out', `${essay}<a href="/catalog-offers">Offers</a>${plainForm}`, {}],
  ['a logout link for everyone', `${essay}<a href="/logout">Out</a>${plainForm}`, {}],
])('a lost session is seen with %s', async ([, html, options]) => {
  const project = await siteWith(html, options);
  await project.call('store');
  expect(storedIn(project)).toEqual([text('Inside')]);
});

test('pages that stay forbidden do not keep a session from being renewed', async () => {
  const articles = Object.fromEntries(['/x', '/y', '/z'].map((path) => [path, text(`All of ${path}`)]));
  const turnAway = page('<p>Teaser</p><a href="/login">Log in</a>');
  const site = await startMemberSite({ inside: articles, turnAway, lasts: 1 });
  const forbidden = numbered(4, () => ({ status: 403 }));
  Object.assign(site.pages, forbidden);
  const config = { after: { url: site.url }, login: LOGIN, settings: { concurrency: 1 } };
  const project = new Project().configure(config, Object.keys({ ...forbidden, ...articles }));
  await project.call('store');
  expect(storedIn(project).sort()).toEqual(Object.values(articles));
});

test('a page of members may ask for the password, and one of Web Forms may offer the login', async () => {
  const inside = {
    '/email': page(`<a href="/logout">Out</a>${loginForm()}`),
    '/essay': page(viewState(essay + inputs('pw'))),
  };
  const site = await startMemberSite({ inside });
  const project = new Project().configure({ after: { url: site.url }, login: LOGIN }, Object.keys(inside));
  expect((await project.call('store')).failures).toEqual([]);
});

describe('the answer to a login', () => {
  const toLogin = '<a href="/login">Log in</a>';
  const logIn = async (answer, { home = page(toLogin), rotates = false, nav = '', pass = PASSWORD } = {}) => {
    const shown = { body: page(nav + loginForm()) };
    const form = ({ cookie }) => (cookie && !rotates ? shown : setting(`s=${hex()}`, shown));
    const site = await startSite({
      '/': home,
      '/login': ({ method, headers }) => (method === 'POST' ? answer : form(headers)),
    });
    const login = { ...LOGIN, fields: { ...LOGIN.fields, pass } };
    const project = new Project().configure({ after: { url: site.url }, login }, ['/']);
    return project.call('store').then(
      () => 'taken',
      ({ message }) => message,
    );
  };
  const OUT = '<a href="/logout">Out</a>';

  test.for([
    ['a new cookie and a menu that never changes', setting('member=1', { body: page(`Hello ${toLogin}`) })],
    ['a new session id', setting('s=new', redirect('/'))],
    ['a word of success', text('You are now logged in.')],
    ['a refresh', page('One moment', '<meta http-equiv="refresh" content="0; url=/">')],
  ])('is a yes with %s', async ([, answer]) => {
    expect(await logIn(answer)).toBe('taken');
  });

  test.for([
    ['still asks', setting('s=new', redirect('/')), { rotates: true }],
    ['still asks', text('You are not logged in.'), {}],
    [
      'Invalid email',
      setting('s=new', redirect('/')),
      { home: page(`<p class="alert">Invalid email or password.</p>${essay}`) },
    ],
    ['Wrong password', page(`${OUT}<p class="error">Wrong password</p>`), { nav: OUT }],
  ])('is a no: %s', async ([message, answer, options]) => {
    expect(await logIn(answer, options)).toContain(message);
  });

  test('is not quoted if it repeats a password that is a plain word', async () => {
    const message = await logIn(text('Wrong password: swordfish'), { pass: 'swordfish' });
    expect([message.includes('failed'), message.includes('swordfish')]).toEqual([true, false]);
  });
});

describe('a session that a page repeats', () => {
  const ID = 'a1b2c3d4e5f6a7b8c9d0e1f2';

  test.for([
    [{ cookie: `theme=dark; PHPSESSID=${ID}` }],
    [{ httpheader: [`Cookie: sid=${ID}`] }],
    [{ cookiefile: 'cookies.txt' }],
  ])('is not stored when it comes from %j', async ([options]) => {
    const site = await startSite({ '/': text(`dark ${ID}`) });
    const project = new Project();
    project.write('cookies.txt', `Set-Cookie: session=${ID}\n`);
    const curl_opts = options.cookiefile ? { cookiefile: project.at('cookies.txt') } : options;
    await project.configure({ after: { url: site.url }, settings: { curl_opts } }).call('crawl');
    expect(storedIn(project)).toEqual([text('dark [session]')]);
  });

  const storedWith = async (cookie, words, settings) => {
    const site = await startMemberSite();
    Object.assign(site.pages, { '/': setting(cookie, { body: page(words) }), '/a': text('a') });
    const project = new Project().configure({ after: { url: site.url }, login: LOGIN, settings });
    const { paths } = await project.call('crawl');
    return { paths, stored: storedIn(project) };
  };

  test.for([
    ['JSESSIONID=s17', 'x;jsessionid=s17 s17 jsessionid=s170', 'x;jsessionid=[session] s17 jsessionid=s170'],
    ['session=abcdefghijklmnopqrstuvwx', 'abcdefghijklmnopqrstuvwx', '[session]'],
    [`connect.sid=s%3A${ID}`, `s:${ID}`, '[session]'],
    ['release=shop-2026-11-30-build-17', 'shop-2026-11-30-build-17', 'shop-2026-11-30-build-17'],
    ['price_list=winter2026; HttpOnly', 'winter2026', 'winter2026'],
    [`build=${ID}`, ID, ID],
    [`member=${ID}`, ID, '[session]'],
    ['author=Agent007x', 'Agent007x', 'Agent007x'],
  ])('is told from other cookies: %s', async ([cookie, words, masked]) => {
    expect((await storedWith(cookie, words)).stored).toEqual([page(masked)]);
  });

  test('is no part of a path', async () => {
    const { paths } = await storedWith(`bb_sid=${ID}`, `<a href="/a?sid=${ID}">a</a>`, { follow_queries: true });
    expect(paths).toEqual(['/', '/a']);
  });
});
