import { describe, expect, test } from 'vitest';
import { matchFileNames } from '../../src/learn/writing/build-file-name-regex.js';
import { css, edits, js, json, sheet, sitesWithAssets } from '../support/assets.js';
import { hex, randomInt, uuid } from '../support/chance.js';
import { testEach, timeOfFetch } from '../support/learning.js';
import { page } from '../support/site.js';

test.for([
  [['/load.php?modules=site&only=styles'], '/load.php?modules=site&only=styles', '/load.php?modules=site&only=scripts'],
  [
    ['/load.php?m=a&version=1eu3f', '/load.php?m=a&version=fz7k2'],
    '/load.php?m=a&version=x',
    '/load.php?m=b&version=x',
  ],
  [['/s.json?_=1766300000123', '/s.json?_=1766300000456'], '/s.json?_=1866300000000', '/s.json?_=1866300000000&all'],
  [['/app.3f2a91bc77.js', '/app.9c1d07e4ab.js'], '/app.0123456789.js', '/app.vendorbits.js'],
  [['/c/3f2a91bc77.js', '/c/9c1d07e4ab.js'], '/c/9c1d07e4ab.js', '/c/0123456789.js'],
  [['/item?id=3f2a91bc77', '/item?id=9c1d07e4ab'], '/item?id=9c1d07e4ab', '/item?id=0123456789'],
  [['/list?page=1', '/list?page=2'], '/list?page=2', '/list?page=3'],
  [['/me?token=3f2a91bc779c1d07e4ab'], '/me?token=another', '/me?token=another&all'],
])('the pattern for %j matches %s and not %s', ([names, same, other]) => {
  const pattern = new RegExp(`^${matchFileNames(names)}$`);
  expect([...names, same, other].filter((name) => !pattern.test(name))).toEqual([other]);
});

const SCRIPT = '<h1>Shop</h1><script src="/env.js"></script>';
const MANIFEST = '<link rel="manifest" href="/state.json">';

/** Two sites whose file is `render({ price, isAfter, fetch })`. `raise` changes the after side's price. */
async function sitesWithFile(name, html, render, config) {
  let afterPrice = 50;
  const site = (isAfter) => {
    let fetch = 0;
    const file = () => render({ price: isAfter ? afterPrice : 50, isAfter, fetch: fetch++ });
    return { '/a': html, '/b': html, [name]: file };
  };
  const sites = await sitesWithAssets(site(false), site(true), config);
  return { ...sites, raise: () => (afterPrice = 500) };
}

describe('learn masks the noise in a file, and a price beside it still counts', { tags: 'slow' }, () => {
  const inJson = (make) => [
    '/state.json',
    page('<h1>Shop</h1>', MANIFEST),
    (state) => json(JSON.stringify(make(state))),
  ];
  const cases = {
    'a server time': inJson(({ price, fetch }) => ({ now: timeOfFetch(fetch), price })),
    'a request id': inJson(({ price }) => ({ price, requestId: uuid() })),
    'a counter': inJson(({ price }) => ({ hits: randomInt(9000), price })),
    'a key that the price has too': inJson(({ price }) => ({
      items: [{ cart: { value: price } }],
      load: { value: randomInt(9000) },
    })),
    'a counter in a list': inJson(({ price }) => ({ row: [100 + randomInt(900), 700, price] })),
    'a nonce in a script': ['/env.js', page(SCRIPT), ({ price }) => js(`var env={nonce:"${hex()}",price:${price}};`)],
  };
  testEach(cases, async ([name, html, render]) => {
    const { project, raise } = await sitesWithFile(name, html, render);
    const { rules, unstable, filesSampled } = await project.call('learn');
    expect([rules.map(({ path }) => path), unstable, filesSampled]).toEqual([[`^${name.replace('.', '\\.')}$`], [], 1]);
    expect(project.read('sitediff/learned.yaml')).not.toMatch(/[\da-f]{8}/);
    expect((await project.diff({ cached: 'none' })).passed).toBe(true);
    raise();
    const found = edits(await project.diff({ cached: 'none' }));
    expect(found.map(([, , after]) => after)).toEqual([name.endsWith('json') ? '500' : expect.stringContaining('500')]);
  });
});

describe('learn writes no rule for', { tags: 'slow' }, () => {
  const learnFromJson = async (make) => {
    const { project } = await sitesWithFile('/state.json', page('', MANIFEST), (state) =>
      json(JSON.stringify(make(state))),
    );
    return project.call('learn');
  };

  test('a price that varies on one side', async () => {
    const { rules, findings } = await learnFromJson(({ isAfter, fetch }) => ({
      price: isAfter ? 50 + (fetch % 2) : 50,
    }));
    expect([rules, findings]).toMatchObject([
      [],
      [{ reason: 'one-side', side: 'after', where: "the value after 'price'", paths: ['/state.json'] }],
    ]);
  });

  test('prices in random order', async () => {
    const { rules, unstable } = await learnFromJson(({ fetch }) =>
      (fetch % 2 ? [50, 70] : [70, 50]).map((price) => ({ price })),
    );
    expect([rules, unstable]).toMatchObject([[], [{ path: '/state.json', isFile: true }]]);
  });

  test('what makes no change', async () => {
    const { project } = await sitesWithFile('/env.js', page(SCRIPT), () => js(`/* ${hex()} */ start();`));
    expect(await project.call('learn')).toMatchObject({ rules: [], unstable: [], filesSampled: 1 });
  });

  test('files that do not count, and does not fetch them', async () => {
    const render = () => js(`start("${hex()}");`);
    const { project, after } = await sitesWithFile('/env.js', page(SCRIPT), render, { compare: 'markup' });
    expect((await project.call('learn')).rules).toEqual([]);
    expect(JSON.stringify(after.requests)).not.toContain('/env.js');
    expect((await project.call('learn', { compare: 'assets' })).rules).toHaveLength(1);
  });
});

