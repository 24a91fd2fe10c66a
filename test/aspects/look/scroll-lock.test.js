// @module-tag browser
// A hidden consent banner takes its scroll lock with it.
import { describe } from 'vitest';
import { hasBrowser } from '../../support/browser.js';
import { GAP, LOOK, priced, SOME_CHANGE, testPages } from '../../support/look.js';
import { page } from '../../support/site.js';

const BANNER = '<div id="consent" style="position:fixed;inset:0;background:#000">Cookies?</div>';
const CHAT = '<div id="chat" style="position:fixed;right:0;bottom:0">Chat</div>';
const CUT = 'overflow:hidden;height:100%';
const STYLES = `<style>.cut,.cut body,[data-cut]{${CUT}} .screen{overflow:hidden;height:100vh} .blue{color:blue}</style>`;
const run = (code) => `<script>${code}</script>`;
const onHtmlAndBody = run(`document.documentElement.style.cssText = document.body.style.cssText = '${CUT}'`);

const LOCKS = {
  'a fixed body': run("document.body.style.cssText = 'overflow:hidden;position:fixed;width:100%'"),
  'inline styles on html and body': onHtmlAndBody,
  'a class on html': run("document.documentElement.className = 'cut'"),
  'a data attribute': run("document.documentElement.dataset.cut = document.body.dataset.cut = ''"),
  'a class on a wrapper': run("app.classList.add('screen')"),
  'a fixed wrapper': run("app.style.cssText = 'position:fixed;inset:0;overflow:hidden'"),
  ':has()': `<style>html:has(#consent),html:has(#consent) body{${CUT}}</style>`,
};
const long = (end, more = '') => `${STYLES}<div id="app" class="blue">${GAP}${end}</div>${more}`;
const plain = (more) => page(long('<p>End</p>', more));
const lazy = (price) =>
  `<div id="end">…</div>${run(`new IntersectionObserver(([seen]) => { if (seen.isIntersecting) end.innerHTML = '${price}' }).observe(end)`)}`;
const byRule = `<style>html,body{${CUT}}</style>`;
const each = (make) => Object.entries(LOCKS).map(([name, lock]) => make(name, lock));

describe.skipIf(!hasBrowser)('scroll locks', () => {
  testPages(
    [
      ...priced({
        ...Object.fromEntries(
          each((name, lock) => [`a change is seen under ${name}`, (price) => long(price, BANNER + lock)]),
        ),
        'under a rule of a stylesheet': (price) => long(price, BANNER + byRule),
        'in what loads lazily': (price) => long(lazy(price), BANNER + onHtmlAndBody),
        'under a banner that a rule removes': (price) =>
          long(price, `<dialog id="ask" open>Agree?</dialog>${onHtmlAndBody}`),
      }),
      ...each((name, lock) => [`a new banner with ${name} is no change`, plain(), plain(BANNER + lock)]),
      ['a new lock with no banner is a change', plain(), plain(onHtmlAndBody), SOME_CHANGE],
      ['so is one beside a hidden chat button', plain(), plain(CHAT + onHtmlAndBody), SOME_CHANGE],
      [
        'and one under a closed banner',
        plain(),
        plain(`<div id="consent" hidden>a</div>${onHtmlAndBody}`),
        SOME_CHANGE,
      ],
      ['and one under a banner that had none', plain(BANNER), plain(BANNER + onHtmlAndBody), SOME_CHANGE],
      [
        'and one that would outlast the banner',
        plain(BANNER + onHtmlAndBody),
        plain(BANNER + onHtmlAndBody + byRule),
        SOME_CHANGE,
      ],
    ],
    {
      config: {
        ...LOOK,
        browser: { ...LOOK.browser, hide: ['#consent', '#chat'] },
        dom_transform: [{ type: 'remove', selector: '#ask' }],
      },
    },
  );
});
