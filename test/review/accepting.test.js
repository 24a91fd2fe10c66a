// An accepted change passes where it was seen, and nowhere else.
import fs from 'node:fs';
import fc from 'fast-check';
import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { isAllowed, scopeToAllowlist, widenScope } from '../../src/review/where-accepted-changes-pass.js';
import { compare } from '../support/pages.js';
import { inRepository, Project, twoSites } from '../support/project.js';
import { numbered, page, text } from '../support/site.js';

/** Whether `later` passes once all changes of `meant` are accepted. Each is a before and an after body. */
function passes(meant, later, options) {
  const sightings = (versions) => {
    const { changes, spots } = compare(...versions.map((body) => page(body)), options);
    return new Map(changes.map(({ id }, index) => [id, { path: '/', spots: spots[index] }]));
  };
  const scopes = new Map(Array.from(sightings(meant), ([id, sighting]) => [id, widenScope({}, [sighting], 1)]));
  const isAccepted = ([id, sighting]) => scopes.has(id) && isAllowed(scopeToAllowlist(scopes.get(id)), sighting);
  expect([...sightings(meant)].every(isAccepted)).toBe(true);
  return [...sightings(later)].every(isAccepted);
}

const row = (...cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;

/** Pages with two like places. */
const TWO_PLACES = {
  rows: (a, b) => `<table>${row('Fax', a)}${row('Encrypted', b)}</table>`,
  columns: (a, b) => `<table>${row('Fax', a, b)}</table>`,
  'like rows': (a, b) => `<table>${row('Fax', a)}${row('Fax', b)}</table>`,
  terms: (a, b) => `<dl><dt>Fax</dt><dd>${a}</dd><dt>Encrypted</dt><dd>${b}</dd></dl>`,
  sections: (a, b) => `<h2>Delivery</h2><p>${a}</p><h2>Returns</h2><p>${b}</p>`,
  cards: (a, b) =>
    [
      ['Kettle', a],
      ['Toaster', b],
    ]
      .map(([name, value]) => `<div class="card"><a>${name}</a><p>Sold <b>${value}</b></p></div>`)
      .join(''),
  fields: (a, b) => `<form><input name="a" placeholder="${a}"><input name="b" placeholder="${b}"></form>`,
  links: (a, b) => `<a href="/a" title="${a}">One</a><a href="/b" title="${b}">Two</a>`,
  paragraphs: (a, b) => `<p>${a}</p><hr><p>${b}</p>`,
};

describe('a place', () => {
  test.for(Object.entries(TWO_PLACES))('is one of two %s', ([, draw]) => {
    const before = draw('Yes', 'Yes');
    const meant = [before, draw('No', 'Yes')];
    expect(passes(meant, [before, draw('No', 'No')])).toBe(false);
    expect(passes(meant, [before, draw('Yes', 'No')])).toBe(false);
    expect(passes([before, draw('No', 'No')], meant)).toBe(true);
  });

  test.for(Object.entries(TWO_PLACES))('among %s outlasts other edits to both sides', ([, draw]) => {
    const around = (body) => `<nav><p>New</p></nav><div>Banner</div>${body}<p>More</p>`;
    const meant = [draw('Yes', 'Yes'), draw('No', 'Yes')];
    expect(passes(meant, meant.map(around))).toBe(true);
  });

  test('follows its row when the rows change places on both sides', () => {
    const turned = (a, b) => `<table>${row('New', 'Yes')}${row('Encrypted', b)}${row('Fax', a)}</table>`;
    const meant = [TWO_PLACES.rows('Yes', 'Yes'), TWO_PLACES.rows('No', 'Yes')];
    expect(passes(meant, [turned('Yes', 'Yes'), turned('No', 'Yes')])).toBe(true);
    expect(passes(meant, [turned('Yes', 'Yes'), turned('Yes', 'No')])).toBe(false);
  });

  test('counts for what is added or removed, and with compare: text', () => {
    const { sections, rows } = TWO_PLACES;
    const [bare, first, second] = [sections('A', 'B'), sections('A<img>', 'B'), sections('A', 'B<img>')];
    expect(passes([bare, first], [bare, second])).toBe(false);
    expect(passes([sections('A<img>', 'B<img>'), first], [sections('A<img>', 'B<img>'), second])).toBe(false);
    const before = rows('Yes', 'Yes');
    expect(passes([before, rows('No', 'Yes')], [before, rows('Yes', 'No')], { mode: 'text' })).toBe(false);
  });

  test('of an addition is the row that it follows', () => {
    const list = (a, b) => `<ul><li>Kettle</li>${a}<li>Pot</li>${b}</ul>`;
    const note = '<li>Sold out</li>';
    expect(passes([list('', ''), list(note, '')], [list('', ''), list('', note)])).toBe(false);
  });

  test('holds the spacing that a removal leaves', () => {
    const removed = (space) => ['<p><b>a</b> <i>b</i> <u>c</u></p>', `<p><b>a</b>${space}<u>c</u></p>`];
    expect(passes(removed(' '), removed(''))).toBe(false);
  });

  test('holds the spacing of a block that was added', () => {
    const added = (space) => ['<h1>A</h1>', `<h1>A</h1><p><b>Source:</b>${space}<a>x.py</a></p>`];
    expect(passes(added(' '), added(''))).toBe(false);
  });

  test('no edit of a value passes for that of another', { tags: 'slow' }, () => {
    const draws = fc.array(fc.constantFrom(...Object.values(TWO_PLACES)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(draws, fc.nat(), fc.nat(), (parts, one, other) => {
        const draw = (edited) =>
          parts.map((part, n) => part(...[2 * n, 2 * n + 1].map((at) => (at === edited ? 'No' : 'Yes')))).join('');
        const [first, second] = [one, other].map((at) => at % (2 * parts.length));
        expect(passes([draw(), draw(first)], [draw(), draw(second)])).toBe(first === second);
      }),
    );
  });
});

describe('a block that was moved', () => {
  const BUY = '<form action="/buy"><button>Buy now</button></form>';
  const TERMS = '<aside>Free returns for thirty days</aside>';
  const shop = (top, bottom, end = '') =>
    `<header><h1>Kettle</h1>${top}</header><main><p>Steel</p>${bottom}</main><footer><hr>${end}</footer>`;

  test.for([
    ['as it is', shop(BUY, ''), shop('', BUY), shop('', '')],
    ['into a new wrapper', shop(BUY, ''), shop('', `<div><h3>Order</h3>${BUY}</div>`), shop('', '')],
    ['and edited', shop(TERMS, ''), shop('', TERMS.replace('Free', 'No')), shop('', '')],
    [
      'and renamed',
      shop('<a href="/p">Privacy</a>', ''),
      shop('', '<a href="/privacy">Privacy policy</a>'),
      shop('', ''),
    ],
    ['beside an edit with its words', shop(BUY, '', 'Call'), shop('', BUY, 'Buy now'), shop('', '', 'Buy now')],
    ['with another', shop(BUY + TERMS, ''), shop('', BUY, TERMS), shop('', BUY)],
    [
      'among its like',
      '<ul><li>A</li><li>B</li><li>C</li></ul>',
      '<ul><li>B</li><li>C</li><li>A</li></ul>',
      '<ul><li>B</li><li>C</li></ul>',
    ],
    [
      'by a swap',
      shop('<p>One two three</p>', '<p>Four five six</p>'),
      shop('<p>Four five six</p>', '<p>One two three</p>'),
      shop('<p>Four five six</p>', '<p>Four five six</p>'),
    ],
  ])('%s may not vanish', ([, before, moved, vanished]) => {
    expect(passes([before, moved], [before, vanished])).toBe(false);
  });

  test('two edits that are no move may be taken back one by one', () => {
    expect(passes([shop(BUY, ''), shop('', TERMS)], [shop(BUY, ''), shop('', '')])).toBe(true);
  });
});

describe('pages', () => {
  const NOINDEX = '<meta name="robots" content="noindex">';
  const article = (n, { head = '', year = 2025, body = `Story ${n}` } = {}) =>
    page(`<h1>Title ${n}</h1><p>${body}</p><footer>Made in ${year}</footer>`, head);

  async function accepted(edit, pages, ...words) {
    const sites = await twoSites(
      numbered(10, (n) => article(n)),
      numbered(10, (n) => article(n, n < pages ? edit : {})),
    );
    const { id } = (await sites.project.diff()).changes[0];
    const { out } = await sites.project.run('accept', id, ...words);
    expect((await sites.project.diff()).passed).toBe(true);
    Object.assign(
      sites.after.pages,
      numbered(10, (n) => article(n, edit)),
    );
    return { ...sites, id, out, entry: () => load(sites.project.read('sitediff/accepted.yaml')).accepted };
  }

  test('a change passes only on those where it was seen, until it is accepted on the others', {
    tags: 'process',
  }, async () => {
    const { project, id, out, entry } = await accepted({ head: NOINDEX }, 1, '--reason', 'Draft');
    expect(out).toContain('only where it was seen');
    const { changes, results } = await project.diff();
    expect(changes).toMatchObject([
      { accepted: false, occurrences: 10, unaccepted_paths: Object.keys(results).slice(1) },
    ]);
    expect([results['/p0'], results['/p1']]).toEqual(['accepted', 'changed']);
    expect((await project.run('diff')).out).toMatch(/9 of 10 pages; accepted, but not in these places/);
    expect(await project.call('accept', { ids: [id] })).toMatchObject({ pagesLeft: 0, onAnyPage: [id] });
    expect(entry()).toMatchObject([{ reason: 'Draft', only_on: { 'any page': [expect.stringContaining('head')] } }]);
  });

  test('half of the site is not most of it', async () => {
    expect((await (await accepted({ year: 2026 }, 5)).project.diff()).paths_diffs).toBe(5);
  });

  test('a change on most of them passes on any, but in no other place', async () => {
    const { project, before, after, entry } = await accepted({ year: 2026 }, 6);
    expect(entry()[0].only_on).toEqual({ 'any page': [expect.stringMatching(/^footer › footer/)] });
    expect((await project.diff()).passed).toBe(true);
    before.pages['/p0'] = article(0, { body: 'Made in 2025' });
    after.pages['/p0'] = article(0, { body: 'Made in 2026', year: 2026 });
    const { paths_diffs, changes } = await project.diff({ cached: 'none' });
    expect([paths_diffs, changes[0].occurrences]).toEqual([1, 11]);
  });

  test.for([
    [
      'price',
      (n, a, b) =>
        `<ul><li><b>Kettle ${n}</b> <span class="price">${a}</span></li><li><b>Pot ${n}</b> <span class="price">${b}</span></li></ul>`,
    ],
    ['row', (n, a, b) => `<table>${row(`Fax ${n}`, a)}${row('Encrypted', b)}</table>`],
    ['script', (_, a, b) => `<script src="/stats.js" type="${a}"></script><script src="/app.js" type="${b}"></script>`],
  ])('a change on most of them does not pass for another %s', async ([, draw]) => {
    const site = (a, b) => numbered(3, (n) => page(draw(n, a, b)));
    const { project, after } = await twoSites(site(10, 10), { ...site(12, 10), '/p2': site(10, 10)['/p2'] });
    await project.call('accept', { ids: [(await project.diff()).changes[0].id] });
    Object.assign(after.pages, site(12, 10));
    expect((await project.diff()).paths_diffs).toBe(0);
    Object.assign(after.pages, site(10, 12));
    expect((await project.diff()).paths_diffs).toBe(3);
  });

  test('--everywhere lets it pass anywhere', async () => {
    const { project, entry } = await accepted({ head: NOINDEX }, 1, '--everywhere');
    expect(entry()[0]).not.toHaveProperty('only_on');
    expect((await project.diff()).passed).toBe(true);
  });

  test('all pages of a partial run are not most of the site', async () => {
    const { project } = await twoSites(
      numbered(10, (n) => article(n)),
      numbered(10, (n) => article(n, { head: NOINDEX })),
    );
    const { changes } = await project.diff({ paths: ['/p0', '/p1', '/p2'] });
    await project.call('accept', { ids: [changes[0].id] });
    expect((await project.diff()).paths_diffs).toBe(7);
  });

  test('an entry whose pages were deleted by hand passes nowhere, and a misspelt path is named', {
    tags: 'process',
  }, async () => {
    const { project, id } = await accepted({ head: NOINDEX }, 1);
    project.write('sitediff/accepted.yaml', `version: 2\naccepted:\n  - id: "${id}"\n    only_on:\n`);
    expect((await project.diff()).paths_diffs).toBe(10);
    project.write('sitediff/accepted.yaml', `accepted:\n  - id: "${id}"\n    only_on: { p0: anywhere }\n`);
    await expect(project.diff()).rejects.toThrow(/accepted\[0\]: only_on.*must hold paths/);
  });
});

describe('what earlier releases stored', () => {
  function copyOf(version) {
    const project = new Project();
    fs.cpSync(inRepository(`test/stored/version-${version}`), project.directory, { recursive: true });
    return project;
  }

  test.for([
    ['as it was written', (file) => file],
    ['with no version', (file) => file.replace('version: 1\n', '')],
  ])('an entry of version 1, %s, passes everywhere, also once the file is migrated', async ([, edit]) => {
    const footer = (year) => `<footer>© ${year} Towpath Bakery</footer>`;
    const { project } = await twoSites(
      { '/x': page(footer(2025) + footer(2025)), '/y': text('a') },
      { '/x': page(footer(2026) + footer(2026)), '/y': text('b') },
    );
    const old = edit(fs.readFileSync(inRepository('test/stored/version-1/accepted.yaml'), 'utf8'));
    project.write('sitediff/accepted.yaml', `${old}    # agreed in review\n`);
    const { results, paths } = await project.diff();
    expect(results).toEqual({ '/x': 'accepted', '/y': 'changed' });
    await project.call('accept', { ids: [...paths['/x'].changes, ...paths['/y'].changes] });
    const migrated = project.read('sitediff/accepted.yaml');
    expect(migrated).toContain(`${old.slice(old.indexOf('accepted:\n'))}    # agreed in review\n`);
    expect(load(migrated).version).toBe(2);
    expect((await project.diff()).passed).toBe(true);
  });

  test('the change that stood for the rest of a long page still lets that rest pass', { tags: 'slow' }, async () => {
    const list = (word, count = 2003) => page(Array.from({ length: count }, (_, n) => `<p>${word} ${n}</p>`).join(''));
    const { project, after } = await twoSites({ '/': list('old') }, { '/': list('new') });
    const first = (await project.diff()).paths['/'].changes.slice(0, 2000);
    project.write('sitediff/accepted.yaml', `version: 1\naccepted: ${JSON.stringify([...first, '7b8efe8da760'])}`);
    expect([(await project.diff()).passed, project.said]).toEqual([true, expect.not.stringContaining('stale')]);
    after.pages['/'] = list('new', 2002);
    expect((await project.diff()).passed).toBe(false);
  });

  test('a change of a run of version 1 is accepted for its pages', async () => {
    const project = copyOf(1);
    const [{ id }] = JSON.parse(project.read('sitediff/report-data/results.json')).data.changes.filter(
      ({ before }) => before === 'Rye 5.50',
    );
    expect(await project.call('accept', { ids: [id] })).toMatchObject({ pagesLeft: 0, onAnyPage: [] });
    expect((await project.diff({ cached: 'all' })).passed).toBe(true);
  });

  test('a project in version 2 opens whole', async () => {
    const project = copyOf(2);
    expect((await project.call('accept', { ids: ['3c6c'] })).pagesLeft).toBe(1);
    const { results } = await project.diff({ cached: 'all' });
    expect(results).toEqual({ '/': 'accepted', '/menu/': 'accepted', '/shop/': 'accepted', '/visit/': 'changed' });
  });
});

describe('a selector or region that matches on no page', () => {
  const sites = (config) =>
    twoSites(
      numbered(4, () => text('old')),
      numbered(4, () => text('new')),
      config,
    );

  test.for([
    [{ selector: '#content' }, 'selector: the selector "#content"'],
    [
      {
        regions: [
          { name: 'all', selector: 'title' },
          { name: 'core', selector: 'main' },
        ],
      },
      'regions[1]: the region "core"',
    ],
    [{ selector: { value: 'main', path: '/p1' } }, 'selector: the selector "main"'],
  ])('%j ends the run with exit 1', async ([config, message]) => {
    const { project } = await sites(config);
    for (const words of [[], ['--paths-file', 'sitediff/paths.txt']])
      expect(await project.run('diff', ...words)).toMatchObject({ code: 1, err: expect.stringContaining(message) });
    expect(project.has('sitediff/report.html')).toBe(false);
  });

  test('is no error where it applies to none, or in a run of some paths', async () => {
    expect((await (await sites({ selector: { value: 'main', path: '/shop' } })).project.run('diff')).code).toBe(2);
    const some = await (await sites({ selector: 'main' })).project.run('diff', '--paths', '/p1');
    expect(some).toMatchObject({ code: 0, err: expect.stringContaining('matched nothing') });
  });

  test('is judged by merge, over all shards', async () => {
    const { project, before, after } = await sites({ selector: 'main' });
    const merged = async () => {
      for (const index of [1, 2])
        await project.run(
          'diff',
          'sitediff/sitediff.yaml',
          '-C',
          `s${index}`,
          `--shard=${index}/2`,
          '--cached=none',
          '--paths-file',
          'sitediff/paths.txt',
        );
      return (await project.run('merge', 's1', 's2')).code;
    };
    expect(await merged()).toBe(1);
    for (const site of [before, after]) site.pages['/p0'] = page('<main>a</main>');
    expect(await merged()).toBe(0);
  });
});
