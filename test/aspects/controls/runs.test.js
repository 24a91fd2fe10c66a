// @module-tag browser
// Controls across a run: what reaches the site, what is pressed once, groups, accepting and baselines.
import { describe, expect, test } from 'vitest';
import { loadRun } from '../../../src/review/results-file.js';
import { css, js } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { CONTROLS, formatControlChanges, MENU, scripted, TOGGLE } from '../../support/controls.js';
import { Project, twoSites } from '../../support/project.js';
import { numbered, startSite } from '../../support/site.js';

const DEAD_MENU = 'Account: shows "Orders" → does nothing';
const files = (script, styles = '') => ({ '/ui.js': js(script), '/ui.css': css(styles) });

async function sites(pages, before, after, config) {
  const pair = await twoSites({ ...pages, ...before }, { ...pages, ...after }, { ...CONTROLS, ...config });
  pair.project.write('sitediff/paths.txt', Object.keys(pages).join('\n'));
  return pair;
}

describe.skipIf(!hasBrowser)('controls in a run', () => {
  test('a press reaches the site in no way', async () => {
    const add = (tag, fields) => `document.head.append(Object.assign(document.createElement('${tag}'), ${fields}))`;
    const rules = JSON.stringify({ prefetch: [{ urls: ['/speculated'] }], prerender: [{ urls: ['/prerendered'] }] });
    const ways = [
      "fetch('/fetched'); navigator.sendBeacon('/beacon'); new EventSource('/events'); new WebSocket('/socket')",
      "keptOpen('/popup'); keptFetch('/kept', { method: 'POST', keepalive: true }); new Worker('/worker')",
      `new Image().src = '/vote.gif?id=7'; new Image().src = '/like'; ${add('script', "{ src: '/cart/add.js' }")}`,
      `${add('link', "{ rel: 'prefetch', href: '/next' }")}; ${add('link', "{ rel: 'stylesheet', href: '/logout' }")}`,
      `${add('script', `{ type: 'speculationrules', text: '${rules}' }`)}; ${add('iframe', "{ src: '/frame' }")}`,
      "Object.assign(document.createElement('a'), { href: '/export.csv', download: '' }).click()",
    ];
    const body = `${ways.map((_, n) => `<button onclick="act[${n}]()">Way ${n}</button>`).join('')}
      <a role="button" href="/away" ping="/ping" target="_blank">Away</a>
      <form method="post" action="/order"><button formtarget="_blank">Order</button></form>`;
    const script = `const [keptOpen, keptFetch] = [open.bind(window), fetch], act = [${ways.map((way) => `() => { ${way} }`)}];`;
    const { before, after, project } = await sites({ '/': scripted(body) }, files(script), files(`${script}//`));
    const { changes } = await project.diff();
    expect(project.said).toContain('Pressed 8 controls');
    expect(new Set([...before.requests, ...after.requests].map(({ path }) => path))).toEqual(
      new Set(['/', '/ui.js', '/ui.css']),
    );
    expect(changes).toEqual([]);
  });

  test('a dead control on many pages is pressed once, and has the id that it has on one', async () => {
    const pages = numbered(5, (n) => scripted(`${MENU}<p class="item-${n}">Item ${n}</p>`));
    const { project } = await sites(pages, files(TOGGLE), files(''));
    const { changes, groups } = await project.diff();
    expect(project.said).toContain('Pressed 1 control ');
    expect(groups.map(({ stake, title, paths }) => [stake, title, paths.length])).toEqual([
      ['broken', 'A control no longer works: "Account" does nothing. Before: shows "Orders"', 5],
    ]);
    const { pictures } = loadRun(project.directory).changes[0];
    expect(new Set(Object.values(pictures).map((name) => project.read(`sitediff/diffs/${name}`))).size).toBe(2);
    expect((await project.diff({ paths: ['/p3'] })).changes[0].id).toBe(changes[0].id);
  });

  test('a page on which the control does something of its own is pressed too', async () => {
    const pages = numbered(3, (n) => scripted(`<button id="b">Total</button><p id="price">${n}</p>`));
    const total = (times) => files(`b.onclick = () => b.after(price.textContent * ${times} + ' EUR');`);
    const { project } = await sites(pages, total(10), total(20));
    expect((await project.diff()).results).toEqual({ '/p0': 'unchanged', '/p1': 'changed', '/p2': 'changed' });
  });

  test('a control that finds nothing to work on does not stand for a page where it does', async () => {
    const pages = numbered(4, (n) =>
      scripted(`<button id="b">Clear</button>${n === 3 ? '<p class="note">Hi</p>' : ''}`),
    );
    const clearing = files("addEventListener('click', () => document.querySelector('.note')?.remove());");
    const { project } = await sites(pages, clearing, files(''));
    expect((await project.diff()).changes.map(({ paths }) => paths)).toEqual([['/p3']]);
  });

  test('words count although a rule removes the same words elsewhere', async () => {
    const pages = { '/': scripted(`${MENU.replace('</ul>', '<li>Help</li></ul>')}<footer>Orders</footer>`) };
    const config = { dom_transform: [{ type: 'remove', selector: 'footer' }] };
    const { project } = await sites(pages, files(TOGGLE), files(TOGGLE, 'li:first-child{display:none}'), config);
    expect(formatControlChanges((await project.diff()).changes)).toContain(
      'Account: shows "Orders", "Help" → shows "Help"',
    );
  });

  test('a menu that only reports its click is broken, and the run names what it held back', async () => {
    const counting = "addEventListener('click', () => navigator.sendBeacon('/count'));";
    const { project } = await sites({ '/': scripted(MENU) }, files(counting + TOGGLE), files(counting));
    expect((await project.diff()).groups.map(({ stake }) => stake)).toEqual(['broken']);
    expect(project.said).toContain(
      'Held back, so what controls do with the answers was not compared: POST /count on /.',
    );
  });

  test('tokens that a rule hides are no reason to press, unless they no longer match each other', async () => {
    const edition = (target, id) => ({
      '/': scripted(`<button popovertarget="${target}">Account</button><p popover id="${id}">Orders</p>`),
      ...files(''),
    });
    const [old, now] = ['a81f3c09d2', 'e47b6d15c8'];
    const config = { sanitization: [{ pattern: '[0-9a-f]{10}', substitute: 'token' }] };
    const { project, after } = await sites({ '/': '' }, edition(old, old), edition(now, now), config);
    expect([(await project.diff()).passed, project.said.includes('Pressed')]).toEqual([true, false]);
    Object.assign(after.pages, edition(now, old));
    expect(formatControlChanges((await project.diff()).changes)).toEqual([DEAD_MENU]);
  });

  test('nothing is pressed if nothing differs', async () => {
    const { project } = await sites({ '/': scripted(MENU) }, files(TOGGLE), files(TOGGLE));
    expect((await project.diff()).passed).toBe(true);
    expect(project.said).not.toContain('Pressed');
  });

  test('what the markup or the page at rest reports is not reported again', async () => {
    const edition = (word, colour) => ({
      '/': scripted(MENU.replace('Orders', word)),
      ...files(TOGGLE, `body{color:${colour}}`),
    });
    const { project } = await sites({ '/': '' }, edition('Orders', '#000'), edition('Invoices', '#00f'));
    const all = await project.diff({ compare: 'all' });
    expect([formatControlChanges(all.changes), all.changes.some(({ after }) => after === 'Invoices')]).toEqual([
      [],
      true,
    ]);
    expect(formatControlChanges((await project.diff({ compare: 'look,controls', cached: 'none' })).changes)).toEqual([
      'Account: shows "Orders" → shows "Invoices"',
    ]);
  });

  test('a value that a rule hides in the markup does not count in a form', async () => {
    const edition = (stamp) => ({
      '/': scripted(
        `<form method="post"><input type="hidden" name="built" value="${stamp}"><button>Go</button></form>`,
      ),
      ...files(''),
    });
    const sanitization = [{ pattern: 'build-\\d+', substitute: 'build' }];
    const { project } = await sites({ '/': '' }, edition('build-1001'), edition('build-2002'), { sanitization });
    expect((await project.diff()).changes).toEqual([]);
  });

  test('a control that was accepted as dead on a phone still fails once it dies elsewhere', async () => {
    const browser = { viewports: ['800x400', '400x400'] };
    const onlyWide = files(`if (screen.width > 600) ${TOGGLE}`);
    const { project, after } = await sites({ '/': scripted(MENU) }, files(TOGGLE), onlyWide, { browser });
    await project.call('accept', { ids: (await project.diff()).changes.map(({ id }) => id) });
    expect((await project.diff()).passed).toBe(true);
    Object.assign(after.pages, files(''));
    expect((await project.diff()).passed).toBe(false);
  });

  test('a baseline without a record of controls is pressed as far as its files allow, and is kept', async () => {
    const late = "more.onclick = () => import('/' + more.id + '.js');";
    const page = scripted(`${MENU}<button id="more">More</button>`);
    const site = await startSite({ '/': page, '/more.js': js(''), ...files(TOGGLE + late) });
    const project = new Project().configure({ ...CONTROLS, compare: 'look', after: { url: site.url } });
    await project.call('crawl');
    const baseline = project.read('sitediff/snapshot/before.json');
    Object.assign(site.pages, files(late));
    expect(formatControlChanges((await project.diff({ compare: 'look,controls' })).changes)).toEqual([DEAD_MENU]);
    expect(project.said).toContain('"More" (it loads /more.js, which is not stored for the before side) on /');
    expect(project.read('sitediff/snapshot/before.json')).toBe(baseline);
  });
});
