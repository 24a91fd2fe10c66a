// @module-tag browser
// What the steps of a journey do, and what is compared of them.
import { beforeEach, describe, expect, test } from 'vitest';
import { css, json, sheet } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { hex } from '../../support/chance.js';
import {
  CALCULATE,
  CALCULATOR,
  diffJourney,
  pricing,
  scripted,
  titles,
  twoSitesWithJourney,
  values,
} from '../../support/journeys.js';
import { page, redirect } from '../../support/site.js';
import { useTimings } from '../../support/timings.js';

const GO = [{ click: '#go' }];
const BUTTON = '<button id="go">Go</button><p id="out"></p>';

describe.skipIf(!hasBrowser)('a journey', () => {
  beforeEach(() => useTimings({ settleMs: 4000 }));

  test('compares the page that each step reaches', async () => {
    const sides = [pricing(4), pricing('2 * 2')].map((script) => scripted(CALCULATOR, script));
    const { project, after } = await twoSitesWithJourney(...sides, CALCULATE);
    expect((await project.diff()).passed).toBe(true);
    Object.assign(after.pages, scripted(CALCULATOR, pricing(5)));
    const report = await project.diff();
    expect(report.results).toEqual({ '/': 'unchanged', '/#trip:1': 'unchanged', '/#trip:2': 'changed' });
    expect(values(report)).toEqual([['Postage 12', 'Postage 15']]);
    await project.call('accept', { all: true });
    expect((await project.diff()).passed).toBe(true);
  });

  test.each([
    ['a list', '<select id="a"><option>S<option value="l">Large</select>', 'a.onchange', { fill: { '#a': 'Large' } }],
    ['a date', '<input type="date" id="a">', 'a.oninput', { fill: { '#a': '2025-03-01' } }],
    ['a field that has text', '<input id="a" value="x">', 'a.onkeyup', { fill: { '#a': 'né' } }],
    ['a hover', '<p id="a">Menu</p>', 'a.onmouseenter', { hover: '#a' }],
    ['a key', '<p id="a"></p>', 'onkeydown', { press: 'Escape' }],
    ['a button far down', '<p style="height:3000px"></p><button id="a">A</button>', 'a.onclick', { click: '#a' }],
    [
      'a button in a shadow root',
      '<div id="a"><template shadowrootmode="open"><button>A</button></template></div>',
      'a.onclick',
      { click: 'button' },
    ],
    [
      'a button in a frame',
      '<p>Above</p><iframe id="a" srcdoc="<button onclick=parent.act()>A</button>"></iframe>',
      'act',
      { click: 'button' },
    ],
  ])('works %s', async (_, body, handler, step) => {
    const site = (word) =>
      scripted(`<p id="out"></p>${body}`, `${handler} = () => { out.title = '${word}' + (a.value ?? ''); };`);
    const typed = { Large: 'l' }[step.fill?.['#a']] ?? step.fill?.['#a'] ?? '';
    expect(values(await diffJourney(site('old'), site('new'), [step]))).toEqual([[`old${typed}`, `new${typed}`]]);
  });

  test('waits for what a slow timer brings', async () => {
    const site = (word) =>
      scripted(BUTTON, `go.onclick = () => setTimeout(() => { out.innerHTML = '<b>${word}</b>'; }, 2100);`);
    const report = await diffJourney(site('Sent'), site('Lost'), [...GO, { wait_for: '#go:focus + #out b' }]);
    expect(values(report)).toEqual([['Sent', 'Lost']]);
  });

  test('takes storage and cookies to the next page, where the rules of that page apply', async () => {
    const site = (price) => ({
      ...scripted(
        '<a id="go" href="/pick" target="_blank">Cart</a>',
        `go.onclick = () => { localStorage.a = ${price}; sessionStorage.b = 'tea'; document.cookie = 'c=EUR'; };`,
      ),
      '/pick': { status: 302, headers: { location: '/cart', 'set-cookie': 'd=cup; HttpOnly' } },
      '/cart': page(
        `<i>${hex()}</i><p id="out"></p><script>fetch('/sum').then((r) => r.text()).then((sent) => { out.textContent = [localStorage.a, sessionStorage.b, sent]; });</script>`,
      ),
      '/sum': ({ headers }) => json(headers.cookie),
    });
    const rules = { dom_transform: [{ type: 'remove', selector: 'i', path: '^/cart$' }] };
    const report = await diffJourney(site(4), site(5), GO, rules);
    expect(report.results).toEqual({ '/': 'unchanged', '/cart#trip:1': 'changed' });
    expect(values(report)).toEqual([['4,tea,c=EUR; d=cup', '5,tea,c=EUR; d=cup']]);
  });

  test('that leads to another page with the same content has changed', async () => {
    const site = (to) => ({
      ...scripted(BUTTON, `go.onclick = () => { location = '${to}'; };`),
      '*': page('<p>Hi</p>'),
    });
    expect(values(await diffJourney(site('/a'), site('/b'), GO))).toEqual([['/a', '/b']]);
  });

  test.each([
    [
      'a dialog',
      BUTTON,
      (word) => `go.onclick = () => { if (confirm('${word}?')) location = '/next'; };`,
      'confirm: WORD?',
    ],
    [
      'a frame',
      '<iframe srcdoc="<button id=go onclick=parent.act(this)>Go</button>"></iframe>',
      (word) => `act = (go) => go.after('${word}');`,
      'WORD',
    ],
  ])('compares the words of %s', async (_, body, script, value) => {
    const report = await diffJourney(scripted(body, script('Send')), scripted(body, script('Pay')), GO);
    expect(values(report)).toEqual([['Send', 'Pay'].map((word) => value.replace('WORD', word))]);
  });

  test('reports a new script error', async () => {
    const report = await diffJourney(scripted(BUTTON, ''), scripted(BUTTON, 'go.onclick = () => track();'), GO);
    expect(titles(report)).toEqual(['broken: A script fails: ReferenceError: track is not defined']);
  });

  test.each([
    ['go.remove()', 'nothing matches the selector'],
    ['go.hidden = true', 'the element is not visible'],
    ['go.disabled = true', 'the element is disabled'],
    ["out.style = 'position:fixed;inset:0;margin:0'", 'the element is covered by p#out'],
    ["go.onclick = () => { location = '/gone'; }", 'it leads to /gone: HTTP 404'],
  ])('is broken by %s', async (script, problem) => {
    const { project } = await twoSitesWithJourney(scripted(BUTTON, ''), scripted(BUTTON, script), [...GO, ...GO]);
    expect(titles(await project.diff())).toEqual([`broken: Journey "trip", step 1 (click #go) fails: ${problem}`]);
    expect(project.said).toContain('Not compared: 1 step after journey "trip", step 1 (click #go).');
  });

  test('that is broken has pictures of both results, and failures.txt runs it again', async () => {
    const site = (script) => ({ '/': page('<a href="/b">B</a>'), '/b': page(`${BUTTON}<script>${script}</script>`) });
    const { project } = await twoSitesWithJourney(site(''), site('go.remove()'), [{ click: 'a' }, ...GO]);
    project.write('sitediff/paths.txt', '/\n/other\n');
    await project.diff({ paths: ['/'] });
    expect(Object.keys(project.files('sitediff/diffs')).filter((name) => name.endsWith('.png'))).toHaveLength(2);
    const { results } = await project.diff({ pathsFile: project.at('sitediff/failures.txt') });
    expect(results).toEqual({ '/': 'unchanged', '/b#trip:1': 'changed', '/b#trip:2': 'changed' });
  });

  test('that fails on both sides is an error with a screenshot', async () => {
    const { project } = await twoSitesWithJourney(scripted('', ''), scripted('', ''), GO);
    const { passed, paths } = await project.diff({ reportFormat: 'json' });
    const [, screenshot] =
      /^journey "trip", step 1 \(click #go\) fails on both sides: nothing matches the selector \(screenshot: (.*)\)$/.exec(
        paths['/#trip:1'].message,
      );
    expect([passed, project.read(screenshot.slice(project.root.length)).slice(1, 4)]).toEqual([false, 'PNG']);
  });

  test.each([
    [
      'a form',
      '<form method="post" action="/order"><input name="FIELD" value="3"><button id="go">Go</button></form>',
      '',
    ],
    [
      'a multipart form',
      '<form method="post" action="/order" enctype="multipart/form-data"><input name="FIELD" value="3"><button id="go">Go</button></form>',
      '',
    ],
    ['JSON', BUTTON, `go.onclick = () => fetch('/order', { method: 'POST', body: '{"FIELD":3}' }).catch(() => {});`],
  ])('holds back %s, and compares its fields', async (_, body, script) => {
    const site = (name) => scripted(body.replace('FIELD', name), script.replace('FIELD', name));
    const { project, before, after } = await twoSitesWithJourney(site('kilos'), site('mass'), GO, { compare: 'text' });
    expect(values(await project.diff())).toEqual([['POST /order\nkilos=3', 'POST /order\nmass=3']]);
    expect(before.count('/order') + after.count('/order')).toBe(0);
  });

  test("takes neither a form's token nor a field that a rule masks for a change", async () => {
    const form = () =>
      page(
        `<form method="post"><input type="hidden" name="csrf" value="${hex()}"><input type="hidden" name="build" value="${hex()}"><button id="go">Go</button></form>`,
      );
    const rules = { sanitization: [{ pattern: 'value="\\h+"', substitute: '' }] };
    expect((await diffJourney({ '/': form }, { '/': form }, GO, rules)).passed).toBe(true);
  });

  test.each([
    ['a link', '<a id="go" href="/logout">Leave</a>'],
    ['a script', `<button id="go" onclick="fetch('/logout').catch(() => {})">Leave</button>`],
    ['a redirect', '<a id="go" href="/bye">Leave</a>'],
  ])('does not log out by %s', async (_, body) => {
    const pages = { '/': page(body), '/bye': redirect('/logout'), '/logout': page('') };
    const { project, before, after } = await twoSitesWithJourney(pages, pages, GO);
    expect((await project.diff()).passed).toBe(true);
    expect(before.count('/logout') + after.count('/logout')).toBe(0);
  });

  test('sends a POST that allow_post names, once, and draws its answer', async () => {
    const site = (colour) => ({
      '/': page('<form method="post" action="/find"><input id="q" name="q"></form>'),
      '/find': async (request) => page(`<p>${request.method} ${await request.toArray()}</p>`, sheet('/a.css')),
      '/a.css': css(`p{color:${colour}}`),
    });
    const steps = [{ fill: { '#q': 'tea' } }, { press: 'Enter' }];
    const config = { compare: 'look', browser: { allow_post: '^/find$' } };
    const { project, after } = await twoSitesWithJourney(site('#000'), site('#c00'), steps, config);
    const report = await project.diff();
    expect(report.results).toEqual({ '/': 'unchanged', '/#trip:1': 'unchanged', '/find#trip:2': 'changed' });
    expect(report.changes.map(({ kind }) => kind)).toEqual(['look']);
    expect(Object.values(project.files('sitediff/snapshot')).join()).toContain('<p>POST q=tea</p>');
    expect(after.count('/find')).toBe(1);
  });

  test('draws what an earlier page has passed on', async () => {
    const site = (colour) => ({
      ...scripted('<a id="go" href="/next">Next</a>', `go.onclick = () => { localStorage.colour = '${colour}'; };`),
      '/next': page('<p id="out">Total</p><script>out.style.color = localStorage.colour;</script>'),
    });
    const { results } = await diffJourney(site('black'), site('red'), GO, { compare: 'look' });
    expect(results['/next#trip:1']).toBe('changed');
  });

  test('draws a menu that the mouse holds open, also far down the page', async () => {
    const site = (colour) => ({
      '/': page(
        '<p style="height:900px"></p><div>Menu<b id="out"></b></div><script src="/ui.js"></script>',
        '<style>b{display:none}div:hover b{display:block}</style>',
      ),
      '/ui.js': scripted(
        '',
        `out.parentNode.onmouseenter = () => { out.textContent = '${colour}'; }; out.parentNode.onmouseleave = () => { out.textContent = ''; };`,
      )['/ui.js'],
    });
    const { results } = await diffJourney(site('Tea'), site('Coffee'), [{ hover: 'div' }], { compare: 'look' });
    expect(results['/#trip:1']).toBe('changed');
  });

  test('passes under "all" where a file only has a new hash in its name', async () => {
    const site = (name) => ({ '/': page(BUTTON, sheet(name)), [name]: css('p{margin:0}') });
    const report = await diffJourney(site('/a.3f2a91bc.css'), site('/a.77c0d1e2.css'), GO, { compare: 'all' });
    expect(report.results).toEqual({ '/': 'unchanged', '/#trip:1': 'unchanged' });
  });
});
