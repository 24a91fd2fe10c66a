// How changes in what pages load are shown, served and ruled out.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { css, js, json, png, sheet, sitesWithAssets } from '../support/assets.js';
import { hasBrowser, seriousAxeFindings, useBrowser } from '../support/browser.js';
import { inRepository, Project } from '../support/project.js';
import { page } from '../support/site.js';

const svg = (colour) => ({
  type: 'image/svg+xml',
  body: `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"><script>window.ran=1</script><rect width="9" height="9" fill="${colour}"/></svg>`,
});

const shop = (colour, width) => ({
  '/': page(`<p>a</p><img src="logo.png"><img srcset="/mark.svg 1x">`, sheet('/css/site.css')),
  '/css/site.css': css(`@import "more.css";p{color:#${colour}}`),
  '/css/more.css': css('body{background:url(../logo.png)}'),
  '/logo.png': png(colour, width),
  '/mark.svg': svg(`#${colour}`),
});

const shops = (config) => sitesWithAssets(shop('ff0000', 4), shop('0000ff', 8), config);

const picturesIn = (project, folder) => fs.readdirSync(project.at(folder)).filter((name) => !name.endsWith('.html'));

describe('a page that changed only in its files', () => {
  test('has its changes in the terminal, in Markdown and in JUnit', async () => {
    const { project } = await shops();
    const hunk = '+++ after/css/site.css\t(loaded by /)\n@@ -1,1 +1,1 @@ p: color\n-#f00\n+#00f';
    for (const words of [
      ['diff', '-v'],
      ['diff', '-o', 'stdout'],
      ['explain', '/'],
    ]) {
      const { out } = await project.run(...words);
      expect(out).toContain(hunk);
      expect(out).not.toMatch(/No difference is left|^--- before\/$/m);
    }
    await project.diff({ reportFormat: 'junit,markdown' });
    expect(project.read('sitediff/report.xml')).toContain('"#f00" → "#00f" in "/css/site.css"');
    expect(project.read('sitediff/report.md')).toContain('in `/css/site.css`');
  });

  test('says so, and has no empty view in the export', { tags: 'process' }, async () => {
    const { project } = await shops();
    await project.diff({ export: true });
    execFileSync('tar', ['-xzf', 'sitediff/report.tgz'], { cwd: project.root });
    const [html] = Object.entries(project.files('report/files/diffs')).flatMap(([name, text]) =>
      name.endsWith('.html') ? text : [],
    );
    expect(html).toContain('The HTML of this page has no change');
    expect([html.includes('views/'), project.has('report/files/views')]).toEqual([false, false]);
  });
});

describe('pictures', () => {
  test('go with their report, and outlast a merge of shards that kept no snapshot', async () => {
    const { project, after } = await shops();
    const config = project.at('sitediff/sitediff.yaml');
    await project.diff({ directory: project.at('part'), config, paths: ['/'], shard: '1/1' });
    project.remove('part/snapshot');
    await project.call('merge', { directories: [project.at('part')] });
    expect(picturesIn(project, 'sitediff/diffs')).toHaveLength(4);
    Object.assign(after.pages, shop('ff0000', 4));
    await project.diff();
    expect(picturesIn(project, 'sitediff/diffs')).toEqual([]);
  });
});

