// What the edits of a stylesheet mean for a page: lost classes, edits that match nothing, and rewritten rules.
import { describe, expect, test } from 'vitest';
import { diffCss } from '../../../src/aspects/assets/diffs/diff-css.js';
import { rankByVisibility } from '../../../src/aspects/look/groups/rank-by-visibility.js';
import { toChange } from '../../../src/compare/change.js';
import { listSelectorClasses } from '../../../src/css/read-selector-names.js';
import { LocatedChange } from '../../../src/groups/change-with-locations.js';
import { css, diffWithAssets, edits, js, sheet, sitesWithAssets } from '../../support/assets.js';
import { page } from '../../support/site.js';

const repeat = (count, render) => Array.from({ length: count }, (_, n) => render(n)).join('');
const site = (body, rules, files) => ({ '/': page(body, sheet('/a.css')), '/a.css': css(rules), ...files });
const restyle = (body, before, after, files) => diffWithAssets(site(body, before, files), site(body, after, files));
const titles = ({ groups }) => groups.map(({ title }) => title);
const lostTitles = (report) => titles(report).filter((title) => title.includes('still used'));
const lost = (name) => `The class .${name} is still used, but lost its rule`;

test('the classes of a selector are unescaped, and those in :not() are left out', () => {
  expect(listSelectorClasses('.md\\:w-1\\/2:is(.a, p):not(.b) > [href=".c"], .\\32 xl')).toEqual([
    'md:w-1/2',
    'a',
    '2xl',
  ]);
});

describe('a lost class', () => {
  test.each([
    ['on a hidden element', '<p hidden class="a">x</p>', '.a{top:0}.a:hover{top:1px}', '', ['a']],
    ['with an escape', '<p class="md:a">x</p>', '@media print{.md\\:a{top:0}}', '', ['md:a']],
    ['taken from a list', '<p class="a b">x</p>', '.a,.b{top:0}', '.b{top:0}', ['a']],
    ['as the ancestor of an element', '<p class="a"><b>x</b></p>', '.a b{top:0}', '', ['a']],
    ['as the ancestor of nothing', '<p class="a">x</p>', '.a b{top:0}', '', []],
    ['that was only in :not()', '<p class="a">x</p>', 'p:not(.a){top:0}', '', []],
    ['that is now only in :not()', '<p class="a">x</p>', '.a{top:0}', 'b:not(.a){left:0}', ['a']],
    ['that keeps another rule', '<p class="a">x</p>', '.a{top:0}p{top:0}.a:hover{top:1px}', '.a{top:0}p{top:0}', []],
    ['that the page does not use', '<p class="b">a</p>', '.a{top:0}', '', []],
    ['that an inline style names', '<style>.a{left:0}</style><p class="a">x</p>', '.a{top:0}', '', []],
    ['that a script styles', '<p class="a">x</p><script>add(".a{top:0}")</script>', '.a{top:0}', '', []],
  ])('%s', async (_, body, before, after, names) => {
    expect(lostTitles(await restyle(body, `i{top:0}${before}`, `i{top:0}${after}`))).toEqual(names.map(lost));
  });

  test('is named beside the class whose rule it shared', async () => {
    expect(titles(await restyle('<p class="a b">x</p>', 'i{top:0}.a,.b{top:0}', 'i{top:0}'))).toEqual([
      'The classes .a, .b are still used, but lost their rule',
    ]);
  });

  test('is found in an inline style', async () => {
    const side = (rules) => ({ '/': page('<p class="a">x</p>', `<style>p{top:0}${rules}</style>`) });
    expect(titles(await diffWithAssets(side('.a{left:0}'), side('')))).toEqual([lost('a')]);
  });

  test('is found among more edits than are listed', async () => {
    const rules = (top) => repeat(5001, (n) => `.u${n}{top:${top}}`);
    const report = await restyle('<p class="a">x</p>', `.a{left:0}${rules('1px')}`, rules('2px'));
    expect(titles(report)).toEqual([lost('a'), expect.stringContaining('changed in 5,002 places')]);
    expect(report.changes.map(({ file }) => file)).toEqual(['/a.css', '/a.css']);
  });

  test('is not a generated class that was renamed with its rule, whose edits may show', async () => {
    const side = (name, top) => site(`<p class="${name}">x</p>`, `.${name}{top:${top}}`);
    const { groups } = await diffWithAssets(side('css-1uha8ag', '1px'), side('css-x9k2m4q', '2px'));
    expect(groups).toMatchObject([{ title: '.css-1uha8ag: top 1px → 2px', stake: 'read' }]);
  });
});

