// @module-tag browser
// What a visitor can no longer read, reach or press, and the sound designs that resemble it.
import { describe, expect, test } from 'vitest';
import { png } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { GAP, LOOK } from '../../support/look.js';
import { twoSites } from '../../support/project.js';
import { page } from '../../support/site.js';

const TERMS = '<p class="a">Delivery takes two days</p>';
const LONG = `<p class="a">${'Delivery takes two days. '.repeat(12)}</p>`;
const BUY = '<button class="a">Buy</button>';
const VEIL = '<div class="veil"></div>';
const BANNER = '<div id="cookies" style="position:fixed;bottom:0;z-index:1"><button>Agree</button></div>';
const WHITE = '.a{color:#fff}';
const FILL = 'position:absolute;inset:0';
const SLIDES = `<div class="box"><div class="track">${['One', 'Two', 'Three'].map((n) => `<p>Slide ${n}</p>`).join('')}</div></div>`;
const shadow = (html) => `<x-a><template shadowrootmode="open">${html}</template>Slotted words</x-a>`;

/** Each row is a body or two, the rules of both sides, those of the after side alone, and the damage. */
const DAMAGED = {
  'a lost background': [
    TERMS,
    `${WHITE}.a{background:#28a745}`,
    '.a{background:none}',
    '#fff on #28a745 → #fff on #fff',
  ],
  'a lost background image': [
    TERMS,
    `${WHITE}.a{background:url(/dark.png)}`,
    '.a{background:url(/gone.png)}',
    '#fff on an image or effect → #fff on #fff',
  ],
  'a lost backdrop': [
    TERMS + VEIL,
    `${WHITE}.veil{position:fixed;inset:0;z-index:-1;background:#000}`,
    '.veil{display:none}',
    '#fff on #000 → #fff on #fff',
  ],
  'a dark page': [TERMS, 'h1{color:red}', 'body{background:oklch(0 0 0)}', '#000 on #fff → #000 on #000'],
  'low opacity': [TERMS, '', '.a{opacity:.2}', '#000 on #fff → #ccc on #fff'],
  "a field's value": ['<input class="a" value="Ann">', '', WHITE, '#000 on #fff → #fff on #fff'],
  'text far down a scroll container': [
    `<div style="height:99px;overflow:auto">${GAP}${TERMS}</div>`,
    '',
    WHITE,
    '#000 on #fff → #fff on #fff',
  ],
  'text in a shadow root': [
    shadow('<p part="a"><slot></slot></p>'),
    '',
    '::part(a){color:#fff}',
    '#000 on #fff → #fff on #fff',
  ],
  'text that is also edited': [[TERMS, '<p class="a">Free</p>'], '', WHITE, '#000 on #fff → #fff on #fff'],
  'no opacity': [TERMS, '', '.a{opacity:0}', 'transparent'],
  'a transparent colour': [
    TERMS,
    'body{background:linear-gradient(#eee,#ddd)}',
    '.a{color:transparent}',
    'transparent',
  ],
  'size 0': [TERMS, '', '.a{font-size:0}', 'too small to see'],
  'scale 0': [TERMS, '', '.a{transform:scale(0)}', 'too small to see'],
  'a low box': [TERMS, '', '.a{height:8px;overflow:hidden}', 'cut off'],
  'a box of no height': [TERMS, '', '.a{height:0;overflow:hidden}', 'cut off'],
  'a new ellipsis': [LONG, '', '.a{white-space:nowrap;overflow:hidden;text-overflow:ellipsis}', 'cut off'],
  'text left of the page': [TERMS, '', '.a{position:absolute;left:-9999px}', 'off the page'],
  'text right of a page that does not scroll there': [
    TERMS,
    'body{overflow-x:hidden}',
    '.a{margin-left:600px;width:300px}',
    'off the page',
  ],
  'text on text': [
    `${TERMS}<p class="a b">Returns are free</p>`,
    '',
    '.b{margin-top:-32px}',
    'overlapping other text',
    'overlapping other text',
  ],
  'lines on lines': [LONG, '', '.a{line-height:.2}', 'overlapping other text'],
  'a box on text far down': [
    `${GAP}<div style="position:relative">${TERMS}${VEIL}</div>${GAP}`,
    '',
    `.veil{${FILL};background:#eee;pointer-events:none}`,
    'covered',
  ],
  'a header that became fixed': [
    '<header>Shop</header>',
    'header{background:#eee;height:90px}',
    'header{position:fixed;inset:0 0 auto}',
    'covered',
  ],
  'a transparent veil': [BUY + VEIL, '', '.veil{position:fixed;inset:0}', 'usable → covered'],
  'a veil of generated content': [BUY, '', 'body::after{content:"";position:fixed;inset:0}', 'usable → covered'],
  'a veil over a control far down': [GAP + BUY + VEIL, '', '.veil{position:fixed;inset:0}', 'usable → covered'],
  'a veil over a shadow root': [shadow(BUY) + VEIL, '', '.veil{position:fixed;inset:0}', 'usable → covered'],
  'a link behind its page': [
    '<div><a class="a" href="/">Buy</a></div>',
    '',
    '.a{position:relative;z-index:-1}',
    'usable → covered',
  ],
  'a veil beside a banner that was there': [
    BUY + VEIL + BANNER,
    '',
    '.veil{position:fixed;inset:0}',
    'usable → covered',
  ],
  'a lock beside such a banner': [GAP + BANNER, '', 'body{overflow:hidden}', 'scrolls → does not scroll'],
  'no pointer events': [BUY, '', 'body{pointer-events:none}', 'usable → takes no clicks'],
  'a field off the page': ['<input class="a">', '', '.a{margin-left:-900px}', 'usable → out of reach'],
  'a wide box': [TERMS, '', '.a{width:900px}', 'fits the window → wider than the window'],
  'a line that does not wrap': [LONG, '', '.a{white-space:nowrap}', 'fits the window → wider than the window'],
  'a locked body': [GAP + TERMS, '', 'body{overflow:hidden}', 'scrolls → does not scroll'],
  'a page cut to one screen': [GAP + TERMS, '', 'html,body{height:100%;overflow:hidden}', 'scrolls → does not scroll'],
  'a fixed body': [GAP + TERMS, '', 'body{position:fixed;width:100%}', 'scrolls → does not scroll'],
  "an app's locked pane": [
    `<main>${GAP}${TERMS}</main>`,
    'h1{display:none}body{margin:0}main{height:100vh;overflow:auto}',
    'main{overflow:hidden}',
    'scrolls → does not scroll',
  ],
  'a hidden body': [TERMS, '', 'body{display:none}', 'with content → blank'],
  'a transparent body': [TERMS + BUY, '', 'body{opacity:0}', 'with content → blank'],
};

