// A word is renamed only with proof that a build made it, and only where it is used as what was proven.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { renameInPage } from '../../../src/aspects/assets/renames/restore-old-generated-names.js';
import { css, diffWithAssets, edits, js, json, png, sheet, sitesWithAssets } from '../../support/assets.js';
import { Project } from '../../support/project.js';
import { page } from '../../support/site.js';

const HASHES = ['b4n9wlr3t8', 'k7x2qpz9w4'];
const UUIDS = ['348d86d4-076b-462d-b3b1-9fc336c27994', '12af11f7-7966-4a02-ba9e-8c512336b100'];
const BUILD_IDS = ['U8zVvJNjFIxI2x2ua54ga', 'BBc7NAXPH6GoqKd6wW1-P'];
const TIMES = ['1797746932101', '1797746955555'];

const TYPES = { css, js, json };
/** A row is a name, the page's markup, the text of its files by URL, and the two words that `@@` stands for. */
function buildSite(markup, files, word) {
  const fill = (text) => text.replaceAll('@@', word);
  const serve = (url, text) => (text ? (TYPES[/\.(\w+)(?:\?|$)/.exec(url)?.[1]] ?? js)(fill(text)) : png('ff0000'));
  return {
    '/': page(fill(markup)),
    ...Object.fromEntries(Object.entries(files).map(([url, text]) => [fill(url), serve(url, text)])),
  };
}
const diffRow = (markup, files, words) => diffWithAssets(...words.map((word) => buildSite(markup, files, word)));
const script = (url) => `<script src="${url}"></script>`;
const inline = (code) => `<script>${code}</script>`;
const flight = (id) => inline(String.raw`self.__next_f.push([1,"0:{\"P\":null,\"b\":\"${id}\",\"p\":\"\"}"])`);
const nextData = (data) => `<script id="__NEXT_DATA__" type="application/json">${JSON.stringify(data)}</script>`;

/** Each proof lets `@@` be renamed in one kind of place. */
const PROOFS = {
  image: ['<img src="/@@.png">', { '/@@.png': '' }],
  script: [script('/app.@@.js'), { '/app.@@.js': 'go()' }],
  'cache buster': [sheet('/a.css?v=@@'), { '/a.css?v=@@': 'a{top:0}' }],
  class: ['<style>.@@,.card-@@{top:0}</style><p class="@@ card-@@">a</p>', {}],
  build: [flight('@@'), {}],
};

const CONTENT = {
  text: '<p>Code @@</p>',
  'a data attribute': '<b data-sku="@@">a</b>',
  "a data attribute's name": '<b data-@@>a</b>',
  'an id': '<b id="@@">a</b>',
  "a field's name": '<input name="b_@@">',
  "a field's value": '<input value="@@">',
  'a text area': '<textarea><b class="@@"></textarea>',
  'a handler': `<button onclick="add('@@')">a</button>`,
  'a class that no stylesheet defines': '<div class="video-@@"></div>',
  'a link to a page': '<a href="/product/@@">a</a>',
  'a fragment': '<a href="#@@">a</a>',
  'a download': '<a href="/uploads/terms-@@.pdf">a</a>',
  'an image that is not compared': '<a href="/large/@@.png">a</a>',
  'a namesake on another host': '<a href="https://cdn.test/@@.png">a</a>',
  'a frame': '<iframe src="/embed?v=@@"></iframe>',
  'a meta tag': '<meta name="verification" content="@@">',
  'a comment': '<!-- list @@ -->',
  'a call': inline('track("@@")'),
  'a setting': inline('init({key:"@@"})'),
  'a JSON value': '<script type="application/json">{"id":"@@"}</script>',
  'a JSON key': '<script type="application/json">{"@@":1}</script>',
  'a generated text': '<style>b::after{content:"@@"}</style>',
  'a custom property': '<b style="--video:@@">a</b>',
  'a script file': [script('/shop.js'), { '/shop.js': 'buy({sku:"@@"})' }],
  'a data file': ['<link rel="preload" as="fetch" href="/d.json">', { '/d.json': '{"sku":"@@"}' }],
};