describe('an edit', () => {
  const script = (code) => `<script>${code}</script>`;
  const judge = async (body, rules, files) => {
    const { groups } = await restyle(body, rules.replace('N', '1px'), rules.replace('N', '2px'), files);
    return groups.map(({ stake }) => stake);
  };

  test.each([
    ['', '.a{top:N}'],
    ['<p>a</p>', '#a,table,[title],p.a:hover{top:N}'],
    ['<input type="text">', '[type=range]{top:N}'],
    ['<p>x</p>', ':is(.a,.b) p{top:N}'],
    ['<p>x</p>', '.a{p{top:N}}'],
    ['<p>x</p>', ':root{--x:N}.a{top:var(--x)}'],
    ['<p>x</p>', ':root{--x:N;--y:var(--x)}'],
    ['<p>x</p>', '@keyframes k{to{top:N}}.a{animation:k 1s}'],
    ['<p>x</p>', '@font-face{font-family:"A B";src:local("N")}'],
    [script('x.classList.add("btn-" + kind)'), '.card{top:N}'],
  ])('matches nothing on %s: %s', async (body, rules) => expect(await judge(body, rules)).toEqual(['unseen']));

  test.each([
    ['', 'body:hover::after{top:N}'],
    ['<p>x</p>', '@media print{p:not(.a){top:N}}'],
    ['<p>x</p>', '.a{:not(&){top:N}}'],
    ['<p>x</p>', '.a,p{top:N}'],
    ['<template><p class="A">x</p></template>', '.a{top:N}'],
    ['<table><td>x</td></table>', 'tbody tr{top:N}'],
    ['<details>x</details>', '[open]{top:N}'],
    ['<input disabled>', '[disabled=""]{top:N}'],
    ['<p contenteditable>x</p>', 'b{top:N}'],
    ['<iframe srcdoc="&lt;b&gt;"></iframe>', 'b{top:N}'],
    ['<p>x</p>', ':root{--x:N;--y:var(--x)}p:hover{top:var(--y)}'],
    ['<p style="top:var(--x)">x</p>', ':root{--x:N}'],
    ['<p>x</p>', ':root{--x:N}@container style(--x:1px){p{top:0}}'],
    ['<link rel="stylesheet" href="http://localhost:1/b.css">', ':root{--x:N}'],
    ['<p>x</p>', '@keyframes k{to{top:N}}p{animation:k 1s}'],
    ['<p>x</p>', '@font-face{font-family:"A B";src:local("N")}p{font:1em A B}'],
    ['<p onclick="this.className=\'open\'">x</p>', '.open{top:N}'],
    [script('x.className = "btn-" + kind'), '.btn-danger{top:N}'],
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the page's script has the placeholder
    [script('x.className = `${name}-enter`'), '.fade-enter{top:N}'],
    [script('x.className = ["is", "open"].join("-")'), '.is-open{top:N}'],
    [script('x.dataset.menuState = 1'), '[data-menu-state="1"]{top:N}'],
    [script('x.append(new Image())'), 'img{top:N}'],
    [script('get("--" + name)'), ':root{--gap:N}'],
    [script('fetch(url).then(insert)'), '.card{top:N}'],
    [`<p data-toggle-class="open">x</p>${script('start()')}`, '.open{top:N}'],
    ['<script src="http://localhost:1/a.js"></script>', '.card{top:N}'],
  ])('may show on %s: %s', async (body, rules) => expect(await judge(body, rules)).toEqual(['read']));

  test('may show where an imported module writes its class', async () => {
    const files = { '/a.js': js('import "./b.js"'), '/b.js': js('x.className = "card"') };
    expect(await judge('<script type="module" src="/a.js"></script>', '.card{top:N}', files)).toEqual(['read']);
  });

  test('may show on the elements of a sprite', async () => {
    const files = { '/s.svg': { type: 'image/svg+xml', body: '<svg><path id="i" class="leaf"/></svg>' } };
    expect(await judge('<svg><use href="/s.svg#i"/></svg>', '.leaf{stroke-width:N}', files)).toEqual(['read']);
  });

  test('may show if it puts an unused rule before an import', async () => {
    const rules = '@import "b.css";';
    const { groups } = await restyle('', rules, `.a{top:0}${rules}`, { '/b.css': css('') });
    expect(groups.map(({ stake }) => stake)).toEqual(['read']);
  });

  test('may show if it matches on one of its pages', async () => {
    expect(await judge('', '.a{top:N}', { '/b': page('<p class="a">x</p>', sheet('/a.css')) })).toEqual(['read']);
  });

  test('is folded with many others that match nothing', async () => {
    const rules = (top) => `p{top:${top}}${repeat(30, (n) => `.u${n}{top:${top}}`)}`;
    expect(titles(await restyle('<p>x</p>', rules('1px'), rules('2px')))).toEqual([
      'p: top 1px → 2px',
      '30 edits in /a.css match nothing on these pages: .u0, .u1, .u2 and 27 more',
    ]);
  });

  test.each([
    [2, ['.u0:hover: top 1px → 2px', '@media print › .u1: top 1px → 2px']],
    [
      6,
      [
        '6 edits in /a.css may show in another state or at another width (hover, print): .u0:hover, .u1, .u2:hover and 3 more',
      ],
    ],
  ])('that no drawn page shows is for another state, with %i in a file', (count, expected) => {
    const rules = (top) =>
      repeat(count, (n) => (n % 2 ? `@media print{.u${n}{top:${top}}}` : `.u${n}:hover{top:${top}}`));
    const members = diffCss({ before: rules('1px'), after: rules('2px') }).map(
      (edit) => new LocatedChange(toChange({ ...edit, file: '/a.css' })),
    );
    const drafts = members.map((member) => ({ title: '', rank: 'visible', members: [member] }));
    rankByVisibility(drafts);
    expect(drafts).toMatchObject(expected.map((title) => ({ title, rank: 'other-state' })));
  });
});

