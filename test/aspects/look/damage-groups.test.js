// @module-tag browser
// How damage is grouped with its cause, and how it is accepted.
import { describe, expect, test } from 'vitest';
import { css, sheet } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { GAP } from '../../support/look.js';
import { twoSites } from '../../support/project.js';
import { page } from '../../support/site.js';

const TERMS = '<p class="terms">Delivery takes two days</p>';
const PHONE = '<meta name="viewport" content="width=device-width">';
const BADGE = '.badge{color:#fff}';

/** Each body is a page. All share one stylesheet, and its heading gets a harmless colour. */
async function restyle(bodies, before, after, { compare = 'all', viewports = '390x600' } = {}) {
  const pages = Object.fromEntries(
    bodies.map((body, n) => [`/${n}`, page(`<h1>Orders</h1>${body}`, PHONE + sheet('/a.css'))]),
  );
  const sites = [`h1{color:#222}${before}`, `h1{color:#06c}${after}`].map((rules) => ({
    ...pages,
    '/a.css': css(rules),
  }));
  const { project } = await twoSites(...sites, { compare, browser: { viewports } });
  const { report } = await project.call('diff', { paths: Object.keys(pages) });
  const broken = report.groups.filter(({ stake }) => stake === 'broken');
  const damage = report.changes.filter(({ summary }) => /no longer (?:be|scrolls)|sideways/.test(summary));
  return { project, report, broken, damage };
}

describe.skipIf(!hasBrowser)('groups of damage', () => {
  test.each([
    [
      'a width',
      TERMS,
      '.terms{width:700px}',
      /^The page now scrolls sideways: p\.terms sticks out\. .*(?:width|700px)/i,
    ],
    [
      'a clip',
      TERMS,
      '.terms{height:8px;overflow:hidden}',
      /^Text can no longer be read: "Delivery takes two days" is cut off\. /,
    ],
    [
      'a veil',
      '<button>Buy</button><div class="veil"></div>',
      '.veil{position:fixed;inset:0}',
      /^A control can no longer be used: "Buy" is covered by div\.veil\. .*\.veil/,
    ],
    ['a lock', GAP, 'body{overflow:hidden}', /^The page no longer scrolls\. .*body/],
  ])('%s is named after its damage, and a harmless colour stays apart', async (_, body, rule, title) => {
    const { report, broken, damage } = await restyle([body], '', rule);
    expect(broken.map((group) => group.title)).toEqual([expect.stringMatching(title)]);
    expect(report.groups.slice(1).map((group) => group.title)).toContainEqual(expect.stringContaining('#06c'));
    expect(damage).toHaveLength(1);
  });

  test('a lost class keeps its name, and is one group on all pages', async () => {
    const bodies = ['Delivered', 'Paid'].map((word) => `<span class="badge ok">${word}</span>`.repeat(2));
    const { broken, damage } = await restyle(bodies, `${BADGE}.ok{background:#28a745}`, BADGE);
    expect(broken.map(({ title }) => title)).toEqual([
      'Text can no longer be read: "Delivered" is #fff on #fff. The class .ok is still used, but lost its rule',
    ]);
    expect(damage).toMatchObject([{ before: '#fff on #28a745', after: '#fff on #fff', paths: ['/0', '/1'] }]);
  });

  test('a phone shows all of a wide right-to-left page', async () => {
    const wide = 'body{direction:rtl}.terms{width:900px}';
    expect((await restyle([TERMS], wide, `${wide}.terms{text-align:left}`)).broken).toEqual([]);
  });

  test("a page that replaces the browser's own functions is scanned all the same", async () => {
    const body =
      '<script>Array.from = (list) => [...list]</script><form><input name="matches"><a href="/">Buy</a></form>';
    const { project } = await twoSites({ '/': page(body) }, { '/': page(`${body}<!-- new -->`) }, { compare: 'look' });
    expect((await project.call('diff', { paths: ['/'] })).report.paths['/'].result).toBe('unchanged');
  });

  test('the id is the same with other words, sizes and viewports', async () => {
    const ids = [];
    for (const [words, height, viewports] of [
      ['Ann', 8, '390x600'],
      ['Bob', 5, ['500x400', '800x600']],
    ]) {
      const options = { compare: 'look', viewports };
      const { damage } = await restyle([`<p>${words}</p>`], '', `p{height:${height}px;overflow:hidden}`, options);
      ids.push(damage.map(({ id }) => id));
    }
    expect(ids).toEqual([[expect.any(String)], ids[0]]);
  });

  test('damage that changes no pixel fails a run, until it is accepted', async () => {
    const [before, after] = ['', 'a{pointer-events:none}'].map((rule) => ({
      '/': page('<a href="/">Buy</a>', `<style>${rule}</style>`),
    }));
    const { project } = await twoSites(before, after, { compare: 'look' });
    const { report } = await project.call('diff', { paths: ['/'] });
    expect(report.groups).toMatchObject([
      { stake: 'broken', title: 'A control can no longer be used: "Buy" takes no clicks' },
    ]);
    await project.call('accept', { ids: [report.groups[0].id] });
    expect((await project.call('diff', { paths: ['/'] })).report.paths['/'].result).toBe('accepted');
  });

  test("a page's scripts are not told that the scan scrolls", async () => {
    const script =
      "<script>addEventListener('scroll', () => window.__sitediff.damageScan && document.body.append('Moved'))</script>";
    const body = `${GAP}<p style="color:#eee">Faint</p>${script}`;
    const { project } = await twoSites({ '/': page(body) }, { '/': page(`${body}<!-- new -->`) }, { compare: 'look' });
    expect((await project.call('diff', { paths: ['/'] })).report.changes).toEqual([]);
  });
});
