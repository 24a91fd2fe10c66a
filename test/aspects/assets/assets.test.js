// What pages load: following it, pairing it, storing it.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { css, diffWithAssets, edits, js, json, png, sheet, sitesWithAssets } from '../../support/assets.js';
import { oneSite, Project } from '../../support/project.js';
import { numbered, page, redirect, startSite } from '../../support/site.js';

const styled = (rules, href = '/site.css') => ({ '/': page('<p>a</p>', sheet(href)), [href]: css(rules) });

describe('what is followed', () => {
  const PAGES = {
    src: '<img src="/x.png">',
    srcset: '<img srcset="/same.png 1x,\n /x.png 2x">',
    lazy: '<img data-src="/x.png">',
    picture: '<picture><source srcset="/x.png"></picture>',
    poster: '<video poster=x.png></video>',
    sprite: '<svg><use xlink:href="/x.png#a"/></svg>',
    icon: '<link rel="shortcut icon" href="/x.png">',
    preload: '<link rel="preload" as="image" href="/x.png">',
    attribute: '<div style="background: URL(&quot;/x.png&quot;)"></div>',
    element: '<style>a{background:image-set("/x.png" 1x)}</style>',
    noscript: '<noscript><img src="/x.png"></noscript>',
    base: '<base href="/deep/"><img src="../x.png">',
    import: '<style>@import url(/moved.css) screen;</style>',
    module: '<script type="module">import("/deep/a.js")</script>',
    map: '<script type="importmap">{"imports":{"a":"/deep/a.js"}}</script>',
    island: '<my-island component-url="/deep/a.js"></my-island>',
    manifest: '<link rel="manifest" href="/app.webmanifest">',
    upper: '<IMG SRC=&#47;x&#46;png>',
    commas: '<img srcset="/w_1,h_2/none.png 1x,/x.png 2x">',
    mixed: '<div style="background:Url(/x.png)"></div>',
    entity: '<div style="background:url&#40;/x.png)"></div>',
    cell: '<table><tr><td background="/x.png"></td></tr></table>',
    lazyBackground: '<div data-bg="/x.png"></div>',
    shadow: '<div><template shadowrootmode="open"><img src="/x.png"></template></div>',
    srcdoc: '<iframe srcdoc="<img src=/x.png>"></iframe>',
    filter: '<svg><filter><feImage href="/x.png"/></filter></svg>',
    svgScript: '<svg><script href="/deep/a.js"></script></svg>',
    svgFile: '<object data="/deep/a.svg"></object>',
    svgSheet: '<object data="/deep/b.svg"></object>',
    worker: '<script>navigator.serviceWorker.register( "sw.js")</script>',
    assigned: '<script>image.src = "x.png"</script>',
    namesake: '<img src="/none/x.png"><script>show("/x.png")</script>',
    accent: '<link rel="stylesheet" href="/é.css">',
  };
  const IGNORED = {
    comment: '<!-- <img src="/x.png"> -->',
    link: '<a href="/x.png">x</a>',
    code: '<pre>url(/x.png)</pre><style>/* url(/x.png) */</style>',
  };
  const site = (colour) => ({
    ...Object.fromEntries(Object.entries({ ...PAGES, ...IGNORED }).map(([name, html]) => [`/${name}`, page(html)])),
    '/x.png': png(colour),
    '/deep/a.svg': { type: 'image/svg+xml', body: '<svg><image href="../x.png"/></svg>' },
    '/deep/b.svg': { type: 'image/svg+xml', body: '<?xml-stylesheet href="er/a.css"?><svg/>' },
    '/sw.js': js('importScripts("none.js", "deep/b.js")'),
    '/%C3%A9.css': css('a{background:url(x.png)}'),
    '/same.png': png('000000'),
    '/moved.css': redirect('/deep/er/a.css'),
    '/deep/er/a.css': css('@import "a.css";a{background:url(../../x.png)}'),
    '/deep/a.js': js('export * from "./b.js"'),
    '/deep/b.js': js('import "./a.js"; new URL("../x.png", import.meta.url)'),
    '/app.webmanifest': json('{"icons":[{"src":"x.png"}]}'),
  });

  test('a replaced image is one change on all pages that reach it, and is fetched once', { tags: 'slow' }, async () => {
    const { project, after } = await sitesWithAssets(site('ff0000'), site('0000ff'));
    const { changes } = await project.diff();
    expect(changes).toMatchObject([{ kind: 'image', file: '/x.png', before: expect.stringContaining('PNG 4×2') }]);
    expect(changes[0].paths).toEqual(Object.keys(PAGES).map((name) => `/${name}`));
    expect(after.count('/x.png')).toBe(1);
  });

  test('without assets, nothing is fetched, and the run says so', async () => {
    const { project, after } = await sitesWithAssets(site('ff0000'), site('0000ff'), { compare: undefined });
    expect([(await project.diff()).passed, after.count('/x.png')]).toEqual([true, 0]);
    expect(project.said).toContain('Not looked at: stylesheets, scripts and images');
  });

  test('another host is read only if it is named, and gets no login', async () => {
    const cdn = await startSite({ '/1.css': css('a{top:0}'), '/2.css': css('a{top:1px}') });
    const sides = [1, 2].map((n) => ({ '/': page('', sheet(`${cdn.url}/${n}.css`)) }));
    expect((await diffWithAssets(...sides)).said).toContain(`2 files on 127.0.0.1:${cdn.port}`);
    expect(cdn.requests).toEqual([]);
    const curl_opts = { userpwd: 'a:b', cookie: 'a=b', httpheader: { 'X-Key': 'k' } };
    const report = await diffWithAssets(...sides, { settings: { asset_hosts: `127.0.0.1:${cdn.port}`, curl_opts } });
    expect(edits(report)).toContainEqual(['a: top', '0', '1px']);
    expect(cdn.requests.map(({ headers }) => headers.authorization ?? headers.cookie ?? headers['x-key'])).toEqual([
      undefined,
      undefined,
    ]);
  });

  test('a string that reads like an action is not fetched, and is named', async () => {
    const site = {
      '/': page(
        '<img src="/i/logout.svg"><script>a("/user/logout.js", "/posts/7/delete.js", "/a1b2c3d4e5.json")</script>',
      ),
      '/a1b2c3d4e5.json': json('{"src":"/cron"}'),
    };
    const { project, after } = await sitesWithAssets(site, site);
    expect((await project.diff()).passed).toBe(true);
    expect(['/user/logout.js', '/posts/7/delete.js', '/cron', '/i/logout.svg'].map(after.count)).toEqual([0, 0, 0, 1]);
    expect(project.said).toContain('change the site (/posts/7/delete.js, /user/logout.js)');
  });

  test("a file outside the base path is asked for with the base URL's query", async () => {
    const site = (top) =>
      startSite({ '/docs/?key=k': page('', sheet('/a.css')), '/a.css?key=k': css(`a{top:${top}px}`) });
    const [before, after] = (await Promise.all([1, 2].map(site))).map(({ url }) => `${url}/docs/?key=k`);
    const report = await new Project().diff({ before, after, paths: ['/'], compare: 'assets' });
    expect(edits(report)).toEqual([['a: top', '1px', '2px']]);
  });

  test('a host that both sides load from is asked at one pace, and a redirect takes no login there', async () => {
    const cdn = await startSite({ '/a.css': css(''), '/b.css': css(''), '/c.css': css('') });
    const site = { '/': page('', ['a', 'b'].map((name) => sheet(`${cdn.url}/${name}.css`)).join('')) };
    const settings = { asset_hosts: '127.0.0.1', interval: 150 };
    const { project } = await sitesWithAssets(site, site, { settings });
    const startedAt = performance.now();
    await project.diff();
    expect(performance.now() - startedAt).toBeGreaterThanOrEqual(3 * 150);

    const sent = { '/': page('', sheet('/c.css')), '/c.css': redirect(`${cdn.url}/c.css`) };
    await diffWithAssets(sent, sent, { settings: { curl_opts: { userpwd: 'a:b', cookie: 'a=b' } } });
    expect(cdn.requests.map(({ headers }) => headers.authorization ?? headers.cookie)).toEqual(
      Array(6).fill(undefined),
    );
  });

  test('one page that moves to the www twin does not take the files of the others with it', async () => {
    const side = async (top) => {
      const site = await startSite({
        '/': ({ headers: { host } }) => (host.startsWith('www.') ? page('') : redirect(`http://www.${host}/`)),
        '/b': () => sleep(200, page('', sheet('/a.css'))),
        '/a.css': ({ headers }) => (headers.authorization ? css(`a{top:${top}px}`) : { status: 403 }),
      });
      const curl_opts = { userpwd: 'a:b', resolve: `*:${site.port}:127.0.0.1` };
      return { url: `http://site.test:${site.port}`, curl_opts };
    };
    const project = new Project();
    project.configure({ before: await side(1), after: await side(2) });
    expect(edits(await project.diff({ paths: ['/', '/b'], compare: 'assets' }))).toEqual([['a: top', '1px', '2px']]);
  });

  test('a page in UTF-16 is read for its files', async () => {
    const body = Buffer.from(`\ufeff${page('', sheet('/site.css'))}`, 'utf16le');
    const { project } = await sitesWithAssets(
      ...['a{top:0}', 'a{top:1px}'].map((rules) => ({ ...styled(rules), '/': { type: 'text/html', body } })),
    );
    expect(edits(await project.diff({ paths: ['/'] }))).toEqual([['a: top', '0', '1px']]);
  });

  test('a URL in place of a host is refused', async () => {
    await expect(diffWithAssets({ '/': '' }, {}, { settings: { asset_hosts: ['https://cdn.test/'] } })).rejects.toThrow(
      'settings.asset_hosts[0]: "https://cdn.test/" must be a host',
    );
  });
});

