// @module-tag browser
// The techniques that scrolling, animation and carousel libraries use.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect } from 'vitest';
import { js, png } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { GAP, LOOK, priced, testPages } from '../support/look.js';
import { page } from '../support/site.js';

describe.skipIf(!hasBrowser)('look', () => {
  describe('sees what shows only while it is scrolled to', () => {
    const revealed =
      (script, veil = 'opacity:0', above = GAP) =>
      (price) =>
        `<style>#x:not(.in){${veil}}</style>${above}<div id="x">${price}</div>${GAP}<script>
        const isSeen = () => Math.abs(x.getBoundingClientRect().top - innerHeight / 2) < innerHeight / 3;
        const check = () => x.classList.toggle('in', isSeen()); let last = Date.now(), timer, moved; ${script}</script>`;
    testPages(
      priced({
        'throttled by the date': revealed(
          'onscroll = () => { if (Date.now() - last > 99) last = Date.now(), check() }',
        ),
        debounced: revealed('onscroll = () => { clearTimeout(timer); timer = setTimeout(check, 250) }'),
        polled: revealed(
          'onscroll = () => moved = true; setInterval(() => { if (moved) check(); moved = false }, 400)',
        ),
        'after a delay by the date': revealed(`onscroll = () => last = Date.now();
          (function tick() { if (Date.now() - last > 700) check(); requestAnimationFrame(tick) })()`),
        'at the edge of two screens': revealed('onscroll = check', 'opacity:0', '<div style="height:770px"></div>'),
        clipped: revealed('onscroll = check', 'clip-path:inset(0 100% 0 0)'),
        'turned away': revealed('onscroll = check', 'backface-visibility:hidden;transform:rotateY(-100deg)'),
      }),
    );
  });

  describe('sees where a motion ends', () => {
    const slides = (price) => `<style>#x{display:flex;transition:.2s}#x>*{flex:0 0 100%}</style>
      <div style="overflow:hidden"><div id="x">${price}<div>Two</div><div>Three</div></div></div>`;
    testPages(
      priced({
        'a loader, then a fade': (price) =>
          `<style>@keyframes f{from{opacity:0}}h1,#x{animation:f 60s}</style><h1 id="l">Wait</h1><div id="x" hidden>${price}</div>
          <script>l.onanimationend = () => setTimeout(() => x.hidden = false, 50)</script>`,
        "by a frame's time": (price) =>
          `<div id="x" hidden>${price}</div><script>let start;
          requestAnimationFrame(function tick(time) { x.hidden = time - (start ??= time) < 2400; requestAnimationFrame(tick) })</script>`,
        'typed in ticks of which few show': (price) =>
          `<b id="t"></b><div id="x" hidden>${price}</div><script>let n = 0;
          (function tick() { if (++n % 3 === 0) t.append('.'); n < 60 ? setTimeout(tick, 40) : x.hidden = false })()</script>`,
        'a long bar by frames': (price) =>
          `<hr id="x">${price}<script>(function tick(time = 0) { x.style.width = Math.min(time / 30, 400) + 'px'; requestAnimationFrame(tick) })()</script>`,
        'a slide in a deep track, placed by a transform': (price) =>
          `<div style="overflow:hidden"><div><div style="position:relative;height:60px"><div style="position:absolute;width:100%">One</div>
          <div style="position:absolute;width:100%;transform:translate(100%)">${price}</div></div></div></div>`,
        'a slide that has left': (price) =>
          `${slides(price)}<script>let n = 0; const play = () => setTimeout(() => x.style.translate = -100 * (++n % 3) + '%', 600);
          x.ontransitionend = play; play()</script>`,
      }),
    );
  });

  describe('advancing the clock removes nothing too soon', () => {
    const scrolled = (script) => (price) =>
      `<div id="x">${price}</div>${GAP}<i id="end"></i><script>onscroll = () => {}; ${script}</script>`;
    const slowly = { '/data': () => sleep(150).then(() => js('')) };
    testPages(
      priced({
        'a countdown': scrolled(
          'const last = Date.now() + 45000; setInterval(() => Date.now() > last && x.remove(), 250)',
        ),
        'a request with a timeout': scrolled(`new IntersectionObserver(([{ isIntersecting }]) => {
          const now = () => new Event('').timeStamp, start = now();
          const timer = isIntersecting && setTimeout(() => now() - start < 450 && x.remove(), 500);
          if (timer) fetch('/data').then(() => clearTimeout(timer)) }).observe(end)`),
      }),
      { files: [slowly, slowly], config: { browser: { ...LOOK.browser, render: true } } },
    );
  });

  describe('sees what is drawn only where the window is', () => {
    const farDown = (html) => [page(GAP + html), page(GAP + html), ['An image looks otherwise: /a.png']];
    const sealed = (n) => page(`${GAP}<iframe sandbox srcdoc="${n}"></iframe>`);
    testPages(
      [
        ['a fixed background', ...farDown('<div style="height:99px;background:url(/a.png) fixed"></div>')],
        [
          'a fixed image',
          ...farDown(
            '<div style="height:99px;clip-path:inset(0)"><div style="position:fixed;inset:0;background:url(/a.png)"></div></div>',
          ),
        ],
        ['a sandboxed frame', sealed(10), sealed(99), [expect.stringContaining('iframe')]],
      ],
      { files: ['ff0000', '0000ff'].map((colour) => ({ '/a.png': png(colour) })) },
    );
  });

  describe('a page notices no screenshot, and may open a window', () => {
    testPages([
      ...priced({
        resized: (price) => `<div id="x">${price}</div>${GAP}<script>onresize = () => x.remove()</script>`,
        'a new window': (price) => `${price}<script>open('/other')</script>`,
      }),
    ]);
  });

  describe('a desktop has a mouse, and a phone has none', () => {
    const styled = (query) =>
      ['red', 'blue'].map((colour) => page('<p>a</p>', `<style>@media ${query}{p{color:${colour}}}</style>`));
    const rows = ['(hover: hover) and (width: 800px)', '(hover: none) and (width: 980px)'].map((query) => [
      query,
      ...styled(query),
      [`@media ${query} › p: color red → blue`],
    ]);
    const config = { compare: 'look', browser: { viewports: ['800x600', '390x600'] } };
    testPages(rows, { config });
  });

  describe('an embedded PDF counts by its bytes', () => {
    const pdf = (text) => ({ type: 'application/pdf', body: `%PDF-1.4 ${text}` });
    const embedding = (html) => [page(html), page(html), ['An embedded PDF differs: /menu.pdf']];
    testPages(
      [
        ['embed', ...embedding('<embed src="menu.pdf">')],
        ['iframe', ...embedding('<iframe src="menu.pdf#page=2"></iframe>')],
        ['renamed', page('<embed src="a.pdf">'), page('<embed src="b.pdf">')],
      ],
      {
        files: [
          { '/menu.pdf': pdf('old'), '/a.pdf': pdf('same') },
          { '/menu.pdf': pdf('new'), '/b.pdf': pdf('same') },
        ],
      },
    );
  });
});
