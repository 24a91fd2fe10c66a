import { beforeEach, describe, expect, test } from 'vitest';
import { byChance, hex, randomBytes, randomInt, resetChance, shuffled, uuid } from '../support/chance.js';
import { timeOfFetch } from '../support/learning.js';
import { twoSites } from '../support/project.js';
import { numbered, page, redirect, text } from '../support/site.js';
import { REAL_TIMINGS, useTimings } from '../support/timings.js';

/** Two sites whose noise is the same on every run. */
function noisySites(before, after) {
  const seeded = (pages) =>
    Object.fromEntries(
      Object.entries(pages).map(([path, one]) => [path, typeof one === 'function' ? byChance(one) : one]),
    );
  return twoSites(seeded(before), seeded(after));
}

beforeEach(resetChance);

const SAYINGS = [
  'Still waters run deep',
  'Many hands make light work',
  'Look before you leap',
  'Haste makes waste',
  'Fortune favours the bold',
  'No news is good news',
  'Practice makes perfect',
];

describe('learn', () => {
  /**
   * Each source of noise, with something steady beside it that starts as 10 and is then edited. After learning, `now`
   * is in another month.
   */
  const NOISE = {
    'a token in a field': ({ steady }) => `<input name="csrf" value="${hex()}"><input name="amount" value="${steady}">`,
    'a token in a URL': ({ steady }) =>
      `<a href="/buy/${steady}?token=${randomBytes(16).toString('base64url')}&amp;x=1">Buy</a>`,
    'a token in a file name': ({ steady }) => `<img src="/img/${steady}/photo-${hex()}-large.png">`,
    'tokens in a script': ({ steady }) =>
      `<script nonce="${randomBytes(16).toString('base64')}">var c = {"id":"${uuid()}","max":${steady}} && 1 < 2;</script>`,
    'generated ids': ({ steady }) =>
      `<div id="box-${hex(6)}"><div id="box-${hex(6)}" data-size="${steady}">x</div></div>`,
    'times in sentences': ({ steady, now }) =>
      `<p>Price ${steady}. Updated ${now.toISOString()}, checked on ${now.toUTCString()} by us.</p>`,
    'a local time alone': ({ steady, now }) =>
      `<span class="clock">${now.toLocaleString('en-US', { dateStyle: 'full', timeStyle: 'medium' })}</span><span class="opens">${steady}:30:00 AM</span>`,
    'a percent-encoded time': ({ steady, now }) =>
      `<a href="/log?since=${encodeURIComponent(now.toUTCString())}&amp;page=${steady}">Log</a>`,
    'a duration in a comment': ({ steady }) => `<p>a</p><!-- build ${steady}; took ${randomInt(9e6) / 1e5}ms -->`,
    'a counter in a table': ({ steady }) => `<table><tr><td>${steady}</td><td>${randomInt(1e6)}</td></tr></table>`,
    'one of a few hosts': ({ steady }) =>
      `<img class="avatar" src="http://${randomInt(3)}.avatars.example/a?s=${steady}">`,
    'a timestamp among arguments': ({ steady, now }) => `<script>track(${+now},${steady},"a");</script>`,
    'a token at the end of a path': ({ steady }) =>
      `<a href="/get/${hex(6)}Zq${hex(3)}X${steady > 10 ? '/delete' : ''}">x</a>`,
    'a token straight after a word': ({ steady }) => `<img src="/i/${steady > 10 ? 'owl' : 'fox'}${hex()}.jpg">`,
    'times in other languages': ({ steady, now }) =>
      ['de', 'fr', 'es', 'pt', 'da', 'ru']
        .map(
          (locale) =>
            `<p class="${locale}">${steady}: ${now.toLocaleString(locale, { dateStyle: locale === 'ru' ? 'long' : 'full', timeStyle: 'medium' })}</p>`,
        )
        .join(''),
    'a time in a file name': ({ steady, now }) =>
      `<a href="/${steady}/export-${now.toISOString().slice(0, 19).replace(/[T:]/g, '-')}.csv">x</a>`,
    'a counter where another page has a price': ({ steady, url }) =>
      url === '/p12' || url === '/p13' ? `<p><b>${steady}</b> EUR</p>` : `<p><b>${randomInt(1e6)}</b> views</p>`,
    'hundreds of tokens': ({ steady }) =>
      Array.from({ length: 320 }, (_, n) => `<a href="/add?i=${n + steady}&amp;t=${hex()}">x</a>`).join(''),
    'a striped list of prices in random order': ({ steady }) =>
      `<ul class="shop">${shuffled(SAYINGS.map((name, n) => `${name} <b>${n ? n : steady} EUR</b>`))
        .map((item, n) => `<li class="${n % 2 ? 'odd' : 'even'}">${item}</li>`)
        .join('')}</ul>`,
    'a notice that comes and goes': ({ steady }) =>
      `${randomInt(2) ? '<p class="note">Try our app</p>' : ''}<h2>Text</h2>${steady > 10 ? '<p class="note">Closed</p>' : ''}`,
    'a list in random order': ({ steady }) =>
      `<ul class="tags">${shuffled([...SAYINGS, steady].map((item) => `<li data-k="${hex()}">${item}</li>`)).join('')}</ul>`,
    'a random saying': ({ steady }) => `<aside id="tip"><h3>Tip ${steady}</h3><p>${shuffled(SAYINGS)[0]}</p></aside>`,
    'random links, and how many': ({ steady }) =>
      `<p>Price ${steady}</p><ul class="related">${shuffled(SAYINGS)
        .slice(3 + randomInt(3))
        .map((item) => `<li><a href="/${item.split(' ')[1]}">${item}</a></li>`)
        .join('')}</ul>`,
    'a block that comes and goes': ({ steady }) =>
      `<p>Price ${steady}</p>${randomInt(2) ? '<div class="promo">Offer</div>' : ''}<p>End</p>`,
  };

  test.for(Object.keys(NOISE))('silences %s for good, and nothing beside it', { tags: 'slow' }, async (name) => {
    const world = { offset: 0 };
    const pageWith = (steady) => {
      let fetch = 0;
      return ({ url }) => {
        const now = new Date(timeOfFetch(fetch++).getTime() + world.offset);
        return page(`<h1>Page ${url}</h1>${NOISE[name]({ steady, url, now })}`);
      };
    };
    const { project, after } = await noisySites(
      numbered(14, () => pageWith(10)),
      numbered(14, () => pageWith(10)),
    );
    const { rules, unstable } = await project.call('learn', { paths: Object.keys(numbered(10, String)) });
    expect(unstable).toEqual([]);
    expect(rules.every(({ title, path }) => title && !path)).toBe(true);

    world.offset += 200.6 * 86_400_000;
    after.pages['/p12'] = byChance(pageWith(11));
    await project.diff();
    expect(project.lines('sitediff/failures.txt'), project.read('sitediff/learned.yaml')).toEqual(['/p12']);
    expect(project.said).toMatch(/Applied \d+ rules? from .*learned\.yaml/);
  });

  test('never learns a steady difference, and touches no other file', { tags: 'slow' }, async () => {
    const version = (build) => () => page(`<input name="a" value="${build}"><p>Token ${hex()}</p>`);
    const { project } = await noisySites(
      numbered(3, () => version(hex())),
      numbered(3, () => version(hex())),
    );
    await project.diff();
    expect(project.said).toContain('sitediff learn');
    const files = project.files('sitediff');
    await project.call('learn');
    expect(project.files('sitediff')).toEqual({ ...files, 'sitediff/learned.yaml': expect.stringContaining('title:') });
    expect((await project.diff()).changes.map(({ where }) => where)).toEqual(Array(3).fill('input[name="a"][value]'));
  });

  test.for([
    [
      'a block that has broken on one side',
      () => `<div class="tip">${shuffled(SAYINGS)[0]}</div>`,
      () => '<div class="tip">Fatal error</div>',
    ],
    [
      'a token that has broken on one side',
      () => `<input name="t" value="${hex()}">`,
      () => '<input name="t" value="undefined_token">',
    ],
    [
      'two layouts that take turns',
      ...[15, 99].map(
        (price) => () =>
          randomInt(2)
            ? `<section class="a"><p>Price ${price}</p></section>`
            : `<div class="b"><p>Price ${price}</p></div>`,
      ),
    ],
    [
      'words in random order',
      ...['teal', 'gold'].map(
        (last) => () => `<p class="tags">${shuffled(['red', 'green', 'blue', 'pink', last]).join(', ')}</p>`,
      ),
    ],
  ])('does not hide %s', async ([, before, after]) => {
    const { project } = await noisySites(
      { '/': () => page(`<h1>A</h1>${before()}`) },
      { '/': () => page(`<h1>A</h1>${after()}`) },
    );
    await project.call('learn');
    expect((await project.diff()).passed, project.read('sitediff/learned.yaml')).toBe(false);
  });

  test('masks a token that only one side renews', async () => {
    const form = (token) => page(`<input name="csrf" value="${token}">`);
    const { project } = await noisySites({ '/': form(hex()) }, { '/': () => form(hex()) });
    await project.call('learn');
    expect((await project.diff()).passed).toBe(true);
  });

  test('limits a rule to the path where the same place is steady elsewhere', async () => {
    const pages = () => ({
      ...numbered(4, (n) => text(`Stock: ${n}`)),
      '/live': () => text(`Stock: ${randomInt(1e6)}`),
    });
    const { project, after } = await noisySites(pages(), pages());
    expect((await project.call('learn')).rules).toMatchObject([{ path: '^/live$' }]);
    after.pages['/p1'] = text('Stock: 0');
    await project.diff();
    expect(project.lines('sitediff/failures.txt')).toEqual(['/p1']);
  });

  test('finds noise beyond its sample, such as a random redirect or a JSON field', async () => {
    let turn = 0;
    const pages = {
      ...numbered(5, (n) => `<title>Story ${n}</title><p>Story ${n}</p>`),
      '/random': () => redirect(`/p${Math.floor(turn++ / 2) % 5}`),
      '/api': () => ({ type: 'application/json', body: `{"total":7,"request":"${hex()}"}` }),
    };
    const { project } = await noisySites(pages, pages);
    const { rules } = await project.call('learn', { pages: 2 });
    expect(rules.map(({ path }) => path).sort()).toEqual(['^/api$', '^/random$']);
    expect((await project.diff()).passed).toBe(true);
  });

  test('reports what it cannot steady, and suggests a preset', async () => {
    const wild = () => page(`<p data-${hex(4)}="1">a</p>`, '<meta name="generator" content="MediaWiki 1.39">');
    const { project } = await noisySites({ '/': wild }, { '/': wild });
    expect(await project.run('learn')).toMatchObject({
      code: 0,
      err: expect.stringContaining('Still unstable: /'),
      out: expect.stringContaining('preset: mediawiki'),
    });
  });

  test('adds to the rules that are there, unless told to start anew', async () => {
    const noisy = () => text(`Token ${hex()}`);
    const { project } = await noisySites({ '/': noisy }, { '/': noisy });
    project.write('sitediff/learned.yaml', 'sanitization:\n- {title: Mine, pattern: !ruby/regexp /mine/i}\n');
    await project.call('learn');
    const learned = project.read('sitediff/learned.yaml');
    expect(learned).toMatch(/Mine[\s\S]*Token/);
    expect((await project.call('learn')).rules).toEqual([]);
    expect(project.read('sitediff/learned.yaml')).toBe(learned);
    await project.call('learn', { fresh: true });
    expect(project.read('sitediff/learned.yaml')).not.toContain('Mine');
  });
});

test('the fetches of a page span a second of the real clock', { tags: 'slow' }, async () => {
  useTimings(REAL_TIMINGS);
  const pages = numbered(3, () => () => text(`Made ${new Date().toUTCString()}`));
  const { project, after } = await twoSites(pages, pages);
  expect((await project.call('learn')).rules).toHaveLength(1);
  const [first, , , fourth] = after.requests.filter(({ path }) => path === '/p0');
  expect(fourth.at - first.at).toBeGreaterThan(1000);
});