describe('files that cannot be had', () => {
  test.each([
    ['gone', { status: 404 }, 'A stylesheet is missing: /site.css'],
    ['forbidden', { status: 403 }, 'A stylesheet is missing: /site.css'],
    ['a fallback page', { body: page('app') }, 'A stylesheet is not served as one: /site.css'],
    ['of another type', { type: 'text/plain', body: 'a{top:0}' }, 'A stylesheet is not served as one: /site.css'],
  ])('one that is now %s is broken', async (_, reply, title) => {
    const { groups } = await diffWithAssets(styled('a{top:0}'), { ...styled(''), '/site.css': reply });
    expect(groups).toMatchObject([{ stake: 'broken', title }]);
  });

  test('one that both sides lack is no change, and is named', async () => {
    const site = { '/': page('<img src="/none.png">') };
    expect(await diffWithAssets(site, { ...site, '*': page('app') })).toMatchObject({
      passed: true,
      said: expect.stringContaining('1 file that both sides lack (/none.png)'),
    });
  });

  test.each([
    ['refuse to give', { status: 403 }],
    ['give an HTML page', { body: '<?xml version="1.0"?><!-- a --><!DOCTYPE html><html></html>' }],
    ['give an HTML page', { body: '<title>Welcome</title>' }],
  ])('where both sides %s, the run says that none was compared', async (words, reply) => {
    const site = { ...styled(''), '/site.css': reply };
    const { said } = await diffWithAssets(site, site);
    expect(said).toContain(`both sides ${words} (/site.css)`);
    expect(said).toContain('None of the files that the pages load was compared.');
  });

  test.each([
    ['asks for a login', { status: 401 }, {}],
    ['leads to a login', redirect('/login'), {}],
    ['is a redirect that is not followed', redirect('/b.css'), { followlocation: false }],
  ])('a stylesheet that %s on both sides is an error', async (_, reply, curl_opts) => {
    const site = { ...styled(''), '/site.css': reply, '/login': { body: page('Who?') }, '/b.css': css('') };
    const { paths } = await diffWithAssets(site, site, { settings: { curl_opts } });
    expect(paths['/']).toMatchObject({ result: 'error', message: expect.stringContaining('/site.css') });
  });

  describe('in folders', () => {
    const diffOf = (before, after) => {
      const project = new Project();
      for (const [folder, files] of Object.entries({ before, after }))
        for (const [name, text] of Object.entries(files)) project.write(`${folder}/${name}`, text);
      return project.diff({ before: project.at('before'), after: project.at('after'), compare: 'assets' });
    };
    const rest = { 'index.html': page('', sheet('/docs/a.css')), 'a.css': 'a{top:0}' };

    test('a namesake further up does not stand in for a deleted one', async () => {
      const { groups } = await diffOf({ ...rest, 'docs/a.css': 'a{top:0}' }, rest);
      expect(groups).toMatchObject([{ title: 'A stylesheet is missing: /docs/a.css' }]);
    });

    test('a site for a subpath may have a folder of that name', async () => {
      const site = { ...rest, 'docs/index.html': page('') };
      expect(edits(await diffOf(site, { ...site, 'a.css': 'a{top:1px}' }))).toEqual([['a: top', '0', '1px']]);
    });
  });

  test('one that the server fails on is an error of the page, unless it is excluded', async () => {
    const site = { ...styled(''), '/site.css': { status: 500 } };
    const failed = await diffWithAssets(site, site, { settings: { retries: 0 } });
    expect(failed.paths['/']).toMatchObject({ result: 'error', message: expect.stringContaining('/site.css') });
    const excluded = await diffWithAssets(site, site, { settings: { asset_exclude: 'site\\.css' } });
    expect([excluded.passed, excluded.said]).toEqual([
      true,
      expect.stringContaining('asset_exclude names (/site.css)'),
    ]);
  });
});