test('learn and rule reach JSON that a script fetches with a cache buster', { tags: 'browser' }, async () => {
  const html = page(`<h1>Shop</h1><script>fetch('/api/' + 'state?_=' + Date.now()); fetch('/log' + 'out')</script>`);
  const render = ({ price }) => json(JSON.stringify({ request: uuid(), price }));
  const config = { compare: 'all', browser: { viewports: ['400x300'] } };
  const { project, after, raise } = await sitesWithFile('*', html, render, config);
  const [{ id }] = (await project.diff({ paths: ['/a'] })).changes;
  expect((await project.call('rule', { id })).yaml).toContain("path: '^/api/state\\?_=");
  expect((await project.call('learn', { paths: ['/a'] })).rules).toMatchObject([
    { path: expect.stringContaining('/api/state') },
  ]);
  raise();
  expect(edits(await project.diff({ paths: ['/a'], cached: 'none' }))).toEqual([['$.price', '50', '500']]);
  expect(JSON.stringify(after.requests)).not.toContain('/logout');
});

describe('rule', () => {
  const offer = async (before, after, pick = () => true) => {
    const { project } = await sitesWithAssets(before, after);
    const advice = await project.call('rule', { id: (await project.diff()).changes.find(pick).id });
    project.write('sitediff/rule.yaml', advice.yaml);
    project.configure({ ...JSON.parse(project.read('sitediff/sitediff.yaml')), includes: ['rule.yaml'] });
    return { ...advice, left: edits(await project.diff()) };
  };

  test('masks one of two values with the same key', async () => {
    const site = (n) => ({ '/': page('', MANIFEST), '/state.json': json(`{"run":{"id":${n}},"item":{"id":7}}`) });
    expect(await offer(site(1), site(2))).toMatchObject({
      yaml: expect.stringContaining('run'),
      unchangedPlaces: 0,
      left: [],
    });
  });

  test('masks one number of a list', async () => {
    const site = (n, price) => ({ '/': page('', MANIFEST), '/state.json': json(`{"row":[0.${n},${price},3]}`) });
    expect((await offer(site(25, 50), site(75, 500))).left).toEqual([['$.row[1]', '50', '500']]);
  });

  test('masks all of a short hash that keeps its first digit', async () => {
    const site = (hash) => ({ '/': page(SCRIPT), '/env.js': js(`register("base","${hash}")`) });
    expect((await offer(site('1euqk'), site('1fzgi'))).yaml).toContain('base",")');
  });

  test('masks a nonce, and leaves the price near it', async () => {
    const site = (nonce, price) => ({ '/': page(SCRIPT), '/env.js': js(`e={nonce:"${nonce}",a:1,price:${price}}`) });
    const { yaml, left } = await offer(site('3f2a91bc77', 50), site('9c1d07e4ab', 500));
    expect([yaml.includes('price'), left.map(([, , after]) => after)]).toEqual([
      false,
      [expect.stringContaining('500')],
    ]);
  });

  test('masks an edit in each bundle that has it, and in no other', async () => {
    const names = ['a', 'b', 'c'].map((name) => `/load.php?m=${name}`);
    const site = (n) => ({
      '/': page(names.map((name) => `<script src="${name}"></script>`).join('')),
      ...Object.fromEntries(names.map((name, index) => [name, js(`build=${index < 2 ? n : 0};`)])),
    });
    const { yaml, left } = await offer(site(1), site(2));
    expect([names.map((name) => yaml.includes(name.slice(-3))), left]).toEqual([[true, true, false], []]);
  });

  test('counts the unchanged places that a mask in the pages’ scripts covers', async () => {
    const site = (n) => ({ '/': page(`<script type="application/json">{"a":{"id":${n}},"b":{"id":7}}</script>`) });
    expect(await offer(site(1), site(2))).toMatchObject({ unchangedPlaces: 1 });
  });

  test('names what an exclusion takes with it, and keeps the other files of its path', async () => {
    const site = (more) => ({
      '/': page('', sheet('/load.php?m=skin') + sheet('/load.php?m=site')),
      '/load.php?m=skin': css(`@import "/print.css"; a{top:0} ${more}`),
      '/load.php?m=site': css('p{top:0}'),
      '/print.css': css('b{top:0}'),
    });
    const { yaml, summary, unchangedPlaces } = await offer(site(''), site('i{top:0}'));
    expect([yaml, unchangedPlaces]).toEqual(["settings:\n  asset_exclude:\n    - '^/load\\.php\\?m=skin$'\n", 1]);
    expect(summary).toContain('It also stops comparing 1 file that only the excluded file loads: /print.css.');
    expect(summary.join(' ')).not.toContain('no other');
  });
});
