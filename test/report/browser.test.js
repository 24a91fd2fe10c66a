import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { renderOverview } from '../../src/report/overview-page.js';
import { loadRun } from '../../src/review/results-file.js';
import { judge } from '../../src/review/verdict.js';
import { hasBrowser, seriousAxeFindings, useBrowser } from '../support/browser.js';
import { twoSites } from '../support/project.js';
import { numbered, page, text } from '../support/site.js';

const MARKUP = '</script></title><img src=x onerror="window.ran=1">';
const ESCAPED = MARKUP.replaceAll('<', '&lt;');
const ODD_PATH = `/${encodeURIComponent(MARKUP.replaceAll('/', ''))}`;

const story = (year, first, last = 'The end') => {
  const filler = (count) =>
    Array.from({ length: count }, (_, n) => `<p>Steady paragraph number ${n} of the story</p>`).join('');
  return page(
    `<h1 class="lead">${first}</h1>${filler(12)}<p>${last}</p>${filler(80)}<footer>Year ${year}</footer><script>window.ran=1</script>`,
    '<link rel="stylesheet" href="/site.css">',
  );
};

async function reported() {
  const css = {
    '*': ({ url }) => (url === '/site.css' ? { type: 'text/css', body: 'h1{color:rgb(1,2,3)}' } : { status: 404 }),
  };
  const { project } = await twoSites(
    {
      ...numbered(4, () => story(2025, 'A red fox')),
      [ODD_PATH]: story(2025, 'Plain'),
      '/old': text('a'),
      '/down': text('a'),
      '/same': text('a'),
      ...css,
    },
    {
      ...numbered(4, (n) => (n === 1 ? story(2026, 'A grey fox', 'Fin') : story(2026, 'A red fox'))),
      [ODD_PATH]: story(2026, `${ESCAPED} ${'long'.repeat(90)}`),
      '/down': { status: 500 },
      '/same': text('a'),
      ...css,
    },
    { report: { title: MARKUP, details: MARKUP, before_note: MARKUP } },
  );
  await project.diff({ export: true, output: project.at('one.html') });
  return project;
}

const fileUrl = (project, file) => pathToFileURL(project.at(file)).href;

const HOSTS = {
  served: (project) => project.serve(),
  'on disk': (project) => fileUrl(project, 'sitediff/report.html'),
  exported(project) {
    execFileSync('tar', ['xzf', 'sitediff/report.tgz'], { cwd: project.root });
    project.remove('sitediff');
    return fileUrl(project, 'report/report.html');
  },
  'in one file'(project) {
    project.remove('sitediff');
    return fileUrl(project, 'one.html');
  },
};

const textsOf = (tab, selector) => () => tab.locator(selector).filter({ visible: true }).allTextContents();
const eventually = (read) => expect.poll(read, { timeout: 15_000 });

