// URLs that need an import map, a variable or a base; integrity; and files that both sides lack.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { css, diffWithAssets, js, json, png, sitesWithAssets } from '../../support/assets.js';
import { page } from '../../support/site.js';

const script = (code) => `<script>${code}</script>`;
const module = (code) => `<script type="module">${code}</script>`;
const importMap = (map) => `<script type="importmap">${JSON.stringify(map)}</script>`;
const filesOf = ({ changes }) => changes.map(({ file }) => file).sort();

describe('the base of a URL in /js/app.js, on the page /shop/a', () => {
  test.each([
    ["const url = './x.js'; import(url)", '/js/x.js'],
    ["const url = 'lib/x.js'; import(url)", '/lib/x.js'],
    ["import 'lib/x.js'", '/lib/x.js'],
    ["const url = 'x.js'; new Worker(url)", '/shop/x.js'],
    ["new Worker('x.js')", '/shop/x.js'],
    ["new SharedWorker(new URL('x.js', import.meta.url))", '/js/x.js'],
    ["const url = new URL('x.json', import.meta.url); fetch(url.href)", '/js/x.json'],
    ["fetch(new URL('x.json', location.href))", '/shop/x.json'],
    ["fetch(location.origin + '/lib/x.json')", '/lib/x.json'],
    ["fetch('x.json')", '/shop/x.json'],
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the site's script has the template.
    ["var dir = '/lib/', name = 'x'; fetch(`${dir}${name}.json`)", '/lib/x.json'],
    ["const config = { url: 'x.js' }; tag.src = config.url", '/shop/x.js'],
    ["for (const name of ['x']) tag.setAttribute('src', name + '.js')", '/shop/x.js'],
    ["const url = '/lib/x.json'; { const url = 'x.json'; request.open('GET', url) }", '/shop/x.json'],
    ["function load(name) { tag.src = name + '.js' } load('x')", '/shop/x.js'],
    ["const names = ['./x.js']; names.forEach((name) => import(name))", '/js/x.js'],
    ["new Worker('/w/imports.js')", '/w/x.js'],
    ["new Worker('/w/nested.js')", '/w/x.json'],
    ["new Worker('/w/module.js', { type: 'module' })", undefined],
    ["fetch('x.json', { method: 'POST' })", undefined],
    ["const note = 'x.json'; fetch(other)", undefined],
  ])('%s', async (code, changed) => {
    const site = (number) => ({
      '/shop/a': page(`${importMap({ imports: { 'lib/': '/lib/' } })}<script type="module" src="/js/app.js"></script>`),
      '/js/app.js': js(code),
      '/w/imports.js': js("const name = 'x.js'; importScripts(name)"),
      '/w/nested.js': js("importScripts('/lib/fetches.js')"),
      '/w/module.js': js("import 'lib/x.js'"),
      '/lib/fetches.js': js("fetch('x.json')"),
      ...Object.fromEntries(
        ['/js', '/shop', '/lib', '/w'].flatMap((folder) => [
          [`${folder}/x.js`, js(`show("${folder}", "${folder}${number}")`)],
          [`${folder}/x.json`, json(`{"${folder}":${number}}`)],
        ]),
      ),
    });
    expect(filesOf(await diffWithAssets(site(1), site(2)))).toEqual(changed ? [changed] : []);
  });
});

test('one script leads to other files on pages with another folder or import map', async () => {
  const loading = (folder) =>
    page(`${importMap({ imports: { 'p/': folder } })}<script type="module" src="/app.js"></script>`);
  const site = (number) => ({
    '/a/': loading('/one/'),
    '/b/': loading('/one/'),
    '/a/other': loading('/two/'),
    '/app.js': js("import 'p/m.js'; fetch('data.json')"),
    '/a/data.json': json('1'),
    '/b/data.json': json(`${number}`),
    '/one/m.js': js('run(1)'),
    '/two/m.js': js(`run(${number})`),
  });
  expect(filesOf(await diffWithAssets(site(1), site(2)))).toEqual(['/b/data.json', '/two/m.js']);
});

test('a URL in a variable is not fetched if it may act', async () => {
  const site = { '/': page(script("const url = '/posts/7/delete.json'; fetch(url)")) };
  const { project, after } = await sitesWithAssets(site, site);
  await project.diff();
  expect(after.requests.map(({ path }) => path)).toEqual(['/']);
});

describe('integrity', () => {
  const hash = (text) => `sha384-${createHash('sha384').update(text).digest('base64')}`;
  const [CODE, RULES] = ['run(1);\n', 'p { color: red }'];
  const LOADERS = {
    script: `<script src="/a.js" integrity="${hash(CODE)}"></script>`,
    stylesheet: `<link rel="stylesheet" href="/a.css" integrity="${hash(RULES)}">`,
    modulepreload: `<link rel="modulepreload" href="/a.js" integrity="${hash(CODE)}">`,
    'second element': `<link rel="preload" as="script" href="/a.js"><script src="/a.js" integrity="${hash(CODE)}"></script>`,
    'import map and a variable':
      importMap({ integrity: { '/a.js': hash(CODE) } }) + module('const url = "/a.js"; import(url)'),
    'import map': importMap({ integrity: { '/a.js': hash(CODE) } }) + module('import "/b.js"'),
  };
  const site = (html, space) => ({
    '/': page(html),
    '/a.js': js(CODE + space),
    '/b.js': js('import "./a.js"'),
    '/a.css': css(RULES + space),
  });

  test.each(Object.entries(LOADERS))('a reformatted file is lost: %s', async (_, html) => {
    const { changes } = await diffWithAssets(site(html, ''), site(html, ' '));
    expect(changes).toMatchObject([{ kind: 'asset', after: 'refused (integrity)' }]);
  });

  test('a file that fits on neither side is named, and one that fits is not', async () => {
    const html = LOADERS.script + LOADERS.stylesheet;
    const pages = { ...site(html, ' '), '/a.css': css(RULES) };
    const { changes, said } = await diffWithAssets(pages, pages);
    expect(changes).toEqual([]);
    expect(said).toContain('browsers refuse 1 file for a wrong integrity attribute (/a.js)');
  });
});

describe('a hashed file that both sides lack', () => {
  test.each([
    ['an element', (name) => `<script src="/${name}"></script>`],
    ['a string in a script', (name) => script(`load("/${name}")`)],
  ])('is named if %s loads it', async (_, load) => {
    const site = (name) => ({ '/': page(`${load(name)}<img src="/a.png">`), '/a.png': png('000000') });
    const { said } = await diffWithAssets(site('app.3f2a91.js'), site('app.9c1d07.js'));
    expect(said).toContain('1 file that both sides lack (/app.9c1d07.js)');
  });

  test('is not named if only its folder was guessed wrong', async () => {
    const site = {
      '/': page(`<script src="/js/app.3f2a91.js"></script>${script('note("/other/app.3f2a91.js", "/plain.js")')}`),
      '/js/app.3f2a91.js': js(''),
    };
    expect((await diffWithAssets(site, site)).said).not.toContain('lack');
  });
});
