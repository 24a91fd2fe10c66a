// What a script throws and what the browser refuses counts, also where no pixel shows it.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { RECORDING } from '../../src/replay/recording-format.js';
import { css, js, json, png, sheet } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { hex } from '../support/chance.js';
import { formatChanges, LOOK, testPages } from '../support/look.js';
import { inRepository, oneSite, Project, twoSites } from '../support/project.js';
import { page, redirect, startSite } from '../support/site.js';

const script = (src, more = '') => page(`<p>a</p><script src="${src}" ${more}></script>`);
const inline = (code, more = '') => page(`<p>a</p><script ${more}>${code}</script>`);
const registering = (name) => inline(`navigator.serviceWorker.register('/${name}' + '.js')`);
const styled = (head) => page('<p>a</p>', head);
const under = (policy, body) => ({ body, headers: { 'content-security-policy': policy } });
const integrity = (text) => `integrity="sha256-${createHash('sha256').update(text).digest('base64')}"`;
const withHeaders = (file, headers) => ({ ...file, headers });
const NOSNIFF = { 'x-content-type-options': 'nosniff' };
const PLAIN = { type: 'text/plain', body: '/**/' };
const CODE = js('var cart = [];');
const FONTS = 'node_modules/playwright-core/lib/vite/traceViewer';
const [FONT_FILE] = fs.readdirSync(inRepository(FONTS)).filter((name) => name.endsWith('.ttf'));
const FONT = { type: 'font/ttf', body: fs.readFileSync(inRepository(`${FONTS}/${FONT_FILE}`)) };
const fontFace = (url) => styled(`<style>@font-face{font-family:f;src:url(${url})}p{font-family:f,serif}</style>`);

const format = (changes) =>
  changes
    .filter(({ kind }) => kind !== 'look')
    .map((change) => (change.kind === 'script-error' ? change.after : formatChanges([change])[0]));
const titles = ({ groups }) => groups.map(({ stake, title }) => `${stake}: ${title}`);
const warnings = ({ said }) => said.split('\n').filter((line) => /on both sides|no headers/.test(line));