describe('generated names', () => {
  const build = ({ file, scope, id, colour = 'red', inPage = scope, text = '', key = 'a1b2c3d4e5' }) => ({
    '/': page(
      `<!--${id.replaceAll('-', '_')}--><p class="card-${inPage}">Code ${text}</p><script>go({app:"${file}",key:"${key}"})</script>` +
        `<script>self.__next_f.push([1,${JSON.stringify(`0:{"P":null,"b":"${id}"}`)}])</script>`,
      sheet(`/app-${file}.css?v=${file}`),
    ),
    [`/app-${file}.css?v=${file}`]: css(`.card-${scope}{color:${colour}}`),
  });
  const OLD = { file: 'Bx3_k9Qz', scope: '1uha8ag', id: 'U8zVvJNjFIxI2x2ua54ga' };
  const NEW = { file: 'C-7dKw0p', scope: 'x9k2m4', id: 'BBc7NAXPH6GoqKd6wW1-P' };

  test('a rebuild is no change, either way round', async () => {
    expect(edits(await diffWithAssets(build(OLD), build(NEW)))).toEqual([]);
    expect(edits(await diffWithAssets(build(NEW), build(OLD)))).toEqual([]);
  });

  test('an edit in a rebuild is the only change', async () => {
    const report = await diffWithAssets(build(OLD), build({ ...NEW, colour: 'blue' }));
    expect(report.groups.map(({ title }) => title)).toEqual(['.card-1uha8ag: color red → blue']);
  });

  test.each([
    ['a page that still has the old class', {}, { inPage: OLD.scope }],
    ['a key that names nothing', {}, { key: 'f6e7d8c9b0' }],
    ['a name in the visible text', { text: OLD.file }, { text: NEW.file }],
    ['a colour', { colour: '#2a7f62' }, { colour: '#c0392b' }],
  ])('%s counts', async (_, old, now) => {
    expect((await diffWithAssets(build({ ...OLD, ...old }), build({ ...NEW, ...now }))).passed).toBe(false);
  });

  test('a chosen name counts, and its file is paired by its place', async () => {
    const report = await diffWithAssets(styled('a{top:0}', '/summer.css'), styled('a{top:1px}', '/winter.css'));
    expect(edits(report)).toEqual([
      ['a: top', '0', '1px'],
      ['link[href]', '/summer.css', '/winter.css'],
    ]);
  });

  test('without assets, new hashes lead to them and not to learn', async () => {
    const { said } = await diffWithAssets(styled('', '/a.3f2a91bc77.css'), styled('', '/a.9c1d07e4ab.css'), {
      compare: 'markup',
    });
    expect([said.includes('--compare assets'), said.includes('learn')]).toEqual([true, false]);
  });

  test('in folders, a chunk that only a table names is paired, and missed if it is gone', async () => {
    const project = new Project();
    const write = (folder, hash, step) => {
      project.write(`${folder}/index.html`, page('<script src="/docs/js/main.js"></script>'));
      project.write(`${folder}/js/main.js`, `load = (id) => "js/" + id + "." + {7:"${hash}"}[id] + ".js"`);
      project.write(`${folder}/js/7.${hash}.js`, `count += ${step}`);
    };
    write('a', '3f2a91bc', 1);
    write('b', '9c1d07e4', 5);
    const diff = () => project.diff({ before: project.at('a'), after: project.at('b'), compare: 'assets' });
    expect(edits(await diff())).toEqual([['/js/7.9c1d07e4.js', 'count += 1;', 'count += 5;']]);
    project.remove('b/js/7.9c1d07e4.js');
    expect((await diff()).groups[0]).toMatchObject({
      stake: 'broken',
      title: 'A script is missing: /js/7.3f2a91bc.js',
    });
  });
});

