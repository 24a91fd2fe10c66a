// @module-tag browser
// What a visitor sees only after some time or some scrolling, and what another change might cover.
import { describe } from 'vitest';
import { png } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { GAP, priced, testPages } from '../../support/look.js';
import { page } from '../../support/site.js';

const IMAGES = ['ff0000', '0000ff'].map((colour) => ({ '/a.png': png(colour) }));
const NO_CAUSE = 'It looks otherwise, for no cause that was found';

describe.skipIf(!hasBrowser)('look', () => {
  describe('sees what fades in', () => {
    const tween = (repeat) => (price) =>
      `<div id="x" style="opacity:0">${price}</div><script>const start = Date.now();
      function step() { const done = Date.now() - start > 900; x.style.opacity = +done; return done } ${repeat}</script>`;
    const scrolledTo = (head) => (price) => `${GAP}<div id="x">${price}</div>${GAP}${head}`;
    const fade = '<style>#x{opacity:0;transition:1s}#x.in{opacity:1}</style>';
    testPages(
      priced({
        'by the date and frames': tween('(function tick() { step() || requestAnimationFrame(tick) })()'),
        'by the date and an interval': tween('setInterval(step, 13)'),
        'by the date, in an iframe in a shadow root': (price) =>
          `<div><template shadowrootmode="open"><iframe srcdoc='${tween('setInterval(step, 13)')(price)}'></iframe></template></div>`,
        'while an observer sees it': scrolledTo(
          `${fade}<script>new IntersectionObserver(([{ isIntersecting }]) => x.classList.toggle('in', isIntersecting)).observe(x)</script>`,
        ),
        'while a listener sees it': scrolledTo(
          `${fade}<script>onscroll = () => x.classList.toggle('in', x.getBoundingClientRect().top < innerHeight)</script>`,
        ),
        'after it has slowly faded out': scrolledTo(
          `<script>x.offsetTop</script>${fade}<style>#x{transition:60s}</style>
          <script>onscroll = () => x.classList.toggle('in', x.getBoundingClientRect().top < innerHeight)</script>`,
        ),
        'while a class makes it visible': scrolledTo(
          `<style>#x:not(.in){visibility:hidden}</style>
          <script>new IntersectionObserver(([{ isIntersecting }]) => x.classList.toggle('in', isIntersecting)).observe(x)</script>`,
        ),
        'by a timeline of the view': scrolledTo(
          '<style>@keyframes f{from{opacity:0}}#x{animation:f both;animation-timeline:view()}</style>',
        ),
        'again and again': (price) =>
          `<style>@keyframes f{from,to{opacity:0}50%{opacity:1}}p{animation:f 4s infinite}</style>${price}`,
      }),
    );
  });

  describe('sees into a box that scrolls, whatever is around it, and under what is fixed', () => {
    const box = (content) => `<div style="height:100%;overflow:auto">${GAP}${content}</div>`;
    const wide = (content) => `<div style="width:1500px;display:flex;justify-content:end">${content}</div>`;
    const cover = '<div style="position:relative;background:#eee;flex:1;height:2000px"></div>';
    const lazy = page(`<div style="height:200px">${box('<img id="x" width="9" height="9">')}</div>
      <script>new IntersectionObserver(([{ isIntersecting }]) => { if (isIntersecting) x.src = '/a.png' }).observe(x)</script>`);
    testPages(
      [
        ...priced({
          'above a cover': (price) => `<div style="height:200px">${box(price)}</div>${cover}`,
          'beside a cover': (price) =>
            `<div style="display:flex"><div style="width:99px;overflow:auto">${wide(price)}</div>${cover}</div>`,
          'from right to left': (price) => `<div dir="rtl" style="overflow:auto">${wide(price)}</div>`,
          contained: (price) => `<div style="height:200px;contain:strict">${box(price)}</div>`,
          'in a shadow root': (price) =>
            `<div style="height:200px;overflow:hidden"><template shadowrootmode="open">${box(price)}</template></div>`,
          'in a wide frame': (price) => `<iframe srcdoc='${wide(price)}'></iframe>`,
          'under a bar': (price) =>
            `${price}${GAP}<div style="position:fixed;inset:0 0 auto;height:99px;background:#222"></div>`,
        }),
        ['loaded by scrolling it', lazy, lazy, ['An image looks otherwise: /a.png']],
      ],
      { files: IMAGES },
    );
  });

  describe("what the browser moves by itself is no change, nor a screen reader's text beside another edit", () => {
    const commented = (name, body) => [name, page(`<!--1-->${body}`), page(`<!--2-->${body}`)];
    const unseen = (word) =>
      page(
        `<h1>${word}</h1><p style="visibility:hidden">${word}</p><p style="width:1px;height:1px;overflow:hidden">${word}</p>`,
      );
    testPages([
      commented('controls', '<video controls src="/a.mp4"></video><progress></progress>'),
      commented(
        'a smooth scroll',
        `<style>html{scroll-behavior:smooth}</style><b style="position:fixed;top:0">A</b>${GAP}<input autofocus>`,
      ),
      commented('a clock', '<p id="x"></p><script>setInterval(() => { x.textContent = Date.now() }, 100)</script>'),
      ['unseen', unseen('a'), unseen('b'), ['h1 a → b']],
    ]);
  });

  describe('a new link, word or wrapper covers no edit elsewhere in its container', () => {
    const list = (colour) =>
      `<section><select size="2"><option style="background:${colour}">a</option></select></section>`;
    const firsts = {
      link: [(rest) => `<main>${rest}</main>`, (rest) => `<main><a href="/">New</a> ${rest}</main>`, 'a null → New'],
      word: [(rest) => `Old ${rest}`, (rest) => `New ${rest}`, 'body Old → New'],
      wrapper: [(rest) => rest, (rest) => `<div style="padding:9px">${rest}</div>`, 'div null → div'],
    };
    testPages(
      Object.entries(firsts).flatMap(([name, [old, now, cause]]) => [
        [name, page(old(list('red'))), page(now(list('red'))), [cause]],
        [`${name} and more`, page(old(list('red'))), page(now(list('blue'))), [`${NO_CAUSE}: select`, cause]],
      ]),
    );
  });

  describe('an edited rule covers no other that no captured style shows', () => {
    const row = (name, body, rule, change) => {
      const [old, now] = ['red', 'blue'].map((colour) =>
        page(`<h1>A</h1>${body}`, `<style>h1{color:${colour}}${rule(colour)}</style>`),
      );
      return [name, old, now, ['h1: color red → blue', change]];
    };
    testPages([
      row(
        'option',
        '<select size="2"><option>a</option></select>',
        (colour) => `option{color:${colour}}`,
        `${NO_CAUSE}: select`,
      ),
      row(
        'property',
        '<p>B</p>',
        (colour) => `@property --c{syntax:"<color>";inherits:false;initial-value:${colour}}p{color:var(--c)}`,
        'p: color #f00 → #00f',
      ),
    ]);
  });

  describe('all that a new class brings is one change', () => {
    const button = (names) => page(`<a class="${names}">Buy</a>`, '<style>.big{padding:9px;color:red}</style>');
    const expected = ['a.b.big: style color: #000; padding: 0 → color: #f00; padding: 9px'];
    testPages([['padding and colour', button('b'), button('b big'), expected]]);
  });
});
