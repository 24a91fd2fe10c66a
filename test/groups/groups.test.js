// Like changes are one decision, and the gravest comes first.
import fs from 'node:fs';
import fc from 'fast-check';
import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { groupChanges } from '../../src/review/group-changes.js';
import { loadRun } from '../../src/review/results-file.js';
import { compare, toHtml, tree } from '../support/pages.js';
import { twoSites } from '../support/project.js';
import { numbered, page, text } from '../support/site.js';

/** The groups of a site whose pages are `draw(n, isNew)`. */
function groupsOf(count, draw) {
  const run = { pages: [], changes: [], passages: {}, comparison: {}, sides: { after: { kind: 'folder' } } };
  for (let n = 0; n < count; n++) {
    const versions = [false, true]
      .map((isNew) => draw(n, isNew))
      .map((html) => (html.startsWith('<!') ? html : page(html)));
    const { changes = [], spots, passages } = compare(...versions) ?? {};
    run.pages.push({ path: `/p${n}`, changes: changes.map(({ id }) => id), spots, after: {} });
    run.changes.push(...changes.filter(({ id }) => !run.changes.some((known) => known.id === id)));
    Object.assign(run.passages, passages);
  }
  const groups = groupChanges(run);
  expect(groups.flatMap(({ changes }) => changes).sort()).toEqual(run.changes.map(({ id }) => id).sort());
  return groups;
}

const titles = (...site) => groupsOf(...site).map(({ title }) => title);
const ofPair = (before, after) => groupsOf(1, (_, isNew) => (isNew ? after : before));

describe('one group holds', () => {
  test.for([
    [
      '"15.18" becomes "15.20"',
      (n, isNew) => `<p>Part ${n} of 15.${isNew ? 20 : 18}</p><a title="v15.${isNew ? 20 : 18}">x</a>`,
    ],
    ['"Acme" becomes "Zenith"', (n, isNew) => `<p>${n} reasons for ${isNew ? 'Zenith' : 'Acme'}</p>`],
    ['"Drupal 9" becomes "Drupal 10"', (n, isNew) => `<p>Page ${n} runs on Drupal ${isNew ? 10 : 9}</p>`],
    ['"May 12" becomes "October 07"', (n, isNew) => `<p>Page ${n} of ${isNew ? 'October 07' : 'May 12'}, 2026</p>`],
    ['"old" becomes "cdn"', (n, isNew) => `<img src="//${isNew ? 'cdn' : 'old'}.example.com/${n}.png">`],
    [
      'Section and item numbers go up by 2',
      (n, isNew) => `<h2>4.${n + 2 * isNew}. Topic ${n}</h2><p>See Table ${3 * n + 2 * isNew}, too</p>`,
    ],
    [
      '5 generated ids changed, and 10 links follow',
      (n, isNew) =>
        ['a href="#', 'label for="', 'p id="']
          .map((start) => `<${start}id-${n * (isNew ? 17 : 3) + 1 + isNew}">x</${start.split(' ')[0]}>`)
          .join(''),
    ],
    ['The attribute width is added, in 5 places', (n, isNew) => `<img src="/${n}"${isNew ? ` width="${n}0"` : ''}>`],
    ['The class "wide" is added, in 5 places', (n, isNew) => `<p class="c${n}${isNew ? ' wide' : ''}">x</p>`],
    ['Text is only wrapped anew', (n, isNew) => `<p>Story ${n} goes${isNew ? '\n  ' : ' '}on</p>`],
    [
      'The same words, with other tags: <span>',
      (n, isNew) => `<p>Story ${isNew ? `<span>${n}</span>` : n} goes on</p>`,
    ],
  ])('%s', ([title, draw]) => {
    expect(titles(5, draw)).toEqual([title]);
  });

  test.for(['<p>#</p>', '<ul><li><p>#</p></li></ul>', '<table><tr><td>#</td></tr></table>'])(
    'the edits within %s, as prose',
    (block) => {
      const [old, now] = [
        'Use this key. It needs\n <code>--format</code> <b>set</b>. Else it is random.',
        'Use this <em>one</em> key. Else it is chosen at random.',
      ];
      expect(ofPair(block.replace('#', old), block.replace('#', now))).toMatchObject([
        {
          prose: ['Use this ', 'key. It needs --format set. ', 'one key. ', 'Else it is', '', ' chosen at', ' random.'],
        },
      ]);
    },
  );

  test('a block that moved', () => {
    expect(ofPair('<aside>Sale</aside><p>a</p><p>b</p>', '<p>a</p><p>b</p><aside>Sale</aside>')).toMatchObject([
      { title: 'Moved: "Sale"' },
    ]);
  });
});

