// @module-tag browser
// What spares the browser work must change no verdict.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { findBrowser } from '../../../src/browser/find-installed-browser.js';
import { css, js, sheet, sitesWithAssets } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { LOOK } from '../../support/look.js';
import { twoSites } from '../../support/project.js';
import { numbered, page } from '../../support/site.js';
import { useTimings } from '../../support/timings.js';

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

test.skipIf(!hasBrowser)('a window stays a phone after its first screenshot', { timeout: 60_000 }, async () => {
  // Only a phone lays out a page with no viewport tag 980 pixels wide.
  const version = (colour) =>
    numbered(3, () => page('<p>a</p>', `<style>@media (width:980px){p{color:${colour}}}</style>`));
  const { project } = await twoSites(version('red'), version('blue'), {
    compare: 'look',
    browser: { viewports: '390x844' },
  });
  const { changes, results } = await project.diff();
  expect(changes.map(({ where, paths }) => [where, paths])).toEqual([
    ['@media (width: 980px) › p: color', Object.keys(results)],
  ]);
});

test.skipIf(!hasBrowser || process.platform === 'win32')('a page outlives a crash of the browser', async () => {
  const site = () => ({ '/': page('<p>a</p><script>fetch("/data")</script>'), '/data': js('') });
  const { project, before } = await sitesWithAssets(site(), site());
  const [program, pids] = [project.at('browser'), project.at('pids')];
  fs.writeFileSync(program, `#!/bin/sh\necho $$ >> '${pids}'\nexec '${findBrowser()}' "$@"\n`, { mode: 0o755 });
  const started = () => fs.readFileSync(pids, 'utf8').trim().split('\n');
  const data = before.pages['/data'];
  before.pages['/data'] = (_, response) => {
    before.pages['/data'] = data;
    process.kill(-started()[0], 'SIGKILL');
    response.end();
  };
  const { code } = await project.start(['diff', '--render'], { env: { CHROME_PATH: program } }).done;
  expect([code, started().length]).toEqual([0, 2]);
});

test.skipIf(!hasBrowser)('a page on which the browser hangs gets a second try', async () => {
  useTimings({ browserMs: 4000 });
  let asked = 0;
  const site = (data) => ({
    '/': page('<p>a</p><script>fetch("/data").then((r) => r.text()).then(eval)</script>'),
    '/data': data,
  });
  const config = { paths: ['/'], browser: { render: true } };
  const { project } = await twoSites(
    site(js('')),
    site(() => js(asked++ === 0 ? 'for(;;);' : '')),
    config,
  );
  expect([(await project.diff()).results, asked]).toEqual([{ '/': 'unchanged' }, 2]);
});

test.skipIf(!hasBrowser || process.platform === 'win32').for([
  ['imageAnimationPolicy=2', 2, 'color #f00 → #00f'],
  ['mainFrameClipsContent=true', 1, 'draws nothing beyond its window'],
])('what is far down does not pass in a browser with only %s', async ([setting, code, words]) => {
  const site = (colour) => ({ '/': page(`<p style="margin-top:9000px;color:${colour}">a</p>`) });
  const { project } = await twoSites(site('red'), site('blue'), LOOK);
  const program = project.at('browser');
  fs.writeFileSync(program, `#!/bin/sh\nexec '${findBrowser()}' "$@" --blink-settings=${setting}\n`, { mode: 0o755 });
  const run = await project.start(['diff'], { env: { CHROME_PATH: program } }).done;
  expect([run.code, run.all]).toEqual([code, expect.stringContaining(words)]);
});