describe.skipIf(!hasBrowser)('the report in a browser', { tags: 'browser' }, () => {
  const open = useBrowser();

  describe.for(Object.keys(HOSTS))('%s', (host) => {
    const openReport = async (options) => open(await HOSTS[host](await reported()), options);

    test('opens on the groups, the gravest first, and offers to accept them', async () => {
      const tab = await openReport();
      expect((await textsOf(tab, '.card-title strong')())[0]).toBe('1 page is gone: /old');
      expect(await textsOf(tab, '.card:has-text("site-wide") :is(.badge, del, ins)')()).toEqual([
        '5 pages · site-wide',
        '2025',
        '2026',
      ]);
      expect(await tab.getByRole('button', { name: 'Accept', exact: true }).count()).toBe(host === 'served' ? 5 : 0);
      if (host !== 'served') {
        await tab.getByRole('button', { name: 'Copy accept command' }).first().click();
        await eventually(() => tab.evaluate(() => navigator.clipboard.readText())).toMatch(
          /^sitediff accept [0-9a-f]{12} -C /,
        );
      }
      expect(await tab.locator('#shown').textContent()).toContain('1 page could not be compared');
      expect(await tab.locator('#statuses').isVisible()).toBe(false);
    });

    test('filters the pages, and keeps the filters in the URL', async () => {
      const tab = await openReport();
      const statuses = textsOf(tab, '.page-row .status');
      await tab.getByLabel('Hide site-wide changes').check();
      await tab.getByRole('link', { name: /^Pages/ }).click();
      await eventually(statuses).toEqual(['changed', 'changed', 'removed', 'error']);
      await tab.getByRole('checkbox', { name: /changed 5/i }).check();
      await tab.getByRole('searchbox').fill('P1');
      await tab.reload();
      await eventually(textsOf(tab, '.page-row .path')).toEqual(['/p13 changes, 2 of its own']);
      expect(await textsOf(tab, '.page-row .links a')()).toEqual([
        'Before',
        'After',
        ...(host === 'served' ? ['Both'] : []),
        'View diff',
      ]);
    });

    test('is worked by keyboard: into a diff, through its changes, to the next page with edits', async () => {
      const tab = await openReport();
      await tab.getByLabel('Hide site-wide changes').check();
      for (const key of ['ArrowRight', 'ArrowRight', 'Enter']) await tab.keyboard.press(key);
      await eventually(textsOf(tab, 'h1, .pager span')).toEqual(['/p1', '1 of 2']);
      for (const key of 'jjjk') await tab.keyboard.press(key);
      expect(await textsOf(tab, '.current mark')()).toEqual(['The end', 'Fin']);

      const left = async (tag) => (await tab.locator(`.current ${tag}`).boundingBox()).x;
      expect(await left('ins')).toBe(await left('del'));
      await tab.getByRole('button', { name: 'Side by side' }).click();
      expect(await left('ins')).toBeGreaterThan((await left('del')) + 300);
      const steady = tab.locator('.diff').getByText('number 5 of').first();
      expect(await steady.isVisible()).toBe(false);
      await tab.getByText('6 unchanged lines', { exact: true }).click();
      expect(await tab.locator('details.fold[open] code').first().isVisible()).toBe(true);

      await tab.keyboard.press('ArrowRight');
      await eventually(textsOf(tab, '.pager span')).toEqual(['2 of 2']);
      expect(await tab.locator('.diff.split').count()).toBe(1);
      await tab.getByRole('link', { name: 'Overview' }).click();
      await eventually(() => tab.getByLabel('Hide site-wide changes').isVisible()).toBe(true);
      expect(await tab.getByLabel('Hide site-wide changes').isChecked()).toBe(true);
    });

    test('shows markup as text in every view, and uses no network', async () => {
      const tab = await openReport();
      const isInert = async () =>
        expect(await tab.evaluate(() => [window.ran, document.images.length])).toEqual([undefined, 0]);
      expect(await tab.title()).toBe(MARKUP);
      await isInert();
      await tab.locator('.card', { hasText: 'Plain' }).getByRole('link').first().click();
      await eventually(textsOf(tab, 'h1')).toEqual([decodeURIComponent(ODD_PATH)]);
      await isInert();

      const hasViews = host === 'served' || host === 'exported';
      expect(await textsOf(tab, '.tabs .view')()).toEqual([
        'Diff',
        ...(hasViews ? ['Text', 'Structure'] : []),
        ...(host === 'served' ? ['Rendered'] : []),
      ]);
      for (const [view, selector] of hasViews
        ? [
            ['Text', '.reading ins'],
            ['Structure', '.values ins'],
          ]
        : []) {
        await tab.getByRole('link', { name: view, exact: true }).click();
        await eventually(textsOf(tab, selector)).toEqual([
          expect.stringContaining(MARKUP),
          expect.stringContaining('2026'),
        ]);
        await isInert();
      }
      const home = tab.url().startsWith('file:') ? 'file:' : new URL(tab.url()).origin;
      expect(tab.requested.filter((url) => !url.startsWith(home))).toEqual([]);
    });
  });

  test('a review is done by keyboard, with reasons and undoing, and outlasts a reload', async () => {
    const project = await reported();
    const tab = await open(await project.serve());
    const left = () => tab.locator('#left').textContent();
    await eventually(left).toBe('5 of 5 groups left');
    for (const key of 'jr') await tab.keyboard.press(key);
    await tab.keyboard.type('Retired, a pity');
    await tab.keyboard.press('Enter');
    for (const key of 'aau') await tab.keyboard.press(key);
    await eventually(
      () => project.has('sitediff/accepted.yaml') && project.read('sitediff/accepted.yaml').match(/- id:/g)?.length,
    ).toBe(2);
    await eventually(left).toBe('3 of 5 groups left');
    await tab.reload();
    await eventually(textsOf(tab, '.badge.accepted')).toEqual(['✓ Accepted: Retired, a pity', '✓ Accepted']);
    expect(await seriousAxeFindings(tab)).toEqual([]);
    for (const key of 'jaaa') await tab.keyboard.press(key);
    await eventually(textsOf(tab, '#left, #headline')).toEqual(['✕ 1 of 8 pages differs', '0 of 5 groups left']);
    await tab.getByRole('button', { name: 'Undo' }).last().click();
    await eventually(left).toBe('1 of 5 groups left');
    expect((await project.diff()).groups.filter(({ accepted }) => !accepted)).toHaveLength(1);

    await tab.getByRole('button', { name: 'Accept', exact: true }).click();
    await eventually(textsOf(tab, '[role=alert]')).toEqual([expect.stringContaining('new diff')]);
  });

  test('a double click is one decision, and a report says when a newer diff has been', async () => {
    const project = await reported();
    const tab = await open(await project.serve());
    const accept = tab.getByRole('button', { name: 'Accept', exact: true }).first();
    await accept.dispatchEvent('click', { detail: 1 });
    await eventually(textsOf(tab, '#left')).toEqual(['4 of 5 groups left']);
    await accept.dispatchEvent('click', { detail: 2 });
    expect(await tab.locator('.card.accepted').count()).toBe(1);

    await project.diff();
    await tab.evaluate(() => dispatchEvent(new Event('focus')));
    await eventually(textsOf(tab, '[role=alert]')).toEqual([expect.stringContaining('new diff')]);
  });

  test('a card gives the rule that would hide its change', async () => {
    const tab = await open(await (await reported()).serve());
    await tab.locator('.card', { hasText: 'site-wide' }).getByRole('button', { name: 'Hide by a rule' }).click();
    await eventually(textsOf(tab, '.rule pre')).toEqual([expect.stringMatching(/sanitization:[\s\S]*Year/)]);
  });

  test("a stored page's script cannot accept anything", async () => {
    const project = await reported();
    const url = await project.serve();
    const { startedAt, changes } = loadRun(project.directory);
    const tab = await open(`${url}/cache/after/p1`);
    const post = ([to, body]) => fetch(to, { method: 'POST', mode: 'no-cors', body }).catch(() => {});
    await tab.evaluate(post, [`${url}/api/decisions`, JSON.stringify({ id: changes[0].id, startedAt })]);
    expect(project.has('sitediff/accepted.yaml')).toBe(false);
    await tab.goto(url);
    await tab.evaluate(post, [`${url}/api/decisions`, JSON.stringify({ id: changes[0].id, startedAt })]);
    expect(project.has('sitediff/accepted.yaml')).toBe(true);
  });

  test('the Structure view gives a selector for a rule, and a long fold leads to the whole page', async () => {
    const tab = await open(await (await reported()).serve());
    await tab.getByRole('link', { name: '/p1' }).first().click();
    await tab.getByRole('link', { name: 'Show the whole page' }).click();
    await eventually(() => tab.getByText('number 50 of').count()).toBe(1);
    await tab.getByRole('link', { name: 'Structure' }).click();
    await tab.getByRole('button', { name: 'Copy selector' }).first().click();
    await eventually(() => tab.evaluate(() => navigator.clipboard.readText())).toBe('h1.lead');
    expect(await tab.locator('.card-head').first().textContent()).toContain('/html/body/h1/text()');
  });

  test("stored pages show with their site's styles, and their scripts cannot reach the report", async () => {
    const url = await (await reported()).serve();
    const tab = await open(`${url}/sidebyside/p1`);
    const heading = (side) => tab.frameLocator(`iframe[title*=${side}]`).locator('h1');
    expect([await heading('before').textContent(), await heading('after').textContent()]).toEqual([
      'A red fox',
      'A grey fox',
    ]);
    expect(await heading('after').evaluate((node) => getComputedStyle(node).color)).toBe('rgb(1, 2, 3)');
    await tab.goto(`${url}/cache/after/p1`);
    const reach = (report) =>
      fetch(report).then(
        () => 'read',
        () => 'refused',
      );
    expect([await tab.evaluate(() => window.origin), await tab.evaluate(reach, `${url}/files/report.html`)]).toEqual([
      'null',
      'refused',
    ]);
  });

  test.for([
    ['light', 1280],
    ['dark', 375],
  ])('%s, %i wide: no serious axe finding, and nothing to scroll sideways', async ([colorScheme, width]) => {
    const tab = await open(await (await reported()).serve(), { colorScheme, viewport: { width, height: 800 } });
    for (const link of [undefined, /^Changes/, /^Pages/, /^View diff of \/</, 'Text', 'Structure', 'Rendered']) {
      if (link) await tab.getByRole('link', { name: link }).click();
      await tab.waitForLoadState();
      expect([link, await seriousAxeFindings(tab)]).toEqual([link, []]);
      expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }
  });

  test('with no scripts the pages are still listed', async () => {
    const tab = await open(fileUrl(await reported(), 'sitediff/report.html'), { javaScriptEnabled: false });
    await tab.getByRole('link', { name: 'View diff' }).first().click();
    expect(await tab.locator('.diff ins').textContent()).toContain('Year 2026');
  });

  test('of 100,000 pages only a batch is drawn, and any can be found', async () => {
    const project = await reported();
    const run = loadRun(project.directory);
    run.pages = Array.from({ length: 100_000 }, (_, n) => ({ ...run.pages[n % 10 ? 7 : 0], path: `/page/${n}` }));
    run.changes = run.changes.slice(0, 1);
    project.write('large.html', renderOverview(judge(run), { directory: 'sitediff', diffs: 'diffs' }));
    const tab = await open(`${fileUrl(project, 'large.html')}#view=pages`);
    await tab.getByRole('button', { name: 'Show more (99,800 left)' }).click();
    expect(await tab.locator('.page-row').count()).toBe(400);
    await tab.getByRole('searchbox').fill('/99999');
    expect(await textsOf(tab, '.page-row .path')()).toEqual(['/page/99999']);
  });
});