describe.skipIf(!hasBrowser)('in a browser', { tags: 'browser' }, () => {
  const open = useBrowser();
  const widths = (tab) => () =>
    tab.locator('.picture img:visible').evaluateAll((images) => images.map(({ naturalWidth }) => naturalWidth).sort());

  test('pictures show on every host, in the overview and on the page', async () => {
    const { project } = await shops();
    await project.diff({ export: true, output: project.at('one.html') });
    execFileSync('tar', ['-xzf', 'sitediff/report.tgz'], { cwd: project.root });
    const files = ['sitediff/report.html', 'report/report.html', 'one.html'];
    for (const url of [await project.serve(), ...files.map((file) => pathToFileURL(project.at(file)).href)]) {
      const tab = await open(url);
      await expect.poll(widths(tab)).toEqual([20, 20, 4, 8]);
      await tab.locator('.card .step').first().click();
      await tab.locator('.page-changes').waitFor();
      await expect.poll(widths(tab)).toEqual([20, 20, 4, 8]);
      if (url.startsWith('http')) expect(await seriousAxeFindings(tab)).toEqual([]);
    }
  });

  test("a site's SVG runs no script when its picture is opened", async () => {
    const { project } = await shops();
    await project.diff();
    const name = picturesIn(project, 'sitediff/diffs').find((one) => one.endsWith('.svg'));
    for (const url of [
      `${await project.serve()}/files/diffs/${name}`,
      pathToFileURL(project.at(`sitediff/diffs/${name}`)).href,
    ])
      expect(await (await open(url)).evaluate(() => [window.ran, document.documentElement.tagName])).toEqual([
        undefined,
        'svg',
      ]);
  });

  test('a stored page is drawn with its stored files, in its sandbox', async () => {
    const { project, before } = await shops();
    await project.diff();
    Object.assign(before.pages, shop('00ff00', 16));
    const tab = await open(`${await project.serve()}/cache/before/`);
    const drawn = () => [
      getComputedStyle(document.querySelector('p')).color,
      [...document.images].map(({ naturalWidth }) => naturalWidth),
      origin,
    ];
    expect(await tab.evaluate(drawn)).toEqual(['rgb(255, 0, 0)', [4, 20], 'null']);
    // A font is fetched in the same way.
    expect(await tab.evaluate(async () => (await fetch(document.images[0].src)).status)).toBe(200);
    expect(tab.requested.filter((url) => url.startsWith(`${before.url}/`))).toEqual([]);
  });
});

describe('a rule for a change', () => {
  const site = (n) => ({
    '/': page(
      `<p>Built on 2026-01-0${n}</p><img src="/ad.png"><script>start({ port: ${n} })</script><script src="/env.js"></script>`,
      '<link rel="manifest" href="/app.json">',
    ),
    '/env.js': js(`window.env={builtAt:"17${n}",mode:"live"}`),
    '/app.json': json(`{"name":"a","revision":${n}}`),
    '/ad.png': png(`00000${n}`),
  });

  test.each([
    ['/env.js', 'path:'],
    ['/app.json', 'path:'],
    ['/ad.png', 'asset_exclude:'],
    ['script', "selector: 'script'"],
    ['p', 'pattern:'],
  ])('in %s hides it and no other', async (place, part) => {
    const { project } = await sitesWithAssets(site(1), site(2));
    const { changes } = await project.diff();
    const { id } = changes.find(({ file, where }) => (file ?? where) === place);
    const { yaml, alsoHides } = await project.call('rule', { id });
    expect([yaml, alsoHides]).toEqual([expect.stringContaining(part), []]);
    project.write('sitediff/rule.yaml', yaml);
    project.configure({ ...JSON.parse(project.read('sitediff/sitediff.yaml')), includes: ['rule.yaml'] });
    expect((await project.diff()).changes).toEqual(changes.filter((change) => change.id !== id));
  });

  test('is not offered if it would bring out another', async () => {
    const build = (hash, more) => ({
      '/': page('', sheet(`/a.${hash}.css`)),
      [`/a.${hash}.css`]: css(`a{top:0}${more}`),
    });
    const { project } = await sitesWithAssets(build('3f2a91bc77', ''), build('9c1d07e4ab', 'b{top:0}'));
    const [{ id }] = (await project.diff()).changes;
    expect(await project.call('rule', { id })).toMatchObject({ yaml: null });
  });
});

test('a stored project with version 1 of the list of files opens whole', async () => {
  const project = new Project();
  fs.cpSync(inRepository('test/stored/assets-1'), project.directory, { recursive: true });
  const { id } = JSON.parse(project.read('sitediff/report-data/results.json')).data.changes.find(
    ({ kind }) => kind === 'style',
  );
  await project.call('accept', { ids: [id] });
  const { changes } = await project.diff({ cached: 'all' });
  expect(changes.map(({ file, accepted }) => [file, accepted]).sort()).toEqual([
    ['/logo.png', false],
    ['/site.css', true],
  ]);
  expect(picturesIn(project, 'sitediff/diffs')).toHaveLength(2);
});