describe('rules', () => {
  test('one that masks names or removes their elements hides no edit', async () => {
    const sides = [styled('a{color:#3f2a91}', '/3f2a91.css'), styled('a{color:#9c1d07}', '/9c1d07.css')];
    for (const config of [{ sanitization: [{ pattern: '\\h{6}' }] }, { selector: 'body' }])
      expect(edits(await diffWithAssets(...sides, config))).toEqual([['a: color', '#3f2a91', '#9c1d07']]);
  });

  test('a script that is newly loaded counts even if a rule hides its tag', async () => {
    const after = { '/': page('a', '<script src="/new.js"></script>'), '/new.js': js('1') };
    const { groups } = await diffWithAssets({ '/': page('a') }, after, { selector: 'body' });
    expect(groups).toMatchObject([{ title: 'A script is newly loaded: /new.js' }]);
  });

  test("one with a file's path applies to that file, and an image goes with its removed element", async () => {
    const site = (time, colour) => ({
      '/': page(`<div class="ad"><img src="/${colour}.png"></div><script src="/env.js"></script>`),
      '/env.js': js(`now = ${time}`),
      [`/${colour}.png`]: png(colour),
    });
    const sides = [site(1, 'ff0000'), site(2, '0000ff')];
    const dom_transform = [{ type: 'remove', selector: '.ad' }];
    expect((await diffWithAssets(...sides, { dom_transform })).changes).toMatchObject([{ file: '/env.js' }]);
    const sanitization = [{ path: '^/env\\.js', pattern: '\\d+', substitute: '0' }];
    expect((await diffWithAssets(...sides, { dom_transform, sanitization })).passed).toBe(true);
  });

  test('the presets take the build id and the build time, and nothing else', async () => {
    const site = (id, time, word) => ({
      '/': page(
        `<script>f("{\\"b\\":\\"${id}\\",\\"w\\":\\"${word}\\"}")</script><script src="/_app/immutable/a.js"></script>`,
      ),
      '/_app/immutable/a.js': js(`const v="${time}",b=globalThis.__sveltekit_x`),
    });
    const old = site('U8zVvJNjFIxI2x2ua54ga', 1797746932101, 'a');
    const now = (word) => site('wEDiSIQwIuw1Q2vqSYp7V', 1797746955555, word);
    const settings = { preset: ['nextjs', 'sveltekit'] };
    expect((await diffWithAssets(old, now('a'))).changes).toHaveLength(2);
    expect((await diffWithAssets(old, now('a'), { settings })).changes).toHaveLength(0);
    expect((await diffWithAssets(old, now('b'), { settings })).changes).toHaveLength(1);
  });
});

