// @module-tag browser
import { describe } from 'vitest';
import { js } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { GAP, testPages } from '../support/look.js';
import { page } from '../support/site.js';

const priced = (name, script, expected = ['p 10 → 99']) => [
  name,
  ...[10, 99].map((price) =>
    page(
      `<input><p>Wait</p><script>const show = () => { document.querySelector('p').textContent = ${price} }; ${script}</script>`,
    ),
  ),
  expected,
];

describe.skipIf(!hasBrowser)('scripts that wait for a first input', () => {
  const loading = page(`${GAP}<p>Wait</p><script>
    addEventListener('wheel', () => document.body.append(Object.assign(document.createElement('script'), { src: '/late.js' })))</script>`);
  const late = (price) => ({
    '/late.js':
      js(`new IntersectionObserver(([{ isIntersecting, target }]) => { if (isIntersecting) target.textContent = ${price} })
      .observe(document.querySelector('p'))`),
  });
  testPages(
    [
      ...['mousemove', 'mouseover', 'pointermove', 'keydown', 'touchstart'].map((type) =>
        priced(`wake on ${type}`, `document.addEventListener('${type}', show, { once: true })`),
      ),
      priced('wake from a handler property', 'document.body.onmousemove = () => setTimeout(show, 300)'),
      priced(
        'wake a loader that skips the first move and events from scripts',
        "let moves = 0; addEventListener('mousemove', { handleEvent: (event) => event.isTrusted && ++moves > 1 && show() })",
      ),
      ['load their files, and are scrolled through', loading, loading, ['p 10 → 99']],
      priced(
        'stay asleep once their listener is removed',
        "addEventListener('keydown', show); removeEventListener('keydown', show)",
        [],
      ),
      priced(
        'leave nothing hovered, focused, typed or pressed',
        `const field = document.querySelector('input');
        for (const type of ['click', 'mousedown', 'touchend', 'input']) addEventListener(type, show);
        addEventListener('touchmove', ({ touches }) => touches[0].pageX);
        addEventListener('keydown', () => {
          field.focus();
          setTimeout(() => document.querySelector(':hover, :active, :focus') && show(), 50);
        })`,
        [],
      ),
    ],
    { files: [late(10), late(99)] },
  );
});
