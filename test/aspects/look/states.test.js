// Hover, focus, dark, print and a scrolled page count, with no config.
import { describe, expect, test } from 'vitest';
import { listHoverTriggers } from '../../../src/aspects/look/states/css-states.js';
import { css, js, png, sheet, sitesWithAssets } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { LOOK, testPages } from '../../support/look.js';
import { page, startSite } from '../../support/site.js';

const LINK = '<p><a href="/">Buy</a></p>';
const MENU = '<nav>Menu<ul><li>Seeds</li></ul></nav>';
const OPENS = 'ul{display:none}nav:hover ul{display:block}';
const LONG = `<header>Shop</header>${'<p style="height:90px">Some text.</p>'.repeat(14)}`;
const STICKS = 'header{position:sticky;top:0}';

const styled = (body, rules) => page(body, `<style>${rules}</style>`);
const format = (changes) =>
  changes.map(({ summary, where, before, after }) => `${summary ?? 'At rest'}: ${where} ${before} → ${after}`);
const toRows = (cases) =>
  Object.entries(cases).map(([name, [body, old, now, ...expected]]) => {
    const [oldBody, newBody = oldBody] = [body].flat();
    return [name, styled(oldBody, old), styled(newBody, now), expected];
  });

test.each([
  ['nav:hover ul', ['nav']],
  ['.a > li.b:not(.c):hover + p, i:hover::after', ['li.b:not(.c)', 'i']],
  ['.hover\\:red:hover', ['.hover\\:red']],
  ['.x:is(:where(.group):hover *)', [':where(.group)']],
  ['.card:not(:hover) p', ['.card']],
  ['p :hover', ['*']],
])('%s waits for the pointer on %j', (selector, triggers) => {
  expect(listHoverTriggers([selector])).toEqual(triggers);
});

