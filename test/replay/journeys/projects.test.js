// @module-tag browser
// Journeys with a baseline, a login, folders, shards and the environment.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the config's placeholders look like that
import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { css, json, sheet } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import {
  CALCULATE,
  CALCULATOR,
  pricing,
  scripted,
  twoSitesWithJourney,
  values,
  withJourney,
} from '../../support/journeys.js';
import { LOGIN, startMemberSite } from '../../support/members.js';
import { inRepository, Project } from '../../support/project.js';
import { page, startSite } from '../../support/site.js';

const CALCULATING = scripted(CALCULATOR, pricing(4));

async function oneSiteWithJourney(steps) {
  const site = await startSite({ ...CALCULATING, '/b': page('<p>B</p>') });
  const project = new Project();
  const configure = (newSteps, config) =>
    project.configure({ after: { url: site.url }, ...(newSteps && withJourney(newSteps, config)) }, ['/', '/b']);
  configure(steps);
  return { site, project, configure };
}

test.each([
  [{ clik: '#go' }, 'steps[0]: unknown key "clik"; did you mean "click"?'],
  [{ click: '#go', hover: '#go' }, 'steps[0]: must hold exactly one of'],
  [{ click: null }, 'steps[0]: click has no value. A selector that starts with # needs quotes'],
  [{ click: 'a[' }, 'steps[0]: click: "a[" is not a valid selector'],
  [{ click: 'a:contains(Buy)' }, 'steps[0]: click: "a:contains(Buy)" is not a valid selector: a browser does not know'],
  [{ fill: '#q' }, 'steps[0]: fill: must hold "selector: text" lines'],
  [{ press: 'Return' }, 'steps[0]: press: "Return" is not the name of a key'],
  [{ fill: { '#q': '${NOT_SET}' } }, 'steps[0]: the environment variable NOT_SET is not set'],
])('the step %j is refused before any request', async (step, message) => {
  const { site, project } = await oneSiteWithJourney([step]);
  for (const command of ['diff', 'store', 'crawl'])
    await expect(project.call(command)).rejects.toThrow(`sitediff.yaml: journeys[0] "trip": ${message}`);
  expect(site.requests).toEqual([]);
});