describe('apart from the bulk stays', () => {
  const manual = (extra) => (n, isNew) =>
    `<h2 id="id-${9 * n + 2 * isNew}">${n + 2 * isNew}. Topic ${n}</h2><p>Part ${n} of 15.${isNew ? 20 : 18}</p>${n === 3 ? extra(isNew) : ''}`;

  test.for([
    ['<p>Holds # or fewer</p>', 5, 7],
    ['<p>Now $#.</p>', 10, 12],
    ['<p><b>Price</b> #. Order now</p>', 10, 12],
    ['<table><tr><td>Kettle</td><td>#</td></tr></table>', 10, 12],
    ['<table><tr><td>Kettle</td><td>#</td></tr></table>', 15.18, '15.20'],
    ['<p>Only # EUR</p>', 15.18, '15.20'],
    ['<p class="price">#</p>', 15.18, '15.20'],
    ['<h3># Seats left</h3>', 20, 22],
    ['<p>See Table 4, which has # rows</p>', 4, 6],
    ['<a href="#id-#">x</a>', 100, 300],
    ['<h3># Litre kettle</h3>', 2.4, 2.6],
    ['<a href="/buy"># Buy now</a>', 19.97, 19.99],
    ['<p>Seats per table #</p>', 40, 42],
    ['<pre>x = a[#]</pre>', 40, 42],
    ['<p>Coffee #</p>', 15.18, '15.20'],
    ['<p><span>$</span><span>#</span></p>', 15.18, '15.20'],
    ['<script type="application/ld+json">{"price":"#"}</script>', 15.18, '15.20'],
    ['<input name="amount" value="#">', 15.18, '15.20'],
    ['<p>Part 99 of # is withdrawn</p>', '15.18', '15.20 now'],
  ])('%s from %s to %s', ([markup, old, now]) => {
    const groups = groupsOf(
      6,
      manual((isNew) => markup.replace(/#(?!id)/, isNew ? now : old)),
    );
    expect(groups.map(({ changes }) => changes.length).sort()).toEqual([1, 6, 6, 6]);
  });

  const sizes = (groups) => groups.map(({ stake, changes }) => `${stake} ${changes.length}`);

  test('a year that is not the one in the footer', () => {
    const draw = (n, isNew) => `<p>© ${2025 + isNew} shop ${n}</p>${n ? '' : `<p>Founded in ${2025 + isNew}</p>`}`;
    expect(sizes(groupsOf(25, draw))).toEqual(['read 1', 'read 25']);
  });

  test('an offer, while a version that is on many pages may follow any word', () => {
    const extras = ['Newer than # it is', 'Only # today', 'Tea, # per cup'];
    const draw = (n, isNew) =>
      `<p>Part ${n} of #</p><p>${extras[n] ?? ''}</p>`.replaceAll('#', isNew ? '2.50' : '2.40');
    expect(sizes(groupsOf(25, draw))).toEqual(['read 1', 'read 1', 'read 26']);
  });

  test.for([
    ['broken', '<p{ style="color:#00N"}>x</p>', '<form{ style="visibility:hidden"}><input name="q"></form>'],
    ['broken', '<a{| name="nN"}>x</a>', '<input{| name="email"}>'],
    ['links', '<link{| href="/N"}>', '<a{| href="/buy"}>Buy</a>'],
    ['links', '<p{ style="color:#00N"}>x</p>', '<div{ style="height:0"}>y</div>'],
  ])('what is %s, among %s: %s', ([stake, usual, odd]) => {
    const draw = (n, isNew) =>
      (usual.replace('N', n) + (n ? '' : odd)).replace(/\{([^|}]*)\|?([^}]*)\}/g, isNew ? '$1' : '$2');
    expect(sizes(groupsOf(5, draw)).sort()).toEqual([`${stake} 1`, 'links 5']);
  });

  test('a link that is lost among links that are added', () => {
    const draw = (n, isNew) => `<p>Story ${isNew === (n > 0) ? `<a href="/s${n}">${n}</a>` : n} goes on</p>`;
    expect(titles(5, draw)).toEqual([
      'The same words, with other tags: <a>',
      'The same words, with other tags: no <a>',
    ]);
  });

  test('one canonical URL that leads elsewhere', () => {
    const now = (n) => (n === 2 ? 'https://staging.test/' : `https://a.test/p${n}/`);
    const draw = (n, isNew) => page('', `<link rel="canonical" href="${isNew ? now(n) : `https://a.test/p${n}`}">`);
    expect(sizes(groupsOf(5, draw))).toEqual(['broken 4', 'broken 1']);
  });

  test('a block that more pages lost than gained, and a field at the end of a long form that moved', () => {
    const draw = (n, isNew) => `<p>a</p>${isNew === (n === 0) ? '<aside>Sale</aside>' : ''}`;
    expect(titles(4, draw)).toEqual(['Removed "Sale"', 'Added "Sale"']);
    const form = (last) => `<form><p>${'word '.repeat(500)}</p><input name="a">${last}</form>`;
    const [first] = ofPair(
      `<main><p>a</p>${form('<input name="b">')}</main><footer><p>b</p></footer>`,
      `<main><p>a</p></main><footer><p>b</p>${form('')}</footer>`,
    );
    expect(first.title).toContain('A form or a field is lost');
  });

  test('a link or an image that a passage does not show is listed beside it', () => {
    const [group] = ofPair('<p>See <a href="/a">old</a></p>', '<p>See <a href="/b">new</a></p>');
    expect([group.changes.length, group.unshown]).toEqual([2, [0]]);
  });

  test('white space in pre, and a space that is lost', () => {
    expect(
      ofPair('<pre>a\n  b</pre><p>Call <b>now</b></p>', '<pre>a\nb</pre><p>Call<b>now</b></p>').map(
        ({ stake }) => stake,
      ),
    ).toEqual(['read', 'read']);
  });
});

describe('the order', () => {
  test.for([
    ['A form or a field is lost', '<p>a</p><form><input name="q"></form>', '<p>a</p>'],
    ['A new noindex', page(''), page('', '<meta name="robots" content="noindex, follow">')],
    [
      'A new noindex',
      page('', '<meta name="robots" content="index">'),
      page('', '<meta name="robots" content="none">'),
    ],
    [
      'The canonical URL changed',
      page('', '<link rel="canonical" href="/a">'),
      page('', '<link rel="canonical" href="/b">'),
    ],
    ['A stylesheet is lost', page('', '<link rel="stylesheet" href="/a">'), page('')],
    ['lost its target', '<a href="#a">x</a><p id="a">y</p>', '<a href="#a">x</a><p id="b">y</p>'],
    ['lost its target', '<a href="#s1">x</a><p id="s1">y</p>', '<a href="#s2">x</a><p id="s1">y</p>'],
    ['newly hidden', '<p>a</p>', '<p hidden>a</p>'],
    ['newly hidden', '<p class="a">a</p>', '<p class="a d-none">a</p>'],
    ['newly hidden', '<p>Now <b>10</b></p>', '<p>Now <span class="hidden"><b>10</b></span></p>'],
    ['A form or a field is lost', '<input name="q" type="text">', '<input name="q" type="hidden">'],
    ['Main content is lost', '<h1>A</h1><p>a</p>', '<p>a</p>'],
    ['An end tag is lost', '<p><b>a</b></p><p>b</p>', '<p><b>a</p><p>b</p>'],
  ])('takes "%s" for broken', ([title, before, after]) => {
    expect(ofPair(before, after)).toMatchObject([{ stake: 'broken', title: expect.stringContaining(title) }]);
  });

  test('is broken, read, links, other attributes, unseen, however wide each is', async () => {
    const edition = (isNew) => {
      const pick = (old, now, n = 0, below = 9) => (isNew && n < below ? now : old);
      return numbered(6, (n) =>
        page(
          `<!--${pick('one', 'two')}--><i data-build="${pick('x', 'y')}"></i><b title="${pick('Up', 'Top', n, 5)}">t</b>
         <nav><a href="${pick('/p0', '/p1', n, 4)}">l</a></nav><p>Open ${pick('weekly', 'daily', n, 2)}</p>
         <div><a href="${pick('/p2', 'typo', n, 1)}">m</a></div>`,
        ),
      );
    };
    const { project, after } = await twoSites({ ...edition(false), '/gone': text('a') }, edition(true));
    expect((await project.diff()).groups.map(({ stake, title }) => `${stake}: ${title}`)).toEqual([
      'broken: 1 page is gone: /gone',
      'broken: A link leads to /typo, which is not there',
      'read: "Open weekly" becomes "Open daily"',
      expect.stringMatching(/^links: The href/),
      expect.stringMatching(/^links: The title/),
      expect.stringMatching(/^unseen: A comment/),
      expect.stringMatching(/^unseen: The data-build/),
    ]);
    const { out } = await project.run('diff', '--report-format=markdown', '--cached=all');
    for (const report of [out, project.read('sitediff/report.md')])
      expect(report).toMatch(/7 changes to review[\s\S]*page is gone[\s\S]*daily[\s\S]*data-build/);
    expect(project.read('sitediff/report.md')).toContain('`Open [-weekly-]{+daily+}`');
    expect(after.count('/typo')).toBe(1);
  });
});

test('for any two sites, every change is in exactly one group, which has a title', { tags: 'slow' }, () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(tree, tree), { minLength: 1, maxLength: 3 }), (pairs) =>
      groupsOf(pairs.length, (n, isNew) => toHtml(pairs[n][+isNew])).every(
        ({ title }) => title && !title.includes('undefined'),
      ),
    ),
    { numRuns: 150 },
  );
});