describe.skipIf(!hasBrowser)('states', { tags: ['browser'] }, () => {
  describe('a change names its state', () => {
    const inMedia = (query) => ['#036', '#c00'].map((colour) => `@media ${query}{p{color:${colour}}}`);
    testPages(
      toRows({
        hover: [LINK, 'a:hover{color:#036}', 'a:hover{color:#c00}', 'On hover: a:hover: color #036 → #c00'],
        'hover, through a variable': [
          LINK,
          ...['#036', '#c00'].map((c) => `:root{--c:${c}}a:hover{color:var(--c)}`),
          'On hover: :root: --c #036 → #c00',
        ],
        'hover, after a transition': [
          LINK,
          ...['#036', '#c00'].map((c) => `a{transition:9s}a:hover{color:${c}}`),
          'On hover: a:hover: color #036 → #c00',
        ],
        'a hover menu that is lost': [
          MENU,
          OPENS,
          'ul{display:none}',
          expect.stringMatching(/^On hover: .*display block → none/),
        ],
        "a hover menu's words": [[MENU, MENU.replace('Seeds', 'Forks')], OPENS, OPENS, 'On hover: li Seeds → Forks'],
        "a hover menu's colour": [
          MENU,
          `${OPENS}li{color:#036}`,
          `${OPENS}li{color:#c00}`,
          'On hover: li: color #036 → #c00',
        ],
        'a class that has a hover style': [
          ['<p>a</p>', '<p class="b">a</p>'],
          '.b:hover{color:#c00}',
          '.b:hover{color:#c00}',
          'On hover: p.b: color #000 → #c00',
        ],
        'a hover style in a shadow root': [
          ['#036', '#c00'].map(
            (c) => `<div><template shadowrootmode="open"><style>b:hover{color:${c}}</style><b>a</b></template></div>`,
          ),
          '',
          '',
          'On hover: b:hover: color #036 → #c00',
        ],
        "the browser's focus ring": [
          LINK,
          '',
          'a{outline:none}',
          expect.stringMatching(/^On focus: a: outline 1px auto .* → none/),
        ],
        'focus within': [
          LINK,
          'p:focus-within{background:#cfc}',
          'p:focus-within{background:#fcc}',
          'On focus: p:focus-within: background #cfc → #fcc',
        ],
        dark: [
          LINK.replace('<a', 'Now <a'),
          ...inMedia('(prefers-color-scheme:dark)'),
          'In dark mode: @media (prefers-color-scheme: dark) › p: color #036 → #c00',
        ],
        'dark, by a class that a script sets': [
          '<p>a</p><script>if (matchMedia("(prefers-color-scheme: dark)").matches) document.body.className = "night"</script>',
          '.night p{color:#036}',
          '.night p{color:#c00}',
          'In dark mode: .night p: color #036 → #c00',
        ],
        'light-dark()': [
          '<p>a</p>',
          ...['#9cf', '#fc9'].map((c) => `:root{color-scheme:light dark}p{color:light-dark(#000,${c})}`),
          'In dark mode: p: color #9cf → #fc9',
        ],
        print: ['<p>a</p>', ...inMedia('print'), 'In print: @media print › p: color #036 → #c00'],
        'a rule that is now only for screens': [
          '<p>a</p>',
          'p{color:#c00}',
          '@media screen{p{color:#c00}}',
          'In print: p: color #c00 → #000',
        ],
        'a header that no longer sticks': [
          LONG,
          STICKS,
          '',
          expect.stringMatching(/^When scrolled: header: position sticky → static/),
        ],
        'a header that an overflow has unstuck': [
          `<div style="padding:1px">${LONG}</div>`,
          STICKS,
          `${STICKS}div{overflow:hidden}`,
          'When scrolled: div: overflow visible → hidden',
        ],
        'a header that the text now shows through': [
          LONG,
          `${STICKS}header{background:#fff;height:200px}`,
          `${STICKS}header{height:200px}`,
          'When scrolled: header: background #fff → transparent',
        ],
      }),
      { format },
    );
  });

  describe('what is the same in a state, or shows at rest too, is no change of that state', () => {
    testPages(
      toRows({
        'a rule for no element': [LINK, '.absent:hover{color:#036}', '.absent:hover{color:#c00}'],
        'a rule that is rewritten': [LINK, 'a:hover{color:red}', 'p>a:hover{color:#f00}'],
        'a sticky header that is rewritten': [LONG, STICKS, 'body>header{top:0px;position:sticky}'],
        'a colour at rest': [
          `<h1>T</h1>${MENU}`,
          `${OPENS}h1{color:#036}`,
          `${OPENS}h1{color:#c00}`,
          'At rest: h1: color #036 → #c00',
        ],
        'a margin that only changes its element': [
          '<h1>T</h1><div><p>a</p><p>b</p></div>',
          'h1{color:#036}p{margin:0}p+p{margin-top:9px}h1:hover{background:#eee}',
          'h1{color:#c00}p{margin:0}p:first-child{margin-bottom:9px}h1:hover{background:#ddd}',
          'At rest: h1: color #036 → #c00',
          'On hover: h1:hover: background #eee → #ddd',
        ],
        'a new paragraph': [
          [MENU, `${MENU}<p>New</p>`],
          `${OPENS}p:hover{padding:1px}`,
          `${OPENS}p:hover{padding:2px}`,
          'At rest: p null → New',
        ],
      }),
      { format },
    );
  });

  describe("a page's scripts and files take part", () => {
    const scrolling = page(
      `${LONG}<script src="/scroll.js"></script>`,
      `<style>${STICKS}header{color:#fff;background:#036}.light{background:#fff}</style>`,
    );
    const onScroll = (code) => js(`addEventListener('scroll', () => requestAnimationFrame(() => { ${code} }));`);
    const picture = page(
      '<picture><source media="(prefers-color-scheme: dark)" srcset="/dark.png"><img src="/light.png" width="40"></picture>',
    );
    testPages(
      [
        [
          'a header that turns unreadable',
          scrolling,
          scrolling,
          expect.arrayContaining([expect.stringMatching(/^When scrolled, text can no longer be read/)]),
        ],
        [
          'an image for dark mode',
          picture,
          picture,
          [expect.stringMatching(/^In dark mode, an image looks otherwise: \/dark.png/)],
        ],
      ],
      {
        format,
        files: [
          { '/scroll.js': onScroll(''), '/light.png': png('ffff00'), '/dark.png': png('000000') },
          {
            '/scroll.js': onScroll("document.querySelector('header').className = scrollY > 50 ? 'light' : '';"),
            '/light.png': png('ffff00'),
            '/dark.png': png('0000ff'),
          },
        ],
      },
    );
  });

  test("a hover style counts in another host's stylesheet", async () => {
    const other = await startSite({ '/1.css': css('a:hover{color:#036}'), '/2.css': css('a:hover{color:#c00}') });
    const [before, after] = [1, 2].map((n) => ({ '/': page(LINK, sheet(`${other.url}/${n}.css`)) }));
    const { project } = await sitesWithAssets(before, after, LOOK);
    expect(format((await project.diff()).changes)).toEqual(['On hover: a:hover: color #036 → #c00']);
  });

  test('text that is unreadable at rest is not broken again on hover', async () => {
    const site = (colour) => ({
      '/': styled('<p>Delivered</p>', `p{color:${colour}}p:hover{background:${colour === '#fff' ? '#eee' : '#ddd'}}`),
    });
    const { project } = await sitesWithAssets(site('#000'), site('#fff'), LOOK);
    expect((await project.diff()).groups.map(({ stake }) => stake)).toEqual(['broken', 'read']);
  });

  test('under all, the edit joins its effect, text that turns unreadable is broken, and accepting covers one state', async () => {
    const site = (rules) => ({ '/': page(LINK, sheet('/a.css')), '/a.css': css(rules) });
    const { project, after } = await sitesWithAssets(site('a:hover{color:#036}'), site('a:hover{color:#fff}'), {
      ...LOOK,
      compare: 'look,assets',
    });
    const { groups, changes } = await project.diff();
    expect(groups.map(({ stake, title }) => `${stake}: ${title}`)).toEqual([
      'broken: On hover, text can no longer be read: "Buy" is #fff on #fff. On hover: color #036 → #fff on 1 element: a:hover was edited',
    ]);
    expect(changes.flatMap(({ state }) => state ?? [])).toEqual(['hover', 'hover']);
    await project.run('accept', '--all');
    expect((await project.diff()).results['/']).toBe('accepted');
    Object.assign(after.pages, site('a,a:hover{color:#fff}'));
    expect((await project.diff()).results['/']).toBe('changed');
  });
});