describe.skipIf(!hasBrowser)('journeys', () => {
  test.each(['store', 'crawl', 'diff'])("are compared with the baseline that one site's %s took", async (command) => {
    const { site, project } = await oneSiteWithJourney(CALCULATE);
    await project.call(command);
    Object.assign(site.pages, scripted(CALCULATOR, pricing(5)));
    for (const cached of ['before', 'none', 'before'])
      expect(values(await project.diff({ cached }))).toEqual(cached === 'none' ? [] : [['Postage 12', 'Postage 15']]);
  });

  test('never pass if the baseline lacks them, or they were edited since', async () => {
    const { project, configure } = await oneSiteWithJourney();
    const diffTwice = async () =>
      [await project.diff(), await project.diff()].map(({ paths }) => paths['/#trip:1'].message);
    await project.call('store');
    configure(CALCULATE);
    expect(await diffTwice()).toEqual(Array(2).fill(expect.stringContaining('the baseline lacks it')));
    await project.call('store', { paths: ['/'] });
    configure([{ fill: { '#kilos': '4' } }, CALCULATE[1]]);
    expect(await diffTwice()).toEqual(Array(2).fill(expect.stringContaining('edited since the baseline was taken')));
  });

  test('that fail do not replace their baseline', async () => {
    const { site, project } = await oneSiteWithJourney(CALCULATE);
    await project.call('store');
    Object.assign(site.pages, scripted(CALCULATOR, 'go.remove();'));
    const { isComplete, failures } = await project.call('store');
    expect([isComplete, failures[0].message]).toEqual([false, expect.stringContaining('step 2 (click #go) fails')]);
    Object.assign(site.pages, CALCULATING);
    expect((await project.diff()).passed).toBe(true);
  });

  test('that the config no longer has leave the baseline with the next store', async () => {
    const { project, configure } = await oneSiteWithJourney(CALCULATE);
    await project.call('store');
    configure();
    await project.call('store');
    expect(Object.values(project.files('sitediff/snapshot')).join()).not.toContain('Postage');
  });

  test('have their noise ruled out by "rule", and their pages served', async () => {
    const sides = [4, 5].map((ms) =>
      scripted(CALCULATOR, `go.onclick = () => { sum.textContent = 'Took ${ms}1 ms'; };`),
    );
    const { project } = await twoSitesWithJourney(...sides, CALCULATE, { compare: 'markup,responses' });
    const { changes } = await project.diff();
    expect(await (await fetch(`${await project.serve()}/cache/after/%23trip:2`)).text()).toContain('Took 51 ms');
    const { code, out } = await project.run('rule', changes[0].id);
    expect([code, out]).toEqual([0, expect.stringContaining('Took')]);
  });

  test("start with a storage state's values, and store none of them", async () => {
    const token = 'k9Xw27Lq4Rt81Bv6';
    const site = (word) => ({
      ...scripted(CALCULATOR, `go.onclick = () => { location = '/me?who=' + localStorage.token; };`),
      '*': ({ url }) => page(`<p>${url.endsWith(token) ? word : 'Stranger'}</p><i>${url}</i>`),
    });
    const { project, before, after } = await twoSitesWithJourney(site('Paid'), site('Open'), CALCULATE);
    const origins = [before, after].map(({ url }) => ({
      origin: url,
      localStorage: [{ name: 'token', value: token }],
    }));
    project.write('state.json', JSON.stringify({ cookies: [], origins }));
    const settings = { curl_opts: { cookiefile: project.at('state.json') } };
    project.configure({ ...JSON.parse(project.read('sitediff/sitediff.yaml')), settings });
    expect(values(await project.diff({ compare: 'markup,look' }))).toEqual([['Paid', 'Open']]);
    expect(Object.values(project.files('sitediff')).join()).not.toContain(token);
  });

  test('run with --paths only if they start on one of those', async () => {
    const { project } = await oneSiteWithJourney(CALCULATE);
    await project.call('store');
    expect(Object.keys((await project.diff({ paths: ['/'] })).results)).toEqual(['/', '/#trip:1', '/#trip:2']);
    expect(Object.keys((await project.diff({ paths: ['/b'] })).results)).toEqual(['/b']);
    expect(project.said).toContain('Left out: 1 journey that starts on another path ("trip").');
  });

  test('run once among all shards, and merge into the result of one run', async () => {
    const { project, after } = await twoSitesWithJourney(CALCULATING, scripted(CALCULATOR, pricing(5)), CALCULATE, {
      compare: 'responses',
    });
    const config = project.at('sitediff/sitediff.yaml');
    const directories = [1, 2].map((index) => project.at(`part${index}`));
    for (const [index, directory] of directories.entries())
      await project.call('diff', { directory, config, paths: ['/'], shard: `${index + 1}/2` });
    expect(after.count('/ui.js')).toBe(1);
    const merged = await project.call('merge', { directory: project.at('all'), directories });
    expect(merged.report).toEqual((await project.call('diff')).report);
    expect(merged.passed).toBe(false);
  });

  test('go from page to page in folders', async () => {
    const project = new Project();
    for (const [side, rate] of Object.entries({ before: 4, after: 5 })) {
      project.write(`${side}/index.html`, page('<a href="/postage">Postage</a>'));
      project.write(`${side}/postage/index.html`, page(`${CALCULATOR}<script src="ui.js"></script>`));
      project.write(`${side}/postage/ui.js`, pricing(rate));
    }
    const sides = { before: project.at('before'), after: project.at('after') };
    project.configure({ ...sides, ...withJourney([{ click: 'a' }, ...CALCULATE], { compare: 'markup,look' }) }, ['/']);
    expect(values(await project.diff())).toEqual([['Postage 12', 'Postage 15']]);
  });

  test('are logged in, and store no session', async () => {
    const sites = [];
    for (const word of ['Paid', 'Open'])
      sites.push(await startMemberSite({ inside: { '/orders': (id) => page(`<p>${word}</p><i>${id}</i>`) } }));
    const sides = { before: sites[0].url, after: sites[1].url, login: LOGIN };
    const project = new Project().configure({ ...sides, ...withJourney([{ click: '[href="/orders"]' }]) }, ['/about']);
    expect(values(await project.diff())).toEqual([['Paid', 'Open']]);
    expect(Object.values(project.files('sitediff')).join()).not.toContain([...sites[1].sessions.keys()].at(-1));
  });

  test.each(['markup', 'all'])('store no value from the environment in any spelling, under %s', async (compare) => {
    const secret = `Zq7 "x&y"/ü'+Wk93`;
    vi.stubEnv('CODE', secret);
    onTestFinished(() => vi.unstubAllEnvs());
    const site = (name, colour) => ({
      ...scripted(
        `<form action="/find"><input id="q" name="q"></form><button id="go">Go</button><p id="out"></p>`,
        `q.oninput = () => fetch('/api?suggest&q=' + encodeURIComponent(q.value));
        go.onclick = async () => {
          fetch('/save', { method: 'POST', body: JSON.stringify({ ${name}: q.value }) }).catch(() => {});
          out.textContent = (await (await fetch('/api?q=' + encodeURIComponent(q.value))).json()).q + ' ${name}';
          throw new Error('${name} ' + q.value);
        };`,
      ),
      '/a.css': css(`p{color:${colour}}`),
      '*': ({ url }) => {
        const q = new URL(url, 'http://a').searchParams.get('q');
        if (q === null) return { status: 404 };
        if (url.startsWith('/api')) return json(JSON.stringify({ q }).replace('ü', '\\u00fc').replace('/', '\\/'));
        const escaped = q.replace(/[&"'ü]/g, (character) => `&#${character.charCodeAt(0)};`);
        const link = `<a href="/?b=${Buffer.from(`q=${q}`).toString('base64')}&amp;u=${encodeURIComponent(url)}">Again</a>`;
        return page(
          `<p>${escaped} ${escaped.toUpperCase()} ${name}</p>${link}<img alt="" width="9" height="9" src="/${name}.png${url.slice(5)}">`,
          sheet('/a.css'),
        );
      },
    });
    const steps = [{ fill: { '#q': '${CODE}' } }, { click: '#go' }, { click: '#q' }, { press: 'Enter' }];
    const { project, after } = await twoSitesWithJourney(site('old', '#000'), site('now', '#c00'), steps, { compare });
    const report = await project.diff({ reportFormat: 'html,json,junit,markdown' });
    expect(Object.values(report.results).slice(2)).toEqual(['changed', 'changed', 'changed']);
    expect(after.count(`/api?q=${encodeURIComponent(secret).replace("'", '%27')}`)).toBe(1);
    const written = Object.entries({ ...project.files('sitediff'), said: project.said });
    const traces = new RegExp(`Zq7|Wk93|${Buffer.from(`q=${secret}`).toString('base64').slice(4, 16)}`, 'i');
    expect(
      written.filter(([, text]) => traces.test(text) && !text.startsWith('\ufffdPNG')).map(([name]) => name),
    ).toEqual([]);
  });

  test('that an earlier release stored are compared and drawn without their site', async () => {
    const site = await startSite(scripted(CALCULATOR, pricing(5)));
    const project = new Project();
    fs.cpSync(inRepository('test/stored/journeys-1'), project.directory, { recursive: true });
    project.configure({ after: { url: site.url }, ...withJourney(CALCULATE, { compare: 'markup,look' }) }, ['/']);
    const report = await project.diff();
    expect(values(report)).toEqual([['Postage 12', 'Postage 15']]);
    expect(report.results['/#trip:2']).toBe('changed');
  });
});