describe.skipIf(!hasBrowser)('in the browser', { tags: 'browser' }, () => {
  describe('under look', () => {
    const same = (name, html, ...expected) => [name, html, html, expected];
    const nonced = (mismatch, render) => () => {
      const nonce = hex();
      return under(`default-src 'nonce-${nonce}'`, render(`nonce="${mismatch ? hex() : nonce}"`, nonce));
    };
    const losesNonce = (name, render, expected) => [name, nonced(false, render), nonced(true, render), [expected]];
    const byNonce = 'is refused, as its nonce does not match the content security policy';
    const byPolicy = 'is refused by the content security policy';
    const telling = (attribute, nonce) => inline(`var nonce = "${nonce}";`, attribute);
    const chosen = (ok, broken) => ({
      '/ok.js': CODE,
      '/ok.css': css('i{top:0}'),
      '/frame': ok ? inline('') : inline('inFrame()'),
      '/throws.js': js(ok ? '' : 'inWorker()'),
      '/buys.js': js(ok ? '' : 'buy()'),
      '/denied': ok ? inline('') : { body: inline(''), headers: { 'x-frame-options': 'DENY' } },
      '/orphan': ok ? inline('') : under("frame-ancestors 'none'", inline('')),
      '/allowed': {
        body: inline(''),
        headers: ok ? {} : { 'x-frame-options': 'DENY', 'content-security-policy': "frame-ancestors 'self'" },
      },
      '/a.png': png('ff0000'),
      '/syntax.js': js(ok ? '' : 'a b'),
      '/html.js': ok ? CODE : page('Not found'),
      '/type.js': ok ? CODE : PLAIN,
      '/type.css': ok ? css('') : PLAIN,
      '/sniffed.js': ok ? PLAIN : withHeaders(PLAIN, NOSNIFF),
      '/strict.js': ok ? CODE : withHeaders(CODE, NOSNIFF),
      '/edited.js': js(ok ? '1' : '2'),
      '/edited.css': css(ok ? '.unused{top:0}' : '.unused{top:1px}'),
      '/secret.css': ok ? css('') : { status: 403 },
      '/gone.css': ok ? css('') : redirect('/frame'),
      '/cut.ttf': ok ? FONT : { ...FONT, body: 'cut off' },
      '/moved.css': ok ? css('i{top:0}') : redirect('/ok.css'),
      [`/load?${broken}`]: CODE,
      ...(ok && { '/lost.js': CODE, '/lost.ttf': FONT }),
    });
    testPages(
      [
        ['an error', inline(''), inline('buy()'), ['ReferenceError: buy is not defined']],
        ['a rejection', inline(''), inline('Promise.reject(new Error("no"))'), ['Error: no']],
        ['a syntax error', inline(''), inline('a b'), [expect.stringContaining("Unexpected identifier 'b'")]],
        same('an error in a frame', page('<iframe src="/frame"></iframe>'), 'ReferenceError: inFrame is not defined'),
        same('an error in a worker', inline('new Worker("/throws.js")'), 'ReferenceError: inWorker is not defined'),
        same(
          'a module worker with a syntax error',
          inline('new Worker("/syntax.js", { type: "module" })'),
          'A script does not start as a worker: /syntax.js',
        ),
        ['an old error', inline('buy()'), inline('buy() ')],
        same(
          'an old error in a second script',
          inline('buy()</script><script src="/buys.js">'),
          'ReferenceError: buy is not defined',
        ),
        ['an old error in two scripts', ...['', ' '].map((space) => inline(`buy()</script><script>${space}buy()`))],
        [
          'an old error more often',
          ...[1, 3].map((n) => inline(`for (let i = 0; i < ${n}; i++) setTimeout(() => buy())`)),
        ],
        ['a mended error', inline('buy()'), inline('')],
        ['an error that names its host', ...['?v=1', '?v=2'].map((v) => inline(`import("/none.js${v}")`))],
        ['an error of a blocked request', ...[1, 2].map((n) => inline(`fetch("/${n}", { method: "POST" })`))],
        [
          'a rejection that is caught late',
          inline(''),
          inline('const p = Promise.reject(new Error("late")); setTimeout(() => p.catch(() => {}), 20)'),
        ],
        same('a lost script', script('/lost.js'), 'A script is missing (404): /lost.js'),
        same('a lost service worker', registering('lost'), 'A script is missing (404): /lost.js'),
        same("a service worker's type", registering('type'), 'A script is refused for its MIME type: /type.js'),
        ['a new service worker', inline(''), registering('ok')],
        ...['/denied', '/orphan'].map((src) =>
          same(
            `the frame ${src}`,
            page(`<iframe src="${src}"></iframe>`),
            `A frame is refused by its X-Frame-Options or frame-ancestors: ${src}`,
          ),
        ),
        same('frame-ancestors overrules X-Frame-Options', page('<iframe src="/allowed"></iframe>')),
        [
          'a policy and an image',
          page('<img src="/a.png">'),
          under("img-src 'none'", page('<img src="/a.png">')),
          [`An image ${byPolicy}: /a.png`],
        ],
        same('a lost font', fontFace('/lost.ttf'), 'A font is missing (404): /lost.ttf'),
        same('a damaged font', fontFace('/cut.ttf'), 'A font is damaged: /cut.ttf'),
        same(
          'a redirect to a page',
          styled(sheet('/gone.css')),
          'A stylesheet has an HTML page in its place: /gone.css',
        ),
        same('a forbidden stylesheet', styled(sheet('/secret.css')), 'A stylesheet is missing (403): /secret.css'),
        same(
          'one file of a loader in place of another',
          page('<script src="/load?a"></script><script src="/load?b"></script>'),
          'A script is missing (404): /load?a',
        ),
        ['a file that both builds lack', script('/app.3f9a1c7e.js'), script('/app.b82d04e6.js')],
        same(
          'a page as a module',
          script('/html.js', 'type="module"'),
          'A script has an HTML page in its place: /html.js',
        ),
        same("a module's type", script('/type.js', 'type="module"'), 'A script is refused for its MIME type: /type.js'),
        same("a classic script's type", script('/type.js')),
        same("a stylesheet's type", styled(sheet('/type.css')), 'A stylesheet is refused for its MIME type: /type.css'),
        same("a stylesheet's type in quirks mode", sheet('/type.css')),
        same('nosniff', script('/sniffed.js'), 'A script is refused for its MIME type: /sniffed.js'),
        same('nosniff with the right type', script('/strict.js')),
        same('integrity', script('/edited.js', integrity('1')), 'A script fails its integrity check: /edited.js'),
        same(
          'integrity, after an edit of an unused rule',
          styled(`<link rel="stylesheet" href="/edited.css" ${integrity('.unused{top:0}')}>`),
          'A stylesheet fails its integrity check: /edited.css',
        ),
        ['integrity that was updated', ...['1', '2'].map((text) => script('/edited.js', integrity(text)))],
        [
          'integrity behind a redirect',
          ...['', ' '].map((space) =>
            styled(`<link rel="stylesheet" href="/moved.css" ${integrity('i{top:0}')}>${space}`),
          ),
        ],
        ['a policy', script('/ok.js'), under("script-src 'none'", script('/ok.js')), [`A script ${byPolicy}: /ok.js`]],
        [
          'a policy and an event handler',
          page('<p onclick="buy(1)">a</p>'),
          under("script-src 'self'", page('<p onclick="buy(1)">a</p>')),
          [`An inline script ${byPolicy}: inline script "onclick=buy(0)"`],
        ],
        ['a policy that allows all that is used', script('/ok.js'), under("default-src 'self'", script('/ok.js'))],
        [
          'a policy and an eval that is only tried',
          inline('try { eval("1") } catch {}'),
          under("script-src 'unsafe-inline'", inline('try { eval("1") } catch {}')),
        ],
        losesNonce("a file's nonce", (nonce) => script('/ok.js', nonce), `A script ${byNonce}: /ok.js`),
        losesNonce("an inline script's nonce", telling, `An inline script ${byNonce}: inline script "var nonce = …;"`),
        losesNonce(
          "an inline style's nonce",
          (nonce) => styled(`<style ${nonce}>i{top:0}</style>`),
          `An inline style ${byNonce}: inline style "i{top:0}"`,
        ),
        ['nonces that match', nonced(false, telling), nonced(false, telling)],
        ['nonces that never matched', nonced(true, telling), nonced(true, telling)],
      ],
      { files: [chosen(true, 'a'), chosen(false, 'b')], format },
    );
  });

  test('CORS, resource policies and outages are judged by what the other host answers', async () => {
    const allowing = (file, choose) => (request) => {
      const allowed = choose(request.headers.origin);
      return withHeaders(file, allowed ? { 'access-control-allow-origin': allowed } : {});
    };
    const files = { 'a.ttf': FONT, 'a.js': CODE, 'a.css': css(''), 'a.json': json('1') };
    const rules = { any: () => '*', echo: (origin) => origin, before: () => sites.before.url, none() {} };
    const cdn = await startSite(
      Object.fromEntries(
        Object.entries(rules).flatMap(([rule, choose]) =>
          Object.entries(files).map(([name, file]) => [`/${rule}/${name}`, allowing(file, choose)]),
        ),
      ),
    );
    const policy = { 'cross-origin-resource-policy': 'same-origin', 'access-control-allow-origin': '*' };
    Object.assign(cdn.pages, {
      '/own/a.js': withHeaders(CODE, policy),
      '/own/frame': script('/own/a.js'),
      '/down/a.js': { status: 503 },
    });
    const fonts = await startSite({ '/a.ttf': allowing(FONT, rules.any), '/down.ttf': { status: 503 } });
    const using = (rule) => {
      const at = `${cdn.url}/${rule}/a`;
      return fontFace(`${at}.ttf`).replace(
        '</body>',
        `<link rel="stylesheet" crossorigin href="${at}.css"><script type="module" src="${at}.js"></script>
        <script>fetch("${at}.json").catch(() => {})</script></body>`,
      );
    };
    const side = (moved) => ({
      '/echo': using('echo'),
      '/before': using('before'),
      '/none': using(moved ? 'none' : 'any'),
      '/opened': using(moved ? 'echo' : 'any'),
      '/posting': inline(
        `fetch("${cdn.url}/any/a.json").then(() => fetch("${cdn.url}/any/a.json", { method: "${moved ? 'POST' : 'GET'}" })).catch(() => {})`,
      ),
      ...Object.fromEntries(
        ['echo', 'none'].flatMap((rule) => [
          [`/via-${rule}`, fontFace(`/${rule}.ttf`)],
          [`/${rule}.ttf`, moved ? redirect(`${cdn.url}/${rule}/a.ttf`) : FONT],
        ]),
      ),
      '/shut-out': script(`${cdn.url}/${moved ? 'own' : 'any'}/a.js`),
      '/shut-out-but-cors': script(`${cdn.url}/${moved ? 'own' : 'any'}/a.js`, 'crossorigin'),
      '/shut-out-but-framed': page(moved ? `<iframe hidden src="${cdn.url}/own/frame"></iframe>` : ''),
      '/script-down': script(`${cdn.url}/${moved ? 'down' : 'any'}/a.js`),
      '/font-down': fontFace(`${fonts.url}/${moved ? 'down' : 'a'}.ttf`),
      '/plain': script(`${cdn.url}/${moved ? 'none' : 'any'}/a.js`),
    });
    const sites = await twoSites(side(false), side(true), {
      ...LOOK,
      settings: { asset_hosts: [`127.0.0.1:${cdn.port}`] },
    });
    const { changes, groups, paths } = await sites.project.diff({
      paths: Object.keys(side()).filter((path) => !path.includes('.')),
    });
    expect(
      changes
        .filter(({ kind }) => kind !== 'look')
        .map(({ paths, where, after }) => `${paths} ${where} ${after}`)
        .sort(),
    ).toEqual(
      ['before', 'none']
        .flatMap((rule) => ['css', 'js', 'json', 'ttf'].map((type) => `/${rule} ${cdn.url}/${rule}/a.${type} CORS`))
        .concat('/via-none /none.ttf CORS', `/shut-out ${cdn.url}/own/a.js resource policy`)
        .concat(`/font-down ${fonts.url}/down.ttf status 503`)
        .sort(),
    );
    expect(paths['/script-down'].message).toContain('a file that it loads cannot be read');
    expect(groups.filter(({ stake }) => stake !== 'broken')).toEqual([]);
  });

  test('one fault is one group under all, and has one id with and without --render', async () => {
    const side = (ok) => ({
      '/lost': page(
        '<script src="/js/lost.js"></script><script>cart.push(1)</script><script>window.cart.push(1)</script>',
      ),
      '/data': inline('fetch("/api/stock").then((r) => r.json())'),
      '/eval': ok ? inline('eval("1")') : under("script-src 'unsafe-inline'", inline('eval("1")')),
      '/sniffed': script('/sniffed.js'),
      '/html': script('/js/html.js'),
      '/js/html.js': ok ? CODE : page('Not found'),
      '/policy': ok ? inline('var a') : under("script-src 'self'", inline('var a')),
      '/error': inline('fetch("/a.json").then((r) => r.json()).then((list) => list.at(0).name)'),
      '/a.json': json(ok ? '[{}]' : '[]'),
      '/sniffed.js': ok ? PLAIN : withHeaders(PLAIN, NOSNIFF),
      ...(ok && { '/js/lost.js': js('var cart = { push() {} };'), '/api/stock': json('1') }),
    });
    const { project } = await twoSites(side(true), side(false), { ...LOOK, compare: 'all' });
    const paths = ['/lost', '/html', '/sniffed', '/policy', '/error', '/data', '/eval'];
    const faults = ({ changes }) =>
      changes.flatMap(({ kind, id, paths }) => (kind.endsWith('-error') ? `${id} ${paths}` : [])).sort();
    const all = await project.diff({ paths });
    expect(
      titles(all)
        .filter((title) => !/a\.json|\$/.test(title))
        .sort(),
    ).toEqual([
      'broken: A file is missing: /api/stock',
      expect.stringContaining('broken: A script fails: EvalError'),
      "broken: A script fails: TypeError: Cannot read properties of undefined (reading 'name')",
      'broken: A script is missing: /js/lost.js',
      'broken: A script is not served as one: /js/html.js',
      'broken: A script is refused for its MIME type: /sniffed.js',
      'broken: An inline script is refused by the content security policy: inline script "var a"',
    ]);
    expect(faults(all)).toHaveLength(10);
    for (const compare of ['text', 'look'])
      expect(faults(await project.diff({ paths, compare: [compare], render: true, cached: 'none' }))).toEqual(
        faults(all),
      );
  });

  test('a folder, which is drawn as if on https, refuses mixed content', async () => {
    const project = new Project().configure({ ...LOOK, settings: { other_hosts: false } });
    for (const [side, scheme] of [
      ['old', 'https'],
      ['new', 'http'],
    ])
      project.write(`${side}/index.html`, script(`${scheme}://cdn.invalid/a.js`));
    expect(titles(await project.diff({ before: project.at('old'), after: project.at('new') }))).toEqual([
      'broken: A script is refused as mixed content: http://cdn.invalid/a.js',
    ]);
  });

  const failing = {
    '/a': inline('buy()'),
    '/b': inline('buy()</script><script>buy()'),
    '/c': under("style-src 'none'", styled(sheet('/a.css'))),
    '/d': script('/sniffed.js'),
    '/a.css': css(''),
    '/sniffed.js': withHeaders(PLAIN, NOSNIFF),
  };
  const paths = ['/a', '/b', '/c', '/d'];
  const THROWN =
    'Scripts throw on both sides, so what they would go on to do is not compared: "ReferenceError: buy is not defined" on /a.';
  const REFUSED = 'Missing or refused in the browser on both sides: /a.css (content security policy) on /c';

  test('what fails on both sides of equal pages is a warning', async () => {
    const { site, project } = await oneSite(failing);
    project.configure({ ...LOOK, after: { url: site.url }, paths });
    await project.call('store');
    const report = await project.diff();
    expect(report.changes).toEqual([]);
    expect(warnings(project)).toEqual([THROWN, `${REFUSED}, /sniffed.js (MIME type text/plain) on /d.`]);
  });

  test.each([false, true])('a baseline of an earlier release gives true verdicts (render: %s)', async (render) => {
    const { site, project } = await oneSite({
      ...failing,
      '/e': script('/a.js'),
      '/a.js': CODE,
      '/f': registering('none'),
    });
    const config = render ? { compare: 'text', browser: { render } } : LOOK;
    project.configure({ ...config, after: { url: site.url }, paths: [...paths, '/e', '/f'] });
    const encode = RECORDING.encode.bind(RECORDING);
    const asBefore = vi
      .spyOn(RECORDING, 'encode')
      .mockImplementation(({ refusals, errors, files, serviceWorkers, ...rest }) => {
        const bare = Object.entries(files)
          .filter(([name]) => !serviceWorkers.includes(name))
          .map(([name, { headers, ...file }]) => [name, file]);
        return encode({ ...rest, files: Object.fromEntries(bare), errors: render ? [...new Set(errors)] : [] });
      });
    await project.call('store').finally(() => asBefore.mockRestore());
    Object.assign(site.pages, { '/b': inline('buy()</script><script>buy() '), '/a.js': undefined });
    expect(titles(await project.diff())).toEqual(['broken: A script is missing (404): /a.js']);
    expect(warnings(project)).toEqual([
      THROWN,
      `${REFUSED}.`,
      'Refused in the browser, but no change, as the before side has no headers to compare with: /sniffed.js (MIME type text/plain) on /d.',
    ]);
  });
});
