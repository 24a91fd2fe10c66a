// @module-tag browser
// A visual change is a computed value that differs on something that is drawn.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { css, sheet, sitesWithAssets } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { LOOK, testPages } from '../../support/look.js';
import { inRepository } from '../../support/project.js';
import { RESTYLED, restyledSite } from '../../support/restyled-pages.js';
import { page, startSite } from '../../support/site.js';

const styled = (body, rules) => page(body, `<style>${rules}</style>`);
const toRows = (cases) =>
  Object.entries(cases).map(([name, [body, old, now, expected]]) => [
    name,
    styled(body, old),
    styled(body, now),
    expected,
  ]);
const times = (count, render) => Array.from({ length: count }, (_, n) => render(n)).join('');

async function listGroups(body, before, after, compare = 'look') {
  const [old, now] = [body].flat();
  const site = (html, rules) => ({ '/': page(html, sheet('/a.css')), '/a.css': css(rules) });
  const { project } = await sitesWithAssets(site(old, before), site(now ?? old, after), { ...LOOK, compare });
  return (await project.diff()).groups.map(({ stake, title }) => `${stake}: ${title}`);
}

describe.skipIf(!hasBrowser)('effects', () => {
  describe('a change goes from the real old value to the real new one', () => {
    const expected = {
      variables: ['.alert: border #badbcc → #008000', '.alert: border #f5c2c7 → #ff0001'],
      reset: ['*, ::before, ::backdrop: border #e5e7eb → #111827'],
      placeholder: ['::placeholder: color #999 → #c0392b'],
      marker: ['li::marker: color #000 → #c0392b'],
      generatedContent: ['p::after: color #000 → #c0392b'],
    };
    testPages(
      toRows({
        ...Object.fromEntries(Object.entries(expected).map(([name, changes]) => [name, [...RESTYLED[name], changes]])),
        'through a new variable': [
          '<p>a</p>',
          'p{color:#6c757d}',
          ':root{--soft:#c0392b}p{color:var(--soft)}',
          ['p: color #6c757d → #c0392b'],
        ],
        'from another colour space': [
          '<p>a</p>',
          'p{color:#111}',
          'p{--c:oklch(0.5 0.2 30);color:var(--c)}',
          ['p: color #111 → #ba0d01'],
        ],
        'by a logical corner': [
          '<p>a</p>',
          'p{background:tan;border-top-left-radius:2px}',
          'p{background:tan;border-start-start-radius:9px}',
          ['p: border-radius 2px → 9px'],
        ],
        'by the rule that wins': [
          '<p id="x">a</p>',
          '#x{color:#111}p{color:#222}',
          '#x{color:#c00}p{color:#00c}',
          ['#x: color #111 → #c00'],
        ],
        'by a layer that wins': [
          '<p id="x">a</p>',
          '@layer a,b;@layer b{p{color:#111}}@layer a{#x{color:#222}}',
          '@layer a,b;@layer b{p{color:#c00}}@layer a{#x{color:#00c}}',
          ['p: color #111 → #c00'],
        ],
      }),
    );
  });

  describe('what draws nothing is no cause, beside a colour that does', () => {
    const idle = {
      'an absent pseudo-element': [
        '<input value="Ann">',
        '',
        '::file-selector-button{margin:9px}::backdrop{color:red}::placeholder{color:red}::-webkit-datetime-edit{padding:0}',
      ],
      'a colour that no text inherits': ['<div><p>a</p></div>', 'p{color:#111}', 'p{color:#111}div{color:red}'],
      'the colour of no border': ['<p>a</p>', '', 'p{border-color:red;outline-color:red;border-radius:9px}'],
      'a line height in other units': ['<p>a</p>', 'p{line-height:24px}', 'p{line-height:1.5}'],
      'a shadow that is transparent': ['<p>a</p>', '', 'p{box-shadow:0 0 #0000,0 0 4px transparent}'],
      'another way to be invisible': ['<p>a</p>', 'p{visibility:hidden}', 'p{opacity:0}'],
      'white on white': ['<p>a</p>', '', 'p{background:#fff}'],
      'a margin on the other neighbour': [
        '<div><p>a</p><p>b</p></div>',
        'p{margin:0}p+p{margin-top:9px}',
        'p{margin:0}p:first-child{margin-bottom:9px}',
      ],
      'a layout that moves nothing': [
        '<div><p>a</p></div>',
        'p{margin:0}',
        'p{margin:0}div{display:grid;min-height:1px;position:relative;z-index:2}',
      ],
      'a fallback font': ['<p>a</p>', 'p{font-family:monospace,serif}', 'p{font-family:Absent,monospace,serif}'],
    };
    const rows = Object.entries(idle).map(([name, [body, old, now]]) => [
      name,
      [`<h1>T</h1>${body}`, `h1{color:#111}${old}`, `h1{color:#c00}${now}`, ['h1: color #111 → #c00']],
    ]);
    testPages(toRows(Object.fromEntries(rows)));
  });

  describe('a style that seemed idle is a change if the screenshots show it', () => {
    const stacked = 'div{position:absolute;top:90px;width:50px;height:50px;background:red}div+div{background:blue}';
    const hidden = {
      'a stacking order': [
        '<div id="x"></div><div></div>',
        stacked,
        `${stacked}#x{z-index:2}p{z-index:3}`,
        '#x: z-index auto → 2',
      ],
      'a white over an image': [
        '<main><p>a</p></main>',
        'main{background:linear-gradient(red,blue)}',
        'main{background:linear-gradient(red,blue)}p{background:#fff}',
        'p: background transparent → #fff',
      ],
      "a browser's own part": [
        '<progress value="0.5"></progress>',
        'progress{appearance:none}',
        'progress{appearance:none}::-webkit-progress-value{background-color:red}',
        expect.stringContaining('::-webkit-progress-value'),
      ],
    };
    const rows = Object.entries(hidden).flatMap(([name, [body, old, now, change]]) => [
      [name, [body, old, now, [change]]],
      [
        `${name}, beside a colour`,
        [`<h1>T</h1>${body}`, `h1{color:#111}${old}`, `h1{color:#c00}${now}`, ['h1: color #111 → #c00', change]],
      ],
    ]);
    testPages(toRows(Object.fromEntries(rows)));
  });

  test('a length counts on an element whose words have changed too', async () => {
    const groups = await listGroups(['<p>Old</p>', '<p>New</p>'], '', 'p{text-align:right}');
    expect(groups.join()).toContain('text-align left → right');
  });

  test('so does a style that only pixels show', async () => {
    const box = 'p{width:20px;white-space:nowrap}';
    const groups = await listGroups(['<p>Old words</p>', '<p>New words</p>'], box, `${box}p{overflow:clip}`);
    expect(groups.join()).toContain('overflow visible → clip');
  });

  test('one effect is one group, however many rules spell it, and their edits join it', async () => {
    const body = times(6, (n) => `<p class="box${n}">Line ${n}</p>`);
    const before = times(6, (n) => `.box${n}{border:1px solid #e5e7eb}`);
    const after = times(6, (n) => `p.box${n}{border-style:solid;border-width:1px}`);
    expect(await listGroups(body, before, after, 'all')).toEqual([
      'read: border-color #e5e7eb → #000 on 6 elements: .box0 no longer sets it, and 5 more reasons',
    ]);
  });

  test('one declaration is one group, whatever lengths it gives', async () => {
    expect(await listGroups(...RESTYLED.newRule)).toEqual([
      'read: padding 0 → 32px (and 1 other value) on 2 elements: the rule for <h1> now sets it, and 1 more reason',
    ]);
  });

  test('slight shifts of colour are one group, after a real one', async () => {
    const groups = await listGroups(
      '<h1>a</h1><h2>b</h2><p>c</p>',
      'h1{color:#111827}h2{color:#4b5563}p{color:#111}',
      'h1{color:#101828}h2{color:#4a5565}p{color:#06c}',
    );
    expect(groups).toEqual([
      'read: color #111 → #06c on 1 element: the rule for <p> was edited',
      'read: 2 colours shifted slightly on 2 elements: #111827 → #101828, #4b5563 → #4a5565',
    ]);
  });

  test('in a long list, spacing that differs by a few pixels is one group', async () => {
    const rules = (step) => times(22, (n) => `.p${n}{padding-left:${10 * n + (n === 21 ? 9 : 1) * step}px}`);
    expect(
      await listGroups(
        times(22, (n) => `<p class="p${n}">Line</p>`),
        rules(0),
        rules(3),
      ),
    ).toEqual([
      'read: padding-left 210px → 237px on 1 element: .p21 was edited',
      'read: Spacing and corners differ by 4 px or less: padding-left 0 → 3px, padding-left 10px → 13px and 19 more',
    ]);
  });

  test('a lost class is one group, and a class that another width still names is not lost', async () => {
    const [body, before] = RESTYLED.lostClass;
    expect(await listGroups(...RESTYLED.lostClass)).toEqual(['read: The class .hero is still used, but lost its rule']);
    expect((await listGroups(body, before, '@media print{.hero{color:red}}')).join()).not.toContain('lost its rule');
  });

  test("another host's stylesheet gives reasons too, and keeps a class from being lost", async () => {
    const cdn = await startSite({
      '/1.css': css('.hero{padding:30px}p{color:#111}'),
      '/2.css': css('p{color:#06c}.note{margin-left:9px}'),
    });
    const body = '<h1 class="hero">Shop</h1><p class="note">Open</p>';
    const before = { '/': page(body, `${sheet(`${cdn.url}/1.css`)}<style>.note{margin-left:40px}</style>`) };
    const { project } = await sitesWithAssets(before, { '/': page(body, sheet(`${cdn.url}/2.css`)) }, LOOK);
    expect((await project.diff()).groups.map(({ title }) => title)).toEqual([
      'The class .hero is still used, but lost its rule',
      'color #111 → #06c on 1 element: the rule for <p> was edited',
      'margin-left 40px → 9px on 1 element: .note was edited',
    ]);
  });

  test.each([
    ['css-1x7k2qa', 'css-9fz3b1m'],
    ['kXyZqb', 'bQwErT'],
  ])('under the generated class %s, the element is named', async (old, now) => {
    const bodies = [old, now].map((name) => `<button class="primary ${name}">Save</button>`);
    expect(await listGroups(bodies, `.${old}{color:#111}`, `.${now}{color:#06c}`)).toEqual([
      'read: color #111 → #06c on 1 element: the styles of button.primary "Save" changed',
    ]);
  });

  test('accepting the green alert never covers the red one, nor another green', async () => {
    const [body, before, after] = RESTYLED.variables;
    const site = (rules) => ({ '/': styled(body, rules) });
    const sites = await sitesWithAssets(site(before), site(after), LOOK);
    const { changes } = await sites.project.diff();
    await sites.project.run('accept', changes.find((change) => change.after === '#008000').id);
    const listOpen = async () =>
      (await sites.project.diff()).changes.flatMap((change) => (change.accepted ? [] : change.after));
    expect(await listOpen()).toEqual(['#ff0001']);
    Object.assign(sites.after.pages, site(after.replace('#008000', '#004001')));
    expect(await listOpen()).toEqual(['#004001', '#ff0001']);
  });

  test('what was accepted by its rule in an earlier release still passes, and no later edit does', async () => {
    const { project, after } = await sitesWithAssets(restyledSite(0), restyledSite(1), LOOK);
    project.write('sitediff/accepted.yaml', fs.readFileSync(inRepository('test/stored/look-by-rule/accepted.yaml')));
    expect(new Set(Object.values((await project.diff()).results))).toEqual(new Set(['accepted']));
    for (const [path, html] of Object.entries(after.pages)) after.pages[path] = html.replace(/#c0392b|#ff0001/, '#00f');
    const { results } = await project.diff();
    expect(
      Object.keys(results)
        .filter((path) => results[path] === 'changed')
        .sort(),
    ).toEqual(['/generatedContent', '/inherited', '/marker', '/placeholder', '/variables']);
  });
});