describe('accept', () => {
  const edition = (version, pages = 5) =>
    numbered(12, (n) =>
      page(
        `<h1>Page ${n}</h1>${Array.from({ length: 400 }, (_, k) => `<p>Line ${n}/${k} of ${n < pages ? version : 'v1.0'}</p>`).join('')}<footer>${n < 2 && version === 'v2.0' ? 'New' : 'Old'}</footer>`,
      ),
    );

  async function released() {
    const sites = await twoSites(edition('v1.0'), edition('v2.0'));
    const [footer, bulk] = (await sites.project.diff()).groups;
    return { ...sites, footer, bulk, file: () => sites.project.read('sitediff/accepted.yaml') };
  }

  test('a group of 2,000 is one entry, which passes the members that were seen and no others', {
    tags: 'process',
  }, async () => {
    const { project, after, bulk, file } = await released();
    expect((await project.run('accept', bulk.id, '--reason', 'Release')).out).toMatch(
      /Accepted 2,000 changes[\s\S]*leaves 2 pages/,
    );
    expect(load(file()).accepted).toMatchObject([
      { id: bulk.id, group: '"1.0" becomes "2.0"', changes: 2000, reason: 'Release' },
    ]);
    expect(file().split('\n').length).toBeLessThan(30);
    expect([(await project.diff()).paths_diffs, project.said]).toEqual([2, expect.not.stringContaining('stale')]);
    Object.assign(after.pages, edition('v2.0', 6));
    expect((await project.diff()).results).toMatchObject({ '/p4': 'accepted', '/p5': 'changed' });
    await expect(project.call('accept', { ids: ['0'.repeat(12)] })).rejects.toThrow('No change or group');
  });

  test('a member passes only in its place, and can be taken out alone, as can the group', {
    tags: 'slow',
  }, async () => {
    const { project, before, after, bulk } = await released();
    await project.call('accept', { all: true });
    before.pages['/p9'] = before.pages['/p4'];
    after.pages['/p9'] = after.pages['/p4'];
    expect((await project.diff({ cached: 'none' })).paths_diffs).toBe(1);
    expect(await project.call('accept', { ids: [bulk.changes[900]], undo: true })).toMatchObject({
      changes: 1,
      pagesLeft: 2,
    });
    expect(await project.call('accept', { ids: [bulk.id], undo: true })).toMatchObject({ changes: 1999, pagesLeft: 6 });
  });

  test('--paths takes the changes of those pages, on those pages', { tags: 'slow' }, async () => {
    const { project, footer, file } = await released();
    expect((await project.run('accept', '--paths', '/p0', 'p3')).out).toContain('leaves 3 pages');
    expect((await project.call('accept', { ids: [footer.id], paths: ['/p1'] })).pagesLeft).toBe(3);
    expect((await project.run('accept', '--all')).out).toContain('leaves 0 pages');
    expect([load(file()).accepted.length, (await project.diff()).passed]).toEqual([2, true]);
    expect(load(file()).accepted.find(({ members }) => members).changes).toBe(2000);
    await expect(project.call('accept', { paths: ['/none'] })).rejects.toThrow('did not compare /none');
    await expect(project.call('accept', { ids: [footer.id], paths: ['/p4'] })).rejects.toThrow('on none of these');
    await expect(project.call('accept', {})).rejects.toThrow('--paths or --all');
  });

  test('an entry of a group is stale when none of its changes is left, and a damaged one is named', {
    tags: 'slow',
  }, async () => {
    const { project, after, bulk, file } = await released();
    await project.call('accept', { ids: [bulk.id] });
    Object.assign(after.pages, edition('v1.0'));
    await project.diff();
    expect(project.said).toMatch(new RegExp(`1 stale entry.*--undo ${bulk.id}`));
    project.write('sitediff/accepted.yaml', file().replace(/members: .*/, 'members: 3c6cc78fa1a2:'.padEnd(24, 'x')));
    await expect(project.diff()).rejects.toThrow('members: is damaged');
  });
});

