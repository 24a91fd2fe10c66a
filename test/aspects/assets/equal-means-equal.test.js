// Differences that hide outside one file's text, and what an accepted new file or page covers.
import { expect, test } from 'vitest';
import { findCssReferences } from '../../../src/subresources/find-urls-in-css.js';
import { css, diffWithAssets, js, png, sheet, sitesWithAssets } from '../../support/assets.js';
import { page } from '../../support/site.js';

const SCRIPT = '<script src="/a.js"></script>';
const latin1 = (body) => ({ type: 'text/html; charset=windows-1252', body: `<!doctype html>${body}` });
const script = (code) => ({ '/': page(SCRIPT), '/a.js': js(code) });
const chunks = (number, required) => ({
  '/': page(`${SCRIPT}<script src="/b.js"></script>`),
  '/a.js': js(`w.push([[1],{${number}:(e,t)=>{t.a=1},7:(e,t,r)=>{r(${number})}},e=>e(7)])`),
  '/b.js': js(`w.push([[2],{9:(e,t,r)=>{r(${required})}}])`),
});
const lost = (html, path) => (isAfter) => ({ '/': page(html), ...(!isAfter && { [path]: css('x') }) });
const charset = (text) => (isAfter) => ({
  '/': latin1(sheet('/a.css')),
  '/a.css': css(`${isAfter ? '' : '@charset "utf-8";'}a{content:"${text}"}`),
});
const withId = (toUrl) => (isAfter) => {
  const url = toUrl(isAfter ? '9bZkp7q19f0' : 'dQw4w9WgXcQ');
  return { '/': page(`<img src="${url}">`), [url]: png('ff0000') };
};

test.each([
  ['a lost @charset on a page that is not UTF-8', false, charset('é')],
  ['a lost @charset before ASCII', true, charset('e')],
  ['a lost byte-order mark', false, (now) => ({ '/': latin1(SCRIPT), '/a.js': js(`${now ? '' : '\ufeff'}go("é")`) })],
  ['a module renumbered in its own chunk only', false, (now) => chunks(now ? 52 : 41, 41)],
  ['a renumbered module that no other chunk uses', true, (now) => chunks(now ? 52 : 41, 3)],
  ['a renamed private field', true, (now) => script('class A{#a;f(){this.#a}}'.replaceAll('#a', now ? '#e' : '#a'))],
  ['another private field', false, (now) => script(`class A{#a;#b;f(){this.#${now ? 'a' : 'b'}}}`)],
  ['the line ends in a template', true, (now) => script(`go(\`a${now ? '\r' : ''}\nb\`)`)],
  ['an import after a comment', false, (now) => ({ ...script('import/**/"./b.js"'), '/b.js': js(`go(${now})`) })],
  ['a lost og:video', false, lost('<meta property="og:video" content="/a.mp4">', '/a.mp4')],
  ['a lost embedded video', false, lost('<embed src="/a.mp4">', '/a.mp4')],
  ['a lost formaction', false, lost('<form id="f"></form><button form="f" formaction="/find"></button>', '/find')],
  ["an id in a pixel's path", false, withId((id) => `/track/${id}`)],
  ["a video's id in a query", false, withId((id) => `/thumb?v=${id}`)],
])('%s passes: %s', async (_, passes, site) => {
  const { project } = await sitesWithAssets(site(false), site(true));
  project.write('sitediff/paths.txt', '/');
  expect((await project.diff()).results['/']).toBe(passes ? 'unchanged' : 'changed');
});

test('finds URLs with escapes, and past deep nesting', async () => {
  const found = findCssReferences(`a{top:u\\72l(a.png) url(\\000062.png) ${'('.repeat(20_000)} url("c.png")`);
  expect(found.map(({ url }) => url)).toEqual(['a.png', 'b.png', 'c.png']);
  const site = { '/': page(sheet('/a.css')), '/a.css': css(`a{top:url(data:,) ${'('.repeat(20_000)}`) };
  expect((await diffWithAssets(site, site)).passed).toBe(true);
});

const OLD = { '/': page('') };
const newPage = (html, files) => ({ ...OLD, '/new': html, ...files });
const pictures = (one, two) => ({
  '/': page('<p><img src="/B01N5IB20Q.png"><img src="/B07XJ8C8F5.png"></p>'),
  '/B01N5IB20Q.png': png(one),
  '/B07XJ8C8F5.png': png(two),
});

test.each([
  ['a script is formatted anew', true, (now) => script(now ? '/* 2 */ go((b) => b)' : 'go((a)=>a)')],
  [
    'a stylesheet has a new comment',
    true,
    (now) => ({ '/': page(sheet('/a.css')), '/a.css': css(`/*${now}*/a{top:0}`) }),
  ],
  ['a missing script appears', false, (now) => (now ? script('go()') : { '/': page(SCRIPT) })],
  ['a stylesheet is refused', false, (now) => ({ '/': page(sheet('/a.css')), '/a.css': (now ? js : css)('a{top:0}') })],
  ['two pictures swap', false, (now) => (now ? pictures('ff0000', '0000ff') : pictures('0000ff', 'ff0000'))],
  ['a page loses its doctype', false, (now) => newPage(`${now ? '' : '<!doctype html>'}<p>a</p>`)],
  ["a page's words run together", false, (now) => newPage(page(`<p><b>a</b>${now ? '' : ' '}<b>b</b></p>`))],
  ['a page loses an end tag', false, (now) => newPage(page(`<p><b>a${now ? '' : '</b>'}</p><p>b</p>`))],
  ['a page is indented anew', true, (now) => newPage(page(now ? '\n <p>a</p>\n <p>b</p>' : '<p>a</p><p>b</p>'))],
  [
    'a page loses its video',
    false,
    (now) => newPage(page('<video src="/a.mp4"></video>'), !now && { '/a.mp4': css('') }),
  ],
  [
    'a page gets a header',
    false,
    (now) => newPage({ type: 'text/html', body: page(''), headers: now ? { 'x-robots-tag': 'noindex' } : {} }),
    { compare: 'responses' },
  ],
])('once accepted as new, %s and passes: %s', async (_, passes, site, config = {}) => {
  const { project, after } = await sitesWithAssets(OLD, site(false), config);
  project.write('sitediff/paths.txt', '/new' in site(false) ? '/\n/new' : '/');
  await project.diff();
  await project.call('accept', { all: true });
  expect((await project.diff()).passed).toBe(true);
  for (const path of Object.keys(after.pages)) delete after.pages[path];
  Object.assign(after.pages, site(true));
  expect((await project.diff()).passed).toBe(passes);
});