describe.each(Object.entries(PROOFS))('a word that is proven by its %s', (_, [proof, proofFiles]) => {
  test('is no change there', async () => expect(edits(await diffRow(proof, proofFiles, HASHES))).toEqual([]));

  test('is a change wherever it is content', async () => {
    const rows = Object.values(CONTENT).map((row) => (Array.isArray(row) ? row : [row, {}]));
    const buildPages = (word) =>
      rows.map(([markup, files], index) => {
        const { '/': html, ...rest } = buildSite(proof + markup, { ...proofFiles, ...files }, word);
        return { [`/${index}`]: html, ...rest };
      });
    const { paths } = await diffWithAssets(...HASHES.map((word) => Object.assign({}, ...buildPages(word))));
    expect(Object.keys(CONTENT).filter((_, index) => paths[`/${index}`].result !== 'changed')).toEqual([]);
  });
});

const loading = (url, text = 'go()') => [text ? script(url) : `<img src="${url}">`, { [url]: text }];

test.each([
  ["a key in a script's query", ...loading('/pay.js?key=@@'), ['pk_live_Qa55Hn3VbYc94Jd', 'pk_test_Zx81Kq0PwLm27Rt']],
  ['a key as the whole query', ...loading('/pay.js?@@'), ['pk_live_Qa55Hn3VbYc94Jd', 'pk_live_Zx81Kq0PwLm27Rt']],
  ['a tracking id in a query', ...loading('/gtag.js?id=@@'), ['G-8XK2P9QZ4M', 'G-W7N3B5TJ1C']],
  ["a tracking id as a script's name", ...loading('/tags/@@.js'), ['GTM-5XK2P9Q', 'GTM-W7N3B8T']],
  ['a key beside a cache buster', ...loading('/pay.js?v=@@&key=@@'), HASHES],
  ['a token that is no time', ...loading('/chat.js?t=@@'), HASHES],
  ["a tenant's folder", ...loading('/tenants/@@/widget.js'), HASHES],
  ["a tenant's script", ...loading('/widget/@@.js'), UUIDS],
  ['a script with no extension', ...loading('/widget/@@'), HASHES],
  ["a pixel's query", ...loading('/pixel.png?site=@@', ''), HASHES],
  ["a pixel's folder", ...loading('/t/@@/pixel.png', ''), HASHES],
  ['an image that both sides lack', '<img src="/uploads/@@.png">', {}, HASHES],
  ['an image on a host that is not read', '<img src="https://cdn.test/@@.png">', {}, HASHES],
  ['an embed with a rule', '<style>.wistia_async_@@{top:0}</style><p class="wistia_async_@@">', {}, HASHES],
  ['a class that only a string names', '<style>a[href=".x-@@"]{top:0}</style><p class="x-@@">', {}, HASHES],
  ['a class that only a comment names', '<style>/* .x-@@{} */</style><p class="x-@@">', {}, HASHES],
  ['a class named like keyframes', '<style>@keyframes x-@@{to{top:0}}</style><p class="x-@@">', {}, HASHES],
  ['a variable that no stylesheet defines', '<style>a{top:var(--x-@@)}</style>', {}, HASHES],
  ["a tenant's folder among static files", ...loading('/static/tenants/@@/widget.js'), HASHES],
  ["a link to a theme's folder", `${sheet('/t/@@/a.css')}<a href="/t/@@/">a</a>`, { '/t/@@/a.css': 'a{}' }, HASHES],
  ["a thumbnail's bare name", '<img src="/small/@@.png" data-zoom="@@.png">', { '/small/@@.png': '' }, HASHES],
  ['a font that no stylesheet defines', '<style>a{font-family:f-@@}</style>', {}, HASHES],
  ['an id in a comment and a script', `<!--@@-->${inline('go({id:"@@"})')}`, {}, HASHES],
  ['a global', inline('window.__tenant_@@ = 1'), {}, HASHES],
  ['a build that the page is about', nextData({ props: { buildId: '@@' }, buildId: 'same' }), {}, UUIDS],
  ['content in __NEXT_DATA__', nextData({ props: { id: '@@' }, buildId: '@@' }), {}, BUILD_IDS],
  ['a time that is no version', script('/a.js'), { '/a.js': 'ends="@@";self.__sveltekit_1x2y3z' }, TIMES],
])('%s counts', async (_, markup, files, words) => {
  expect((await diffRow(markup, files, words)).passed).toBe(false);
});

