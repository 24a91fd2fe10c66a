// Accepting something new covers only what it held, and accepting a visual change only where it was.
import { describe, expect, test } from 'vitest';
import { css, js, json, png, sheet, sitesWithAssets } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { LOOK } from '../support/look.js';
import { twoSites } from '../support/project.js';
import { numbered, page, text } from '../support/site.js';

const shop = (body = '', head = '') => page(`<h1>Shop</h1><p>Spades and seeds.</p>${body}`, head);
const SCRIPT = '<script src="/vat.js"></script>';

async function acceptAll(project, options) {
  expect((await project.diff()).passed).toBe(false);
  await project.call('accept', { all: true, ...options });
  expect((await project.diff()).passed).toBe(true);
}

/** As an earlier release wrote the file. */
const dropDigests = (project) =>
  project.write('sitediff/accepted.yaml', project.read('sitediff/accepted.yaml').replace(/ \{[\da-f]{8}\}/g, ''));

describe('an accepted new file', () => {
  const withScript = async (config) => {
    const sites = await sitesWithAssets(
      { '/': shop() },
      { '/': shop(SCRIPT), '/vat.js': js('var rate = 19, at = 1') },
      config,
    );
    await acceptAll(sites.project);
    return sites;
  };

  test.each([
    ['a script', { '/': shop(SCRIPT), '/vat.js': js('var rate = 19') }, { '/vat.js': js('var rate = 99') }],
    ['a stylesheet', { '/': shop('', sheet('/a.css')), '/a.css': css('p{top:0}') }, { '/a.css': css('p{top:1px}') }],
    ['an image', { '/': shop('<img src="/a.png">'), '/a.png': png('ff0000') }, { '/a.png': png('0000ff') }],
    [
      'a module that a new script imports',
      { '/': shop(SCRIPT), '/vat.js': js('import("./rates.js")'), '/rates.js': js('var rate = 19') },
      { '/rates.js': js('var rate = 99') },
    ],
    [
      'an image that an old stylesheet newly names',
      { '/old.css': css('p{background:url(a.png)}'), '/a.png': png('ff0000') },
      { '/a.png': png('0000ff') },
    ],
  ])('fails once it holds something else: %s', async (name, meant, later) => {
    const before = {
      '/': shop('', name.includes('old stylesheet') ? sheet('/old.css') : ''),
      '/old.css': css('p{top:0}'),
    };
    const { project, after } = await sitesWithAssets(before, { ...before, ...meant });
    await acceptAll(project);
    Object.assign(after.pages, later);
    const { passed, changes } = await project.diff();
    expect(passed).toBe(false);
    expect(changes.flatMap(({ unaccepted_paths = [] }) => unaccepted_paths)).toContain('/');
    await project.call('accept', { all: true });
    expect((await project.diff()).passed).toBe(true);
  });

  test.each([
    ['on any page', {}],
    ['with --everywhere', { everywhere: true }],
  ])('is tied to its content also where it passes %s', async (_, options) => {
    const sides = ['', SCRIPT].map((body) => numbered(4, () => shop(body)));
    const { project, after } = await sitesWithAssets(sides[0], { ...sides[1], '/vat.js': js('var rate = 19') });
    await acceptAll(project, options);
    expect(project.read('sitediff/accepted.yaml')).toContain('any page');
    after.pages['/vat.js'] = js('var rate = 99');
    expect((await project.diff()).paths_diffs).toBe(4);
  });

  test('passes while only its noise changes', async () => {
    const { project, after } = await withScript({ sanitization: [{ path: '^/vat', pattern: 'at = \\d' }] });
    after.pages['/vat.js'] = js('var rate = 19, at = 2');
    expect((await project.diff()).passed).toBe(true);
  });

  test('passes whatever it holds under an entry of an earlier release', async () => {
    const { project, after } = await withScript();
    dropDigests(project);
    after.pages['/vat.js'] = js('var rate = 99');
    expect((await project.diff()).passed).toBe(true);
  });
});

describe('an accepted new page', () => {
  const offer = (price, at) => shop(`<p>€${price}</p><i>at ${at}</i>${SCRIPT}`);
  const withNewPage = async (config) => {
    const added = { '/new': offer(10, 1), '/vat.js': js('var rate = 19') };
    const sites = await twoSites(
      { '/': text('a') },
      { '/': text('a'), ...added },
      { sanitization: [{ pattern: 'at \\d' }], ...config },
    );
    sites.project.write('sitediff/paths.txt', '/\n/new');
    await acceptAll(sites.project);
    return sites;
  };

  test('passes while only its noise changes, and fails with other content', async () => {
    const { project, after } = await withNewPage();
    after.pages['/new'] = offer(10, 2);
    expect((await project.diff()).passed).toBe(true);
    after.pages['/new'] = offer(99, 2);
    expect((await project.diff()).results['/new']).toBe('added');
  });

  test('fails under assets once its script holds something else', async () => {
    const { project, after } = await withNewPage({ compare: 'assets' });
    after.pages['/vat.js'] = js('var rate = 99');
    expect((await project.diff()).results['/new']).toBe('added');
  });

  test('passes whatever it holds under an entry of an earlier release', async () => {
    const { project, after } = await withNewPage();
    dropDigests(project);
    after.pages['/new'] = offer(99, 1);
    expect((await project.diff()).passed).toBe(true);
  });
});

test.skipIf(!hasBrowser)(
  'an accepted visual change passes only in its place, and an older entry anywhere',
  { tags: 'browser' },
  async () => {
    const stock = (rye, oats) => ({ '/stock.json': json(JSON.stringify([rye, oats])) });
    const html =
      shop(`<h2>Rye</h2><p class="n"></p><h2>Oats</h2><p class="n"></p><script>fetch("/stock.json").then((r) => r.json())
    .then((all) => document.querySelectorAll(".n").forEach((p, at) => { p.textContent = all[at] }))</script>`);
    const { project, after } = await sitesWithAssets(
      { '/': html, ...stock('In stock', 'In stock') },
      { '/': html, ...stock('Sold out', 'In stock') },
      LOOK,
    );
    await acceptAll(project);
    const accepted = project.read('sitediff/accepted.yaml');
    expect(accepted).toContain('Rye › p.n [');
    Object.assign(after.pages, stock('In stock', 'Sold out'));
    expect((await project.diff()).passed).toBe(false);
    project.write('sitediff/accepted.yaml', accepted.replace(/Rye › p\.n \[\w+\]/, 'look'));
    expect((await project.diff()).passed).toBe(true);
  },
);
