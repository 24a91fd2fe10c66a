// What spares the browser work must change no verdict.
import { expect, test } from 'vitest';
import { css, sheet, sitesWithAssets } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { twoSites } from '../support/project.js';
import { numbered, page } from '../support/site.js';

test.each([
  ['.absent{top:1px}', false],
  ['@media print{p #absent,.gone:hover{top:1px}}', false],
  ['.absent,p{top:1px}', true],
  ['.Note{top:1px}', true],
  ['p:not(.absent){top:1px}', true],
  ['.absent{top:1px', true],
  ['@font-face{font-family:a}', true],
])('whether the new rule %s needs a browser: %s', async (rule, isNeeded) => {
  const site = (rules) => ({
    '/': page('<p class="note">a</p>', sheet('/a.css')),
    '/a.css': css(`${rules}p{color:red}`),
  });
  const { project } = await sitesWithAssets(site(''), site(rule), { compare: 'look' });
  const { code } = await project.start(['diff'], { env: { CHROME_PATH: project.at('none') } }).done;
  expect(code).toBe(isNeeded ? 1 : 0);
});

test.skipIf(!hasBrowser)('no page finds what an earlier one has left in its window', { timeout: 60_000 }, async () => {
  const script = `x.append(localStorage.a ?? '', sessionStorage.a ?? '', document.cookie, window.name);
    onpagehide = () => { localStorage.a = sessionStorage.a = window.name = 'left'; }; document.cookie = 'a=left';`;
  const { project } = await twoSites(
    numbered(6, () => page(`<p id="x"></p><script>${script}</script>`)),
    numbered(6, () => page('<p id="x"></p>')),
    { selector: 'p' },
  );
  expect((await project.diff({ render: true })).passed).toBe(true);
});