test.each([
  ['a query alone', ...loading('/a.js?@@'), HASHES],
  ['a version among parameters', script('/a.js?x=1&amp;ver=@@'), { '/a.js?x=1&ver=@@': 'go()' }, HASHES],
  ['a time in a query', ...loading('/a.js?t=@@'), TIMES],
  ["a release's folder", script('/static/@@/a.js') + inline('base="/static/@@/"'), { '/static/@@/a.js': '1' }, HASHES],
  ['a folder with brackets', ...loading('/app/(shop)/[id]/page-@@.js'), HASHES],
  ['a name with a space and an accent', '<img src="é a.@@.png">', { '/%C3%A9%20a.@@.png': '' }, HASHES],
  ['a resized image', ...loading('/_next/image?url=%2Fmedia%2Fhero.@@.png&w=640', ''), HASHES],
  ['a tight srcset', '<img srcset="/a.@@.png 1x,/b.@@.png 2x">', { '/a.@@.png': '', '/b.@@.png': '' }, HASHES],
  ['a background', '<p style="background:url(&quot;/a.@@.png&quot;)">', { '/a.@@.png': '' }, HASHES],
  ['escaped slashes', inline(String.raw`a("\/i\/@@.png","\u002Fi\u002F@@.png")`), { '/i/@@.png': '' }, HASHES],
  ['a font file', sheet('/c/a.css'), { '/c/a.css': '@font-face{src:url(../f.@@.woff2#x)}', '/f.@@.woff2': '' }, HASHES],
  ['a table by name', script('/a.md.@@.js') + inline('map={"a.md":"@@"}'), { '/a.md.@@.js': '1' }, HASHES],
  ['a scope attribute', '<style>p[data-v-@@]{top:0}</style><p data-v-@@>a</p>', {}, HASHES],
  ['keyframes', '<style>@keyframes x-@@{to{top:0}}a{animation:1s x-@@}</style><p style="animation:x-@@">', {}, HASHES],
  ['a variable', '<style>:root{--x-@@:1px}a{top:var(--x-@@)}</style><p style="--x-@@:0">', {}, HASHES],
  [
    'a font',
    `<style>@font-face{font-family:'__Inter_@@'}a{--f:"__Inter_@@";font:1em __Inter_@@}</style>
     <p style="font-family:&#x27;__Inter_@@&#x27;">${inline(`go({"fontFamily":"'__Inter_@@'"})`)}`,
    {},
    HASHES,
  ],
  [
    'classes in a bundle',
    sheet('/a.css') + script('/a.js'),
    {
      '/a.css': '@media print{._a_@@_1,.card-@@:hover,p:where(.svelte-@@){top:0}}',
      '/a.js': 'const a="_a_@@_1",s={card:"card-@@"};set(p,"big svelte-@@");document.querySelector("p.card-@@")',
    },
    HASHES,
  ],
  [
    'a class in a payload',
    `<style>.a-@@{top:0}</style>${inline(String.raw`f("{\"className\":\"b a-@@\",\"css\":\".a-@@{top:0}\"}")`)}`,
    {},
    HASHES,
  ],
  ["the app router's build id", flight('@@'), {}, BUILD_IDS],
  [
    "the pages router's build id",
    nextData({ props: {}, buildId: '@@' }) + script('/_next/static/@@/_buildManifest.js'),
    { '/_next/static/@@/_buildManifest.js': 'go()' },
    BUILD_IDS,
  ],
  [
    "Nuxt's build id",
    `<link rel="preload" as="fetch" href="/_payload.json?@@"><link rel="prefetch" href="/_nuxt/builds/meta/@@.json">
     ${inline('window.__NUXT__.config={app:{baseURL:"/",buildId:"@@",buildAssetsDir:"/_nuxt/"}}')}`,
    { '/_payload.json?@@': '[1]', '/_nuxt/builds/meta/@@.json': '{"id":"@@","timestamp":1}' },
    UUIDS,
  ],
])('%s is renamed', async (_, markup, files, words) => {
  const report = await diffRow(markup, files, words);
  expect([edits(report), report.passed]).toEqual([[], true]);
});

