// A new design is a few groups, and what the pages really lose or gain stays apart.
import { describe, expect, test } from 'vitest';
import { hasBrowser } from '../support/browser.js';
import { LOOK } from '../support/look.js';
import { twoSites } from '../support/project.js';
import { page } from '../support/site.js';

const MENU = '<a href="/">Home</a><a href="/about">About</a>';
const CONTENT = [
  '<h1>Prices</h1><p>Baked daily by hand.</p><a href="/about">Our story</a>',
  '<table><tr><td>Rye</td><td>€4.50</td><td>In stock</td></tr><tr><td>Spelt</td><td>€5.20</td><td>Sold out</td></tr></table>',
  '<form action="/order"><input name="loaf"><button data-price="450">Order</button></form>',
].join('');

const notes = (draw) => ['Ovens', 'Flour', 'Hours', 'Jobs'].map(draw).join('');
const oldTheme = (content) =>
  page(
    `<div class="top"><div class="menu">${MENU}</div></div><div class="main"><div class="entry">${content}</div></div>
    <div class="side">${notes((note) => `<div class="box box-${note}"><b class="name">${note}</b></div>`)}</div><div class="end"><i>Mill Lane</i></div>`,
    '<style>.menu a{margin:4px}.box{border:1px solid #ccc}</style>',
  );
const newTheme = (content) =>
  page(
    `<header class="bar"><nav class="links"><span class="inner">${MENU}</span></nav></header><hr class="rule">
    <aside class="cards"><ul class="grid">${notes((note) => `<li class="card card-${note}"><em class="label">${note}</em></li>`)}</ul></aside>
    <main class="page"><section class="hero"><article class="post">${content}</article></section></main><footer class="foot"><p class="small">Mill Lane</p></footer>`,
    '<style>.links a{padding:9px}.card{color:#036}</style>',
  );

async function diffThemes(content, config) {
  const others = { '/about': page('<p>About</p>') };
  const sites = await twoSites({ '/': oldTheme(CONTENT), ...others }, { '/': newTheme(content), ...others }, config);
  const titles = (await sites.project.diff()).groups.map(({ title }) => title);
  return { titles, apart: titles.filter((title) => !title.startsWith('The new design')), said: sites.project.said };
}

test('the same content is two groups, and ends with a pointer to the text', async () => {
  const { titles, said } = await diffThemes(CONTENT);
  expect(titles).toEqual([expect.stringMatching(/design's CSS/), expect.stringMatching(/markup.*--compare text/)]);
  expect(said).toMatch(/1 page has a new design.*--compare text/);
});

test.for([
  ['lost words', '<p>Baked daily by hand.</p>', '', /Baked daily/],
  ['a price', '4.50', '4.90', /4\.90/],
  ['two prices that swap', /4\.50(.*)5\.20/, '5.20$14.50', /5\.20/],
  ['two cells that swap', /In stock(.*)Sold out/, 'Sold out$1In stock', /Sold out/],
  ['a struck-out price', '€4.50', '<s>€4.50</s>', /struck out/],
  ['an amount in an attribute', '450', '4500', /4500/],
  ['a link to another page of the menu', 'href="/about"', 'href="/"', /Our story|href/],
  ['a lost field', '<input name="loaf">', '', /field is lost/],
  ['hidden words', '<p>', '<p hidden>', /Baked daily|hidden/],
  ['a new script', '<h1>', '<script>track()</script><h1>', /track/],
])('%s stays apart', async ([, old, now, title]) => {
  const { titles, apart } = await diffThemes(CONTENT.replace(old, now));
  expect(titles.length - apart.length).toBe(2);
  expect(apart.join('\n')).toMatch(title);
});

test('new articles in an old design are no redesign', async () => {
  const list = (from) =>
    oldTheme(
      Array.from(
        { length: 12 },
        (_, n) =>
          `<div class="post-${n + from}"><h${2 + ((n + from) % 3)}>Post ${n + from}</h${2 + ((n + from) % 3)}></div>`,
      ).join(''),
    );
  const { project } = await twoSites({ '/': list(0) }, { '/': list(20) });
  expect((await project.diff()).groups.filter(({ title }) => title.includes('design'))).toEqual([]);
});

describe.skipIf(!hasBrowser)('drawn', { tags: 'browser' }, () => {
  test('its look is one group, without the words that only a script draws', async () => {
    const script = '<div id="note"></div><script>note.textContent = ["Clo", "sed"].join("")</script>';
    const { titles, apart } = await diffThemes(CONTENT + script, { ...LOOK, compare: 'all' });
    expect(titles.filter((title) => title.startsWith("The new design's look"))).toHaveLength(1);
    expect(apart.join('\n')).toMatch(/"Closed"/);
  });
});