describe('groups', () => {
  const hydrated = (word, step) => ({
    '/': page(
      `<p>Water it ${word} now</p><script>hydrate("${'x '.repeat(2000)}Water it ${word} now");more(1,2,3);step(${step})</script>`,
    ),
  });

  test('a payload that repeats an edit joins it, and another edit in that script does not', async () => {
    const { groups } = await diffWithAssets(hydrated('weekly', 1), hydrated('daily', 5));
    expect(groups.map(({ changes }) => changes.length)).toEqual([2, 1]);
  });

  test('the bundles of an upgrade are one group', async () => {
    const site = (version) => ({
      '/': page([0, 1, 2, 3].map((n) => `<script src="/p${n}"></script>`).join('')),
      ...numbered(4, (n) => js(`lib${n}(${version})`)),
    });
    expect((await diffWithAssets(site(1), site(2))).groups).toMatchObject([
      { title: expect.stringMatching(/^4 scripts changed/) },
    ]);
  });

  test('a JSON page is compared by value', async () => {
    const { project, after } = await sitesWithAssets(
      { '/': json('{"a":1,"b":2}') },
      { '/': json('{ "b": 2, "a": 1 }') },
    );
    expect((await project.diff({ paths: ['/'] })).passed).toBe(true);
    after.pages['/'] = json('{"b":3,"a":1}');
    expect(edits(await project.diff({ paths: ['/'] }))).toEqual([['$.b', '2', '3']]);
  });

  test('an accepted edit covers no later one in the same file', async () => {
    const { project, after } = await sitesWithAssets(
      styled('a{top:0}b{top:0}a{top:0}'),
      styled('a{top:1px}b{top:0}a{top:0}'),
    );
    await project.diff();
    await project.call('accept', { all: true });
    expect((await project.diff()).passed).toBe(true);
    after.pages['/site.css'] = css('a{top:0}b{top:0}a{top:1px}');
    expect((await project.diff()).passed).toBe(false);
  });
});