describe('the server', () => {
  async function served(host) {
    const { project } = await twoSites({ '/': text('old') }, { '/': text('new') });
    const [{ id }] = (await project.diff()).groups;
    const server = await project.call('serve', { port: 0, host });
    const { origin } = new URL(server.url);
    const body = JSON.stringify({ id, startedAt: loadRun(project.directory).startedAt });
    const post = async (headers, sent = body) =>
      (await fetch(`${origin}/api/decisions`, { method: 'POST', headers, body: sent })).status;
    return { project, server, origin, post };
  }

  test('takes a decision only from its own origin', async () => {
    const { project, server, origin, post } = await served('127.0.0.1');
    for (const headers of [
      {},
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { origin, 'sec-fetch-site': 'cross-site' },
    ])
      expect(await post(headers)).toBe(403);
    expect([await post({ origin }, '{'), project.has('sitediff/accepted.yaml')]).toEqual([400, false]);
    expect([await post({ origin }), (await project.diff()).passed, await post({ origin })]).toEqual([200, true, 409]);
    await server.close();
  });

  test('says that changes are open again once accepted.yaml is deleted', async () => {
    const { project, server, origin } = await served('127.0.0.1');
    await project.call('accept', { all: true });
    await project.diff();
    fs.rmSync(project.at('sitediff/accepted.yaml'));
    expect(await (await fetch(`${origin}/api/state`)).json()).toMatchObject({ passed: false, groupsLeft: 1 });
    await server.close();
  });

  test('is read-only off loopback', async () => {
    const { server, origin, post } = await served('0.0.0.0');
    expect(await post({ origin })).toBe(403);
    expect(await (await fetch(server.url)).text()).not.toMatch(/<html[^>]*data-decides/);
    await server.close();
  });
});
