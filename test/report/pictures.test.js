import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { chooseGroupCrop } from '../../src/report/choose-group-crop.js';
import { describeLook } from '../../src/report/count-pages-that-look-different.js';
import { renderOverview } from '../../src/report/overview-page.js';
import { readAddedOrRemovedContent } from '../../src/report/read-added-or-removed-content.js';
import { loadRun } from '../../src/review/results-file.js';
import { judge } from '../../src/review/verdict.js';
import { css, png, sheet, sitesWithAssets } from '../support/assets.js';
import { hasBrowser, seriousAxeFindings, useBrowser } from '../support/browser.js';
import { inRepository, Project, twoSites } from '../support/project.js';
import { page } from '../support/site.js';

const ALL = { compare: 'all', browser: { viewports: '640x400' } };
const fileUrl = (project, file) => pathToFileURL(project.at(file)).href;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');
const styled = (body) => page(body, sheet('/a.css'));

/** The colour in the middle of a crop's mark, as the report draws it. */
async function readMarkedColour(tab, figure) {
  const { PNG } = await import('pngjs');
  await figure.scrollIntoViewIfNeeded();
  await figure.locator('img').evaluate((image) => image.decode());
  const { x, y, width, height } = await figure.locator('.mark').boundingBox();
  const clip = { x: x + width / 2, y: y + height / 2, width: 1, height: 1 };
  return `#${PNG.sync.read(await tab.screenshot({ clip })).data.toString('hex', 0, 3)}`;
}

test('a run that draws no page does not say how pages look', async () => {
  const { project } = await twoSites({ '/': page('<p>Old</p>') }, { '/': page('<p>New</p>') });
  expect(await project.call('diff', { reportFormat: 'html,markdown' })).not.toHaveProperty('lookSummary');
  expect(project.read('sitediff/report.md')).not.toMatch(/looks? different/);
  expect(project.read('sitediff/report.html')).toContain('1 of 1 page differs');
});

test('the results of an earlier release say how pages look', () => {
  expect(describeLook(judge(loadRun(inRepository('test/stored/look-1'))))).toMatch(/^1 of 1 page looks different/);
});

test.each([
  [[undefined, 0.2], 1],
  [[0.7, 0.9], 0],
  [[0.1, 0.9], 1],
  [[0, 0], 0],
  [[undefined], undefined],
])('of crops as clear as %j, a group shows number %j', (clarities, position) => {
  const changes = clarities.map((clarity) => (clarity === undefined ? {} : { pictures: { crop: { clarity } } }));
  expect(chooseGroupCrop({ members: changes, stake: 'read' })).toBe(position);
});

test('a broken group shows the damage, and not the style behind it', () => {
  const members = [{ effect: {}, pictures: { crop: { clarity: 1 } } }, { pictures: { crop: { clarity: 0 } } }];
  expect(['broken', 'read'].map((stake) => chooseGroupCrop({ members, stake }))).toEqual([1, 0]);
});

test('added content names what its words do not show', () => {
  const read = (after) => readAddedOrRemovedContent({ kind: 'added', before: null, after });
  expect(read('<p onclick="go()">Tea <b>now</b></p><script src="/x.js"></script>')).toEqual({
    words: 'Tea now',
    unread: ['<script>', 'an event handler'],
  });
  expect(read('<h2>Sale</h2><ul><li>Tea</li><li>Rye</li></ul><!-- <p>No</p> -->').words).toBe('Sale\nTea\nRye');
  expect(read('<script src="/x.js"></script>')).toBeUndefined();
});