describe('the baseline', () => {
  test('of one site holds the files, through later runs and failing stores', async () => {
    const { site, project } = await oneSite(styled('a{top:0}'), { retries: 0 });
    await project.call('crawl', { compare: 'assets' });
    site.pages['/site.css'] = { status: 503 };
    expect(await project.call('store', { compare: 'assets' })).toMatchObject({ isComplete: false, stored: 0 });
    site.pages['/site.css'] = css('a{top:1px}');
    await project.diff();
    for (const _ of [1, 2]) expect(edits(await project.diff({ compare: 'assets' }))).toEqual([['a: top', '0', '1px']]);
    expect((await project.call('explain', { path: '/', compare: 'assets' })).changes).toMatchObject([{ after: '1px' }]);
  });

  test('is not replaced without its files in silence', async () => {
    const { site, project } = await oneSite(styled('a{top:0}'));
    await project.call('crawl', { compare: 'assets' });
    site.pages['/site.css'] = { status: 403 };
    expect((await project.run('store', '--compare=assets')).err).toMatch(
      /Stored as missing: 1 file .*site.css \(403\)/,
    );
    expect((await project.run('store')).err).toContain('The baseline had assets');
    expect((await project.run('store')).err).toBe('');
  });

  test("of one site that lacks them, or a host's, stops the run", async () => {
    const cdn = await startSite({ '/a.css': css('') });
    const { site, project } = await oneSite({ '/': page('', sheet(`${cdn.url}/a.css`)) });
    await project.call('crawl');
    const { code, err } = await project.run('diff', '--compare=assets');
    expect([code, err]).toEqual([1, expect.stringContaining('"sitediff store --compare assets"')]);
    await project.run('store', '--compare=assets');
    expect((await project.diff({ compare: 'assets' })).passed).toBe(true);
    project.configure({ after: { url: site.url }, settings: { asset_hosts: '127.0.0.1' } });
    await expect(project.diff({ compare: 'assets' })).rejects.toThrow('lacks assets');
  });

  test('of two sites that lacks them is fetched anew, and stays', async () => {
    const { project, before } = await sitesWithAssets(styled('a{top:0}'), styled('a{top:1px}'));
    await project.diff({ compare: 'markup' });
    const stored = project.read('sitediff/snapshot/before.json');
    expect([(await project.diff()).passed, before.count('/')]).toEqual([false, 2]);
    expect([project.said, project.read('sitediff/snapshot/before.json')]).toEqual([
      expect.stringContaining('fetched anew'),
      stored,
    ]);
  });

  test('a resumed store fetches only what is left', async () => {
    const { site, project } = await oneSite(
      { ...styled(''), '/b': page('', sheet('/b.css')), '/b.css': { status: 503 } },
      { retries: 0 },
    );
    const options = { compare: 'assets', paths: ['/', '/b'] };
    await project.call('store', options);
    site.pages['/b.css'] = css('');
    expect(await project.call('store', { ...options, resume: true })).toMatchObject({ isComplete: true, stored: 2 });
    expect(['/site.css', '/b', '/b.css'].map(site.count)).toEqual([1, 1, 2]);
  });

  test('shards merge to what one run gives, and only if they compared the same things', async () => {
    const site = (top) => ({ ...numbered(6, (n) => page(n, sheet('/site.css'))), '/site.css': css(`a{top:${top}px}`) });
    const { project } = await sitesWithAssets(site(1), site(2));
    const shard = (n, more) =>
      project.diff({
        directory: project.at(`part${n}`),
        config: project.at('sitediff/sitediff.yaml'),
        paths: Object.keys(numbered(6, String)),
        shard: `${n}/2`,
        ...more,
      });
    const merge = () => project.call('merge', { directories: [project.at('part1'), project.at('part2')] });
    await shard(1);
    await shard(2);
    expect((await merge()).report.changes).toEqual((await project.diff()).changes);
    await shard(2, { compare: 'markup' });
    await expect(merge()).rejects.toThrow('they differ in their --compare');
  });

  test('init writes what is to be compared, and refuses what is not known', async () => {
    const project = new Project();
    await project.run('init', 'a', 'b', '--compare', 'text,assets');
    expect(project.read('sitediff/sitediff.yaml')).toContain('compare:\n  - text\n  - assets');
    expect((await project.run('init', 'a', '--compare', 'asset')).err).toContain('did you mean "assets"?');
  });
});
