import { describe, expect, test } from 'vitest';
import { detectStateChange } from '../../../src/crawl/detect-state-changing-links.js';
import { LOGIN, loginForm, PASSWORD, startMemberSite } from '../../support/members.js';
import { oneSite, Project, twoSites } from '../../support/project.js';
import { linking, numbered, page, redirect, startSite, text } from '../../support/site.js';

async function memberProject(options, config) {
  const site = await startMemberSite(options);
  return { site, project: new Project().configure({ after: { url: site.url }, login: LOGIN, ...config }) };
}

describe('a form login', () => {
  test('reaches the pages of members, and writes no password or session', { tags: 'process' }, async () => {
    const invoice = (price) => ({
      '/invoice': (id) => text(`Price ${price} <a href="/about;jsessionid=${id}">${id}</a> s3cret &amp; word`),
    });
    const [before, after] = [
      await startMemberSite({ inside: invoice(12) }),
      await startMemberSite({ inside: invoice(99) }),
    ];
    const login = { ...LOGIN, fields: { ...LOGIN.fields, pass: `\${SITE_PASSWORD}` } };
    const project = new Project().configure({ before_url: before.url, after_url: after.url, login });
    const run = await project.start(['diff', '-v', '--report-format=html,json'], { env: { SITE_PASSWORD: PASSWORD } })
      .done;
    expect([run.code, project.lines('sitediff/failures.txt')]).toEqual([2, ['/invoice']]);
    expect(JSON.parse(project.read('sitediff/report.json')).changes).toHaveLength(1);
    const written = run.all + Object.values(project.files('sitediff'));
    for (const secret of ['s3cret', [...after.sessions.keys()].at(-1)]) expect(written).not.toContain(secret);
    expect([after.posts.length, after.count('/logout')]).toEqual([1, 0]);
    expect((await project.run('diff')).err).toContain(
      'login.fields.pass: the environment variable SITE_PASSWORD is not set',
    );
  });

  test('is done by each shard, and merge needs no password', { tags: 'process' }, async () => {
    const inside = (edit) =>
      numbered(8, (n) => (id) => text(`Page ${n}${n === 5 ? edit : ''} <a href="/?s=${id}">x</a>`));
    const [before, after] = [
      await startMemberSite({ inside: inside('') }),
      await startMemberSite({ inside: inside('!') }),
    ];
    const login = { ...LOGIN, fields: { ...LOGIN.fields, pass: `\${SITE_PASSWORD}` } };
    const project = new Project().configure(
      { before_url: before.url, after_url: after.url, login },
      Object.keys(inside('')),
    );
    for (const index of [1, 2]) {
      const words = [
        'diff',
        'sitediff/sitediff.yaml',
        '-C',
        `s${index}`,
        `--shard=${index}/2`,
        '--paths-file=sitediff/paths.txt',
      ];
      await project.start(words, { env: { SITE_PASSWORD: PASSWORD } }).done;
    }
    const { code } = await project.run('merge', 's1', 's2');
    expect([code, project.lines('sitediff/failures.txt'), after.posts.length]).toEqual([2, ['/p5'], 2]);
    expect(`${['s1', 's2', 'sitediff'].flatMap((one) => Object.values(project.files(one)))}`).not.toContain('s3cret');
  });

  test.for(['crawl', 'store'])('is done again by %s --resume, which fetches only the rest', async (command) => {
    let isDown = false;
    const inside = { '/a': text('A'), '/b': () => (isDown ? { status: 500 } : text('B')) };
    const { site, project } = await memberProject({ inside }, { settings: { retries: 0 } });
    if (command === 'store') await project.call('crawl');
    isDown = true;
    expect((await project.call(command)).isComplete).toBe(false);
    isDown = false;
    site.sessions.clear();
    const fetched = site.count('/a');
    expect((await project.call(command, { resume: true })).isComplete).toBe(true);
    expect(site.count('/a')).toBe(fetched);
    expect((await project.diff()).results).toMatchObject({ '/a': 'unchanged', '/b': 'unchanged' });
  });

  test('may stand under a side, add to the one at the top, or be off', async () => {
    const [before, after] = [await startSite({ '/about': text('Open to all') }), await startMemberSite()];
    const project = new Project().configure(
      {
        before: { url: before.url, login: false },
        after: { url: after.url, login: { fields: { pass: PASSWORD } } },
        login: { path: 'login', fields: { name: 'reviewer', pass: 'other' } },
      },
      ['/about'],
    );
    expect((await project.diff()).passed).toBe(true);
    expect(after.posts).toMatchObject([{ name: 'reviewer', pass: PASSWORD }]);
  });

  test('is done once for one site, and not at all for stored pages', async () => {
    const { site, project } = await memberProject({ form: 'method="POST" enctype="multipart/form-data"' });
    await project.diff();
    await project.diff({ cached: 'all' });
    expect(site.posts).toHaveLength(1);
  });

  test.for([
    [{}, /showed the form again: "No user has the password \[password\]\."/],
    [{ refuse: { status: 401 } }, /answered HTTP 401.*Check the name and the password/],
    [{ refuse: text('Wrong name or password.') }, /said "Wrong name or password."/],
    [{ refuse: text('Thank you') }, /still asks for it/],
    [{ refuse: redirect('/login?error=1') }, /showed the form again/],
    [{ refuse: page('<form method="post"><input name="otp"></form>') }, /one-time code.*storage state/],
    [{ form: 'id="scripted"' }, /sent by a script/],
    [
      { form: 'method="post" action="http://sso.invalid/go"' },
      /goes to http:\/\/sso.invalid, and a password goes only to/,
    ],
  ])('that fails exits 1 and says why: %j', async ([options, message]) => {
    const { site, project } = await memberProject(options, {
      login: { ...LOGIN, fields: { name: 'x', pass: 'wr0ng-word' } },
    });
    const { code, err } = await project.run('crawl');
    expect([code, err]).toEqual([1, expect.stringMatching(message)]);
    expect(err).not.toContain('wr0ng');
    expect([site.posts.length <= 1, project.has('sitediff/paths.txt')]).toEqual([true, false]);
  });

  test.for([
    [{ fields: { name: 'x', password: 'y' } }, 'lacks "pass". The form\'s fields are "name", "pass"'],
    [{ path: '/about' }, '/about has no form with a password field'],
    [{ path: '/nowhere' }, 'HTTP 404'],
    [{ path: undefined }, 'login: path is missing'],
    [{ feilds: {} }, 'login: unknown key "feilds"'],
  ])('a mistake in %j is named before any password is sent', async ([login, message]) => {
    const { site, project } = await memberProject({}, { login: { ...LOGIN, ...login } });
    await expect(project.call('crawl')).rejects.toThrow(message);
    expect(site.posts).toEqual([]);
  });
});