const SOUND = {
  'text that was as faint': [TERMS, '.a{color:#ddd}', '.a{color:#e2e2e2}'],
  'a faint separator': ['<a href="/">A</a><span class="a"> | </span>', '', '.a{color:#eee}'],
  'a drawing that is a button': ['<svg role="button" class="a"></svg>', '', '.a{background:red}'],
  'grey text': [TERMS, '', '.a{color:#999}'],
  'a page that was as wide': [TERMS, '.a{width:900px}', '.a{width:950px}'],
  'text that is removed': [TERMS, '', '.a{display:none}'],
  'text for screen readers': [
    TERMS,
    '',
    '.a{position:absolute;width:1px;height:1px;overflow:hidden;clip:rect(0,0,0,0)}',
  ],
  'the same, far to the left': ['<p class="visually-hidden">Menu</p>', '', 'p{position:absolute;left:-9999px}'],
  'a skip link': ['<a href="#main">To the text</a>', '', 'a{position:absolute;top:-40px}'],
  'a logo in place of words': [TERMS, '', '.a{text-indent:-9999px;background:url(/dark.png)}'],
  'a menu that is now closed': [
    '<button aria-expanded="false">Menu</button><ul><li><a href="/">Seeds</a></ul>',
    '',
    'ul{max-height:0;overflow:hidden}',
  ],
  'a drawer': [
    '<nav><a href="/">Seeds</a></nav>',
    '',
    'nav{position:fixed;left:0;transform:translateX(-100%);transition:transform .2s}',
  ],
  'a hidden copy of a text': [[TERMS, `<div style="opacity:0">${TERMS}</div>${TERMS}`], '', ''],
  'a carousel with wider slides': [
    SLIDES,
    '.box{overflow:hidden}.track{display:flex}p{flex:0 0 33%}',
    'p{flex-basis:100%}',
  ],
  'a new scroll container': [LONG, '', '.a{white-space:nowrap;overflow:auto}'],
  'a pane that scrolls in place of the page': [
    `<main>${GAP}${TERMS}${BUY}</main>`,
    '',
    'body{overflow:hidden}main{height:300px;overflow:auto}',
  ],
  'a short page that is locked': [TERMS, '', 'body{overflow:hidden}'],
  'text on a gradient': [TERMS, '', '.a{color:#fff;background:linear-gradient(#000,#333)}'],
  'text filled with a gradient': [
    TERMS,
    '',
    '.a{color:transparent;background:linear-gradient(red,blue);background-clip:text}',
  ],
  'text on an image': [
    `${GAP}<div><img src="/dark.png">${TERMS}</div>`,
    'div{position:relative}',
    `img{${FILL};width:100%;height:100%;pointer-events:none}.a{position:relative;color:#fff}`,
  ],
  'text on generated content': [
    TERMS,
    '',
    `.a{position:relative;color:#fff}.a::before{content:"";${FILL};z-index:-1;background:#000}`,
  ],
  'text on an inset shadow': [TERMS, '', '.a{color:#fff;box-shadow:inset 0 0 0 9999px #000}'],
  'a dark colour scheme': [TERMS + BUY, '', ':root{color-scheme:dark}'],
  'a sticky header and footer': [
    `<header>Shop</header>${(TERMS + BUY).repeat(20)}<footer>End</footer>`,
    'header,footer{background:#eee;height:80px}',
    'header{position:sticky;top:0}footer{position:sticky;bottom:0}',
  ],
  'an ellipsis that was there': [
    TERMS,
    '.a{width:170px;white-space:nowrap;overflow:hidden;text-overflow:ellipsis}',
    '.a{font-size:30px}',
  ],
  'a teaser that was cut off already': [
    `<div>${[1, 2, 3, 4, 5, 6].map((n) => `<p>Line ${n}</p>`).join('')}</div>`,
    'div{height:60px;overflow:hidden}p{margin:0;line-height:20px}',
    'p{line-height:30px}',
  ],
  'a banner that grew': [BUY + BANNER, '', '#cookies{inset:0;background:#eee}'],
  'tight lines': [LONG, '', '.a{line-height:.9;overflow:hidden}'],
  'a stretched link': [
    `<div><a href="/x">Kettle</a>${TERMS}<a class="more" href="/x">More</a></div>`,
    'div{position:relative}',
    `.more::after{content:"";${FILL}}`,
  ],
  'a label over its field': [
    '<div><input id="n"><label for="n">Name</label></div>',
    'div{position:relative}',
    `label{${FILL}}`,
  ],
  'a drawn checkbox': [
    '<label><input type="checkbox">Agree</label>',
    '',
    'input{position:absolute;opacity:0;pointer-events:none}',
  ],
  'a disabled button': ['<button disabled>Buy</button>', '', 'button{pointer-events:none;opacity:.3}'],
  'a positioned box that escapes a clip': [`<div>${TERMS}</div>`, '', 'div{overflow:hidden}.a{position:absolute}'],
  'a new dialog': [
    [BUY + GAP, `${BUY}${GAP}<div class="veil"></div><div role="dialog"><button>Close</button></div>`],
    '',
    'body{overflow:hidden}.veil{position:fixed;inset:0;background:#000}[role]{position:fixed;top:50%}',
  ],
  'a right-to-left page that was as wide': [TERMS, 'body{direction:rtl}.a{width:900px}', '.a{text-align:left}'],
};