describe('a rewritten rule', () => {
  const listIds = (before, after) => diffCss({ before, after }).map((edit) => toChange(edit).id);

  test('that moved into a layer shows its edits, beside one change for the move', async () => {
    const after = '@layer base{a{&:hover{color:red}}p{margin:0}}';
    const report = await restyle('<p><a>x</a></p>', 'p{margin:0}a:hover{color:blue}', after);
    expect(titles(report)).toEqual([
      '2 rules moved into a layer: @layer base',
      '@layer base › a › &:hover: color blue → red',
    ]);
  });

  test('with a longer selector list shows its edits under the new list', async () => {
    expect(edits(await restyle('<p>x</p>', 'p{top:0;left:0}', 'p,b{top:1px;left:0}'))).toEqual([
      ['p, b', 'p', 'p, b'],
      ['p, b: top', '0', '1px'],
    ]);
  });

  test.each([
    ['another rule moves too', 'a{top:0}b{top:1px}', '@layer x{a{top:0}}b{top:1px}', '@layer x{a{top:0}b{top:1px}}'],
    ['the order differs', 'a{top:0}b{top:1px}', '@layer x{a{top:0}b{top:1px}}', '@layer x{b{top:1px}a{top:0}}'],
    [
      'two rules of a selector swap',
      'a{top:0}b{top:0}a{top:1px}',
      '@layer x{a{top:0}b{top:0}a{top:1px}}',
      '@layer x{a{top:1px}b{top:0}a{top:0}}',
    ],
    [
      'the layers swap',
      'a{top:0}b{top:1px}',
      '@layer x{a{top:0}}@layer y{b{top:1px}}',
      '@layer y{b{top:1px}}@layer x{a{top:0}}',
    ],
    ['a value differs', 'a{top:0}', '@layer x{a{top:0}}', '@layer x{a{top:1px}}'],
    ['a condition differs', 'a{top:0}', '@layer x{@media screen{a{top:0}}}', '@layer x{@media print{a{top:0}}}'],
    ['the list moves', 'a{top:0}i{top:1px}', 'a,b{top:0}i{top:1px}', 'i{top:1px}a,b{top:0}'],
  ])('gets a new id if %s', (_, before, accepted, later) => {
    const known = listIds(before, accepted);
    expect(listIds(before, later).filter((id) => !known.includes(id))).not.toEqual([]);
  });

  test('passes as an earlier release accepted it, until it is edited again', async () => {
    const side = (rules) => ({
      '/': page(`<style>${rules}</style><p>x</p>`, sheet('/a.css')),
      '/a.css': css(rules),
      '/new.svg': { type: 'image/svg+xml', body: '<svg/>' },
    });
    const rules = (top) => `@layer x{p{top:${top};background:url(/new.svg)}}a,b{top:0}`;
    const { project, after } = await sitesWithAssets(side('p{top:0}a{top:0}'), side(rules('1px')));
    project.write('sitediff/accepted.yaml', ACCEPTED_AS_REMOVED_AND_ADDED);
    expect((await project.diff()).passed).toBe(true);
    Object.assign(after.pages, side(rules('2px')));
    expect((await project.diff({ cached: 'none' })).passed).toBe(false);
  });
});

const ACCEPTED_AS_REMOVED_AND_ADDED = `version: 2
accepted:
  - id: 399804f6bc6b
    only_on:
      /:
        - /a.css › p › rule [080a9ed4]
        - p › rule [080a9ed4]
  - id: 2ebcfe447634
    only_on:
      /:
        - /a.css › a › rule [080a9ed4]
        - a › rule [080a9ed4]
  - id: 9b00a8313060
    only_on:
      /:
        - /a.css › @layer x › rule [d2b2c599]
        - '@layer x › rule [d2b2c599]'
  - id: 02ba33d4a9f4
    only_on:
      /:
        - /a.css › @layer x › p › rule [d2b2c599] {07c0aa20}
        - '@layer x › p › rule [d2b2c599] {07c0aa20}'
  - id: b7294a03f52c
    only_on:
      /:
        - /a.css › a, b › rule [d2b2c599]
        - a, b › rule [d2b2c599]
`;