describe('a session that runs out', () => {
  const inside = numbered(12, (n) => text(`Page ${n}`));

  test.for([
    ['a redirect', undefined],
    ['a form in place of the page', page(loginForm())],
    ['403', { status: 403 }],
    ['a public page with a login in its sidebar', page(`<p>Teaser</p><aside>${loginForm()}</aside>`)],
    ['a public page with a link to the login', page('<p>Teaser</p><a href="/login?next=x">Log in</a>')],
  ])('is renewed when it shows as %s', async ([, turnAway]) => {
    const { project } = await memberProject({ inside, turnAway, lasts: 2 });
    expect((await project.call('crawl')).isComplete).toBe(true);
    const stored = Object.values(project.files('sitediff/snapshot/bodies')).join('');
    for (const html of Object.values(inside)) expect(stored).toContain(html);
  });

  test('is not renewed for each page that stays forbidden', async () => {
    const { site, project } = await memberProject({ inside: numbered(30, () => ({ status: 403 })) });
    await project.call('crawl');
    expect(site.posts.length).toBeLessThan(8);
  });

  test('leaves a page that still ends on the form an error', async () => {
    const { project } = await memberProject(
      { inside: { '/staff': redirect('/login?next=/staff') } },
      { dom_transform: [{ type: 'remove', selector: '[name=csrf]' }] },
    );
    const { paths } = await project.diff({ paths: ['/about', '/staff', '/login'] });
    expect(Object.values(paths).map(({ result }) => result)).toEqual(['unchanged', 'error', 'unchanged']);
    expect(paths['/staff'].message).toContain('a login form at');
  });
});

describe('with a cookie', () => {
  const WITH_COOKIE = { settings: { curl_opts: { cookie: 'sid=expired' } } };
  const essay = `<h1>Essay</h1><p>${'Many words. '.repeat(60)}</p>`;
  const password = (name) => `<input type="password" name="${name}">`;

  test.for([
    ['error', redirect('/login')],
    ['error', redirect('/gate?next=/a')],
    ['error', redirect('/signin')],
    ['error', page(`<nav>${essay}</nav><h1>Please log in</h1>${loginForm()}`)],
    ['unchanged', page(`<p>Short</p><div class="sidebar">${loginForm()}</div>`)],
    ['unchanged', page(essay + loginForm())],
    ['unchanged', redirect('/moved')],
    ['unchanged', page(`<form method="post">${password('a')}${password('b')}</form>`)],
    ['unchanged', page(`<form method="post"><input name="mail">${password('current_pass')}</form>`)],
  ])('a page is %s if it gives %j', async ([result, answer]) => {
    const pages = {
      '/a': answer,
      '/b': text('b'),
      '/login': page(loginForm()),
      '/gate?next=/a': page(essay + loginForm()),
      '/signin': page('<div id="app"></div>'),
      '/moved': page(`<aside>${loginForm()}</aside>`),
    };
    const { project } = await twoSites(pages, pages, WITH_COOKIE);
    expect((await project.diff({ paths: ['/a', '/b', '/login'] })).results).toEqual({
      '/a': result,
      '/b': 'unchanged',
      '/login': 'unchanged',
    });
  });

  test('a login form replaces no baseline page', async () => {
    const { site, project } = await memberProject(
      {},
      { login: undefined, settings: { curl_opts: { cookie: 'sid=given' } } },
    );
    await project.call('crawl');
    site.sessions.delete('given');
    expect((await project.run('crawl')).code).toBe(2);
    site.sessions.set('given', Infinity);
    expect((await project.diff()).results).toMatchObject({ '/account': 'unchanged', '/orders': 'unchanged' });
  });
});