describe.skipIf(!hasBrowser)('damage', () => {
  const rows = Object.entries({ ...DAMAGED, ...SOUND });
  let sharedRun;
  const diffAll = async () => {
    const [before, after] = [0, 1].map((side) => ({
      '/dark.png': png('000000'),
      ...Object.fromEntries(
        rows.map(([, [body, rules, harm]], n) => [
          `/${n}`,
          page(`<h1>Orders</h1>${[body].flat().at(-side)}`, `<style>${rules}${side ? harm : ''}</style>`),
        ]),
      ),
    }));
    const { project } = await twoSites(before, after, LOOK);
    return (await project.call('diff', { paths: rows.map((_, n) => `/${n}`) })).report;
  };

  for (const [n, [name, [, , , ...expected]]] of rows.entries())
    test(`${name} is ${expected.length > 0 ? 'damage' : 'none'}`, { timeout: 240_000 }, async () => {
      sharedRun ??= diffAll();
      const { changes, paths } = await sharedRun;
      expect(paths[`/${n}`].result).toMatch(/changed/);
      const found = changes
        .filter(
          (change) => change.paths.includes(`/${n}`) && /no longer (?:be|scrolls)|sideways|blank/.test(change.summary),
        )
        .map(({ before, after }) => (before === 'readable' ? after : `${before} → ${after}`));
      expect(found).toEqual(expected);
    });
});
