// An amount, an address or a struck-out price never hides among like edits.
import { describe, expect, test } from 'vitest';
import { diffWithAssets, js, json, sitesWithAssets } from '../support/assets.js';
import { twoSites } from '../support/project.js';
import { numbered, page } from '../support/site.js';

/** `{old|new}` is what differs between the sides. */
const edition = (text, isNew) => text.replace(/\{([^|{}]*)\|([^{}]*)\}/g, isNew ? '$2' : '$1');
const times = (count, draw) => Array.from({ length: count }, (_, n) => draw(n));

async function groupsOf(draw, count = 1) {
  const site = (isNew) => numbered(count, (n) => page(edition(draw(n), isNew)));
  const { groups } = await (await twoSites(site(false), site(true))).project.diff();
  return groups.map(({ title, changes, stake }) => ({ title, size: changes.length, stake }));
}

describe('in the markup', () => {
  test.for([
    ['<i data-x="{aN|bNN}">x</i>', '<i data-x="{/pay|/pay-test}">x</i>', /pay-test/],
    ['<i data-x="{aN|bNN}">x</i>', `<i data-x='{"fee":4|"fee":9}'>x</i>`, /fee/],
    ['<a href="//shop.test/page/{1N|2N}">x</a>', '<a href="tel:55501{10|20}">Call</a>', /5550120/],
    ['<p>Story {N|<s>N</s>} goes on</p>', '<p>Now {€4.50|<s>€4.50</s>} a loaf</p>', /^A price is struck out/],
    ['<p>{Story N|<del>Story N</del>}</p>', '<p>{4,50 EUR|<del>4,50 EUR</del>}</p>', /^A price is struck out/],
    ['<p class="cN{| old}">x</p>', '<p class="rye{| old}">€4.50</p>', /^On a price: .*old/],
    [
      '<p{| style="text-decoration:underline #00N"}>x</p>',
      '<p{| style="text-decoration:line-through"}>$4</p>',
      /^A price is struck out/,
    ],
    [
      '<p>Story {N|<span class="a">N</span>} goes on</p>',
      '<p>Now {€4.50|<span class="was">€4.50</span>} a loaf</p>',
      /^On a price/,
    ],
  ])('among %s, %s stands apart', async ([usual, odd, title]) => {
    const groups = await groupsOf((n) => usual.replaceAll('N', n) + (n ? '' : `<div>${odd}</div>`), 5);
    expect(groups).toHaveLength(2);
    expect(groups.filter((group) => title.test(group.title))).toHaveLength(1);
  });

  test.for([
    [(n) => `<a href="/p${n}#index-{${n}|${n * n + 50}}">Term</a>`, /^38 edits of href .* "#index-0" to "#index-50"/],
    [(n) => `<p>Revision {${100 + n}|${500 + 3 * n}} of this page</p>`, /^38 edits differ only in a number/],
    [(n) => `<a href="//wiki.test/?title=T${n}&oldid={${n}|${99 + 2 * n}}">Link</a>`, /oldid=0/],
  ])('like edits of a number are one group, below a price', async ([draw, title]) => {
    expect(await groupsOf((n) => draw(n) + (n === 9 ? '<p>Rye is €{4|5}</p>' : ''), 38)).toMatchObject([
      { size: 1, title: expect.stringContaining('€5') },
      { size: 38, title: expect.stringMatching(title) },
    ]);
  });

  test('house numbers are no such group', async () => {
    expect(await groupsOf((n) => `<p>Mill Lane {${n + 1}|${3 * n + 20}}</p>`, 4)).toHaveLength(4);
  });
});

describe('a form that moved', () => {
  const FORM =
    '<form action="/post"><input type="hidden" name="id"><textarea name="a"></textarea><button>Send</button></form>';
  const isLost = async (now) => {
    const draw = () =>
      `<main><p>Rye</p>{<section>${FORM}</section>|}</main><h2>About us</h2><footer><p>Shop</p>{|<div><hr>${now}</div>}</footer>`;
    return (await groupsOf(draw)).some(({ title }) => title.includes('form or a field is lost'));
  };

  test.for([
    ['as it is', FORM, false],
    ['with other classes', FORM.replace('<button', '<button class="wide"'), false],
    ['without a hidden field', FORM.replace(/<input.*?>/, ''), true],
    ['and is sent elsewhere', FORM.replace('/post', '/other'), true],
    ['and left its button outside', FORM.replace(/(<button.*)(<\/form>)/, '$2$1'), true],
    ['with its button disabled', FORM.replace('<button', '<button disabled'), true],
  ])('%s', async ([, now, expected]) => {
    expect(await isLost(now)).toBe(expected);
  });
});

describe('in files', () => {
  const sides = (files) =>
    [false, true].map((isNew) => ({
      '/': page(
        Object.keys(files)
          .map((name) => `<script src="${name}"></script>`)
          .join(''),
      ),
      ...Object.fromEntries(Object.entries(files).map(([name, code]) => [name, js(edition(code, isNew))])),
    }));
  const libraries = Object.fromEntries(times(4, (n) => [`/lib${n}.js`, `l${n}.{mount()|render(1, 2)}`]));
  const alone = ({ groups }) => groups.filter(({ changes }) => changes.length === 1).map(({ title }) => title);

  test('during an upgrade, however many scripts have such an edit', async () => {
    const edited = [
      'API = "/api{|-test}"',
      'FEE = {499|4990}',
      'LIMIT = {500|900}',
      'to = "{a|b}@shop.test"',
      'u("https://{live|dev}.test")',
    ];
    const report = await diffWithAssets(
      ...sides({ ...libraries, ...Object.fromEntries(edited.map((code, n) => [`/own${n}.js`, code])) }),
    );
    expect(alone(report)).toHaveLength(5);
    expect(report.groups[0].title).toContain('4990');
  });

  test('in a rewritten script, whose entry still passes it', async () => {
    const code = times(30, (n) => `l${n}.{mount()|render(1, 2)};keep(${n}, 1, 2, 3);`).join('');
    const { project } = await sitesWithAssets(...sides({ '/app.js': `${code}shippingFee = {4|9}` }));
    const { groups } = await project.diff({ paths: ['/'] });
    expect(groups.map(({ title }) => title)).toEqual([
      expect.stringMatching(/= 9/),
      expect.stringMatching(/31 places/),
    ]);
    await project.call('accept', { ids: [groups[0].id] });
    expect((await project.diff({ paths: ['/'] })).passed).toBe(false);
    project.write('sitediff/accepted.yaml', '');
    await project.call('accept', { ids: [groups[1].id] });
    expect((await project.diff({ paths: ['/'] })).passed).toBe(true);
  });

  test('among many values of a data file', async () => {
    const data = (isNew) =>
      json(edition(`{${times(30, (n) => `"k${n}":"{a|b}${n}"`)},"price":{4|5},"api":"https://{a|b}.test/"}`, isNew));
    const { project } = await sitesWithAssets({ '/': data(false) }, { '/': data(true) });
    expect(alone(await project.diff({ paths: ['/'] }))).toEqual(['$.price: 4 → 5', expect.stringContaining('b.test')]);
  });
});