describe('links that act', () => {
  test.for([
    '/logout',
    '/user/logout/',
    '/Account/LogOff',
    '/users/sign_out',
    '/logout.php',
    '/wiki/Special:UserLogout',
    '/wp-login.php?action=logout',
    '/?q=user/logout',
    '/?logout',
    '/node/7/delete',
    '/delete.php?id=7',
    '/post.php?action=trash&post=1',
    '/?add-to-cart=7',
    '/theme/default?token=abc&theme=stark',
    '/a?_wpnonce=0a1b2c3d4e',
    '/a?hash=0123456789abcdef0123',
    '/cart/add/form_key/Ab3dEf6hIj9kLm2n/',
    '/index.php?title=A&action=watch',
    '/index.php?title=Special:UserLogout',
    '/admin/compact/on',
    '/doku.php?id=start&do=edit',
    '/admin/cache/clear',
    '/delete-user/7',
    '/user_delete.php?id=3',
    '/?delete_id=7',
    '/cart/add/7',
    '/posts/7/like',
    '/inbox/mark-all-read',
    '/j_spring_security_logout',
  ])('%s does', (link) => {
    expect(detectStateChange(link)).toBeDefined();
  });

  test.for([
    '/sql-delete.html',
    '/delete.html',
    '/how-to-remove-stains',
    '/docs/install',
    '/blog/archive/2025',
    '/search?s=delete',
    '/a?id=123e4567-e89b-12d3-a456-426614174000',
    '/a.png?itok=Ab3dEf6h',
    '/doku.php?do=login&sectok=',
    '/docs/tokens',
    '/list?page_token=abc',
    '/?annonce=12',
    '/index.php?title=Delete',
    '/stores/on',
    '/blog/2025/remove-stains',
    '/admin/structure/block',
    '/admin/shop/product/add/',
    '/login?next=/node/7/delete',
  ])('%s does not', (link) => {
    expect(detectStateChange(link)).toBeUndefined();
  });

  const pages = {
    '/': linking('/admin/7', '/admin/7/delete', '/admin/docs/remove', '/admin/theme?token=s3cr3t'),
    '*': text('a'),
  };
  const crawled = async (settings) => {
    const { project } = await oneSite(pages, { curl_opts: { cookie: 'a=1' }, ...settings });
    return { paths: (await project.call('crawl')).paths.slice(1), said: project.said };
  };

  test('are skipped and named, without their tokens', async () => {
    const { paths, said } = await crawled({});
    expect(paths).toEqual(['/admin/7']);
    expect(said).toMatch(/Skipped 3 links.*\/admin\/7\/delete.*token=….*settings\.include/);
    expect((await crawled({ curl_opts: {} })).paths).toHaveLength(4);
  });

  test('come in by an include that spells them out, and not by one that limits the crawl', async () => {
    expect((await crawled({ include: ['^/', 'delete$'] })).paths).toEqual([
      '/admin/7',
      '/admin/7/delete',
      '/admin/docs/remove',
    ]);
    expect((await crawled({ include: '^/admin' })).paths).toEqual(['/admin/7', '/admin/docs/remove']);
    expect((await crawled({ include: '^/admin/7', exclude: 'docs' })).paths).toEqual(['/admin/7', '/admin/7/delete']);
  });

  test('are not asked of the logged-in side because the other links to them', async () => {
    const [before, after] = [await startSite(pages), await startSite({ '*': text('a') })];
    const project = new Project().configure({
      before_url: before.url,
      after: { url: after.url, curl_opts: { cookie: 'a=1' } },
    });
    await project.diff();
    expect(after.count('/admin/7/delete')).toBe(0);
    await project.diff({ paths: ['/admin/7/delete'] });
    expect(project.said).toContain('1 listed path may log out or change the site');
  });
});

test.for([
  [{ '/': page(`${loginForm()}<a href="/help">Help</a>`), '/help': text('Help') }, ''],
  [{ '/': redirect('/login'), '/login': page(loginForm()) }, ''],
  [{ '/app': redirect('/login'), '/login': page(loginForm()) }, '/app'],
])('a crawl that finds only a login form says so', async ([pages, base]) => {
  const project = new Project().configure({ after_url: (await startSite(pages)).url + base });
  expect((await project.run('crawl')).err).toMatch(/only (?:a|to the) login form.*Give the config a "login"/);
});