describe.skipIf(!hasBrowser)('with drawn pages', { tags: 'browser' }, () => {
  const open = useBrowser();

  test('the count of pages that look different leaves out what was not drawn, and needs no screenshots', async () => {
    const { project } = await twoSites(
      {
        '/text': page('<p>Old</p>'),
        '/link': page('<a href="/text">Go</a>'),
        '/same': page('Tea'),
        '/down': page('Up'),
        '/a.png': png('ff0000'),
      },
      {
        '/text': page('<p>New</p>'),
        '/link': page('<a href="/same">Go</a>'),
        '/same': page('Tea'),
        '/down': { status: 500 },
        '/a.png': png('0000ff'),
      },
      ALL,
    );
    const line = '1 of 3 pages looks different (2 more were not drawn)';
    expect((await project.run('diff', '--report-format=markdown')).out).toContain(`${line}.`);
    expect(project.read('sitediff/report.md')).toContain(`**Failed.** ${line}.`);
    const run = loadRun(project.directory);
    expect(describeLook(judge({ ...run, shard: { index: 1, count: 2 } }))).toContain('of 3 pages in shard 1/2 looks');
    const others = run.pages.filter(({ path }) => path === '/link' || path === '/same');
    expect(describeLook(judge({ ...run, pages: others }))).toBe('None of 2 pages looks different');
    expect(describeLook(judge({ ...run, pages: run.pages.filter(({ path }) => path === '/down') }))).toBeUndefined();

    await project.call('accept', { paths: ['/text'] });
    expect((await project.call('diff')).lookSummary).toContain('1 of 3 pages looks different (1 accepted; 2 more');
  });

  test('each of 30 groups down a long page has its crops, from a few screenshots', async () => {
    const site = (word, lead) => ({
      '/': page(`<div style="height:${lead}px"></div>${times(30, (n) => `<p style="height:300px">${word(n)}</p>`)}`),
    });
    const words = (letter) => (n) => `${letter}${String.fromCharCode(97 + (n % 26)).repeat(3 + (n % 7))}`;
    const { project } = await sitesWithAssets(site(words('A'), 10), site(words('Z'), 10), { ...ALL, compare: 'look' });
    const { groups } = await project.diff();
    expect(groups).toHaveLength(30);
    const tab = await open(fileUrl(project, 'sitediff/report.html'));
    expect(await tab.locator('.card .crops').count()).toBe(30);
    expect(fs.readdirSync(project.at('sitediff/diffs')).length).toBeLessThan(16);
  });

  const shop = (colour, lead) => ({
    '/': styled('<div class="lead"></div><p class="tag covered"></p><div class="cover"></div><p class="tag"></p>'),
    '/a.css': css(
      `.lead{height:${lead}px}.tag{margin:0;width:80px;height:40px;background:${colour}}` +
        '.cover{position:relative;top:-60px;left:-20px;width:200px;height:80px;margin-bottom:3000px;background:#444}',
    ),
  });
  const restyledShop = () => sitesWithAssets(shop('#ff0000', 100), shop('#0000ff', 700), { ...ALL, compare: 'look' });

  test('a crop shows the element where it is not covered, on each side and on every host', async () => {
    const { project } = await restyledShop();
    await project.diff({ export: true, output: project.at('one.html') });
    execFileSync('tar', ['-xzf', 'sitediff/report.tgz'], { cwd: project.root });
    const files = ['sitediff/report.html', 'report/report.html', 'one.html'];
    const tab = await open('about:blank');
    for (const url of [await project.serve(), ...files.map((file) => fileUrl(project, file))]) {
      await tab.goto(url);
      const figures = await tab.locator('.card', { hasText: '.tag' }).locator('.crops figure').all();
      expect(await figures[0].locator('figcaption').textContent()).toBe('Before /, 640 px wide');
      expect([await readMarkedColour(tab, figures[0]), await readMarkedColour(tab, figures[1])]).toEqual([
        '#ff0000',
        '#0000ff',
      ]);
      await expect
        .poll(() =>
          tab
            .locator('.gallery img')
            .last()
            .evaluate((image) => image.naturalWidth),
        )
        .toBe(640);
    }
  });

  test.for([
    ['light', 1280],
    ['dark', 375],
  ])(
    "%s, %i wide: a page's report starts with its pictures, and marks the chosen group",
    async ([colorScheme, width]) => {
      const { project } = await restyledShop();
      await project.diff();
      const tab = await open(await project.serve(), { colorScheme, viewport: { width, height: 720 } });
      const expectAccessible = async () => {
        expect(await seriousAxeFindings(tab)).toEqual([]);
        expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
      };
      expect(await tab.locator('#headline').textContent()).toContain('1 of 1 page looks different');
      await expectAccessible();
      await tab.locator('.card', { hasText: '.tag' }).locator('.step').click();
      expect((await tab.getByRole('slider').boundingBox()).y).toBeLessThan(360);
      expect(await tab.locator('.shot option:checked').textContent()).toContain('.tag');
      expect(await tab.locator('.after .mark').count()).toBe(2);
      await expectAccessible();
      await tab.getByLabel('Mark').selectOption('Nothing');
      await tab.getByRole('slider').press('ArrowLeft');
      expect(await tab.locator('.overlaid').count()).toBe(1);
      expect(await tab.locator('.stages .mark').count()).toBe(0);
    },
  );

  test('of 1,000 pages that look different four are shown, and the groups start within two screens', async () => {
    const { project } = await restyledShop();
    await project.diff();
    const run = loadRun(project.directory);
    run.pages = Array.from({ length: 1000 }, (_, n) => ({ ...run.pages[0], path: `/page/${n}` }));
    run.warnings = Array.from({ length: 12 }, (_, n) => `Warning number ${n}. `.repeat(12));
    project.write('sitediff/large.html', renderOverview(judge(run), { directory: 'sitediff', diffs: 'diffs' }));
    expect(fs.statSync(project.at('sitediff/large.html')).size).toBeLessThan(600_000);
    const tab = await open(fileUrl(project, 'sitediff/large.html'), { viewport: { width: 1280, height: 720 } });
    expect(await tab.locator('.gallery li').count()).toBe(4);
    expect((await tab.locator('.card').first().boundingBox()).y).toBeLessThan(1200);
    await tab.getByRole('button', { name: 'Show more pages (996 left)' }).click();
    expect(await tab.locator('.gallery a:focus').textContent()).toContain('/page/4');
  });

  test("a style's group shows its colours and its reason as text, and folds its values", async () => {
    const { project } = await restyledShop();
    await project.diff();
    const run = loadRun(project.directory);
    const change = run.changes.find(({ subject }) => subject.selector === '.tag');
    const reason = '<img src=x onerror="window.ran=1"> sets it';
    change.effect = {
      ...change.effect,
      values: [['background-color', '#ff0000', 'url(/x)']],
      declarations: [],
      reason,
    };
    const swatches = [{ before: '#ff0000', after: '#0000ff' }];
    const verdict = judge(run, [{ id: change.id, title: 'Tags', stake: 'read', changes: [change.id], swatches }]);
    project.write('sitediff/style.html', renderOverview(verdict, { directory: 'sitediff', diffs: 'diffs' }));
    const tab = await open(fileUrl(project, 'sitediff/style.html'));
    const readColours = (nodes) => nodes.map((node) => getComputedStyle(node).backgroundImage.match(/rgb\(.*?\)/)[0]);
    expect(await tab.locator('.swatches .swatch').evaluateAll(readColours)).toEqual([
      'rgb(255, 0, 0)',
      'rgb(0, 0, 255)',
    ]);
    expect(await tab.locator('.reason').textContent()).toBe(
      `In the picture: background-color #ff0000 → url(/x) (${reason})`,
    );
    expect(await tab.locator('.style-values').isVisible()).toBe(false);
    await tab.getByText('Old and new values').click();
    expect(await tab.locator('.style-values').isVisible()).toBe(true);
    expect(await seriousAxeFindings(tab)).toEqual([]);
  });

  test('added content shows as it reads, and its markup after a click', async () => {
    const project = new Project();
    project.write('a/index.html', page('<h1>Shop</h1>'));
    project.write('b/index.html', page('<h1>Shop</h1><form><label>Your &lt;name&gt; <input name="n"></label></form>'));
    await project.diff({ before: project.at('a'), after: project.at('b') });
    const tab = await open(`${fileUrl(project, 'sitediff/report.html')}#view=changes`);
    expect(await tab.locator('.card .prose ins').textContent()).toBe('Your <name>');
    expect(await tab.locator('.card .values').isVisible()).toBe(false);
    await tab.getByText('Markup, with <form>, <input>').click();
    expect(await tab.locator('.card .values').innerText()).toContain('<input name="n"');
  });
});