test("a URL with the side's own origin and base path is renamed", async () => {
  const project = new Project();
  const sides = await sitesWithAssets({}, {});
  for (const [index, site] of [sides.before, sides.after].entries()) {
    const files = buildSite(`<img src="${site.url}/docs/a.@@.png"><a href="/docs/a.@@.png">a</a>`, {}, HASHES[index]);
    site.pages = { '/docs/': files['/'], [`/docs/a.${HASHES[index]}.png`]: png('ff0000') };
  }
  const [before, after] = [sides.before, sides.after].map(({ url }) => ({ url: `${url}/docs` }));
  project.configure({ before, after, ignore_site_urls: true });
  expect(edits(await project.diff({ paths: ['/'], compare: 'assets' }))).toEqual([]);
});

test("an id in a query is renamed if it is the file's digest", async () => {
  const site = (rules) => {
    const url = `/app.css?id=${createHash('md5').update(rules).digest('hex')}`;
    return { '/': page('', sheet(url)), [url]: css(rules) };
  };
  expect(edits(await diffWithAssets(site('a{top:0}'), site('a{top:1px}')))).toEqual([['a: top', '0', '1px']]);
});

test('a script that is now loaded under two names counts', async () => {
  const site = (...words) => ({
    '/': page(script('/a.js') + script('/b.js')),
    '/a.js': js(`import("./lib.${words[0]}.js")`),
    '/b.js': js(`import("./lib.${words[1]}.js")`),
    ...Object.fromEntries(words.map((word) => [`/lib.${word}.js`, js('go()')])),
  });
  expect((await diffWithAssets(site('3f2a91bc', '3f2a91bc'), site('9c1d07e4', 'b81e55d0'))).passed).toBe(false);
});

test("SvelteKit's version is proven by the global that is named after it", async () => {
  const site = (version, global, ends) => ({
    '/': page(inline(`${global}={}`) + script('/a.js')),
    '/a.js': js(`const version="${version}",base=self.${global};sale({ends:"${ends}"})`),
  });
  const old = site('1797855906058', '__sveltekit_94mvsn', '1797855906058');
  const now = (ends) => site('1797855910223', '__sveltekit_vnvcv2', ends);
  expect(edits(await diffWithAssets(old, now('1797855910223')))).toEqual([
    ['/a.js', expect.stringContaining('ends:"1797855906058"'), expect.stringContaining('ends:"1797855910223"')],
  ]);
});

test('in folders, an id that names a data file is content in a script', async () => {
  const project = new Project();
  for (const word of HASHES) {
    project.write(`${word}/index.html`, page(inline(`show({1:"${word}"})`)));
    project.write(`${word}/items/item-${word}.json`, '{}');
  }
  const [before, after] = HASHES.map((word) => project.at(word));
  expect((await project.diff({ before, after, compare: 'assets' })).passed).toBe(false);
});

test('the renames of a run that stored bare words still apply to its pages', () => {
  const html = (word) => `<!--${word}--><p class="a-${word}" data-id="${word}" title="k7x2qpz9w4">k7x2qpz9w4</p>`;
  const renames = { k7x2qpz9w4: 'b4n9wlr3t8', 'a-k7x2qpz9w4': 'a-b4n9wlr3t8' };
  const { body } = renameInPage({ body: Buffer.from(html('k7x2qpz9w4')), type: 'text/html' }, renames);
  expect(body.toString()).toBe(html('b4n9wlr3t8'));
});
