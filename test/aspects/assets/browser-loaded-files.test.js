// @module-tag browser
// Under `all`, the files that only a browser can find are compared too.
import { describe, expect, test } from 'vitest';
import { css, js, json, sheet, sitesWithAssets } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { testPages } from '../../support/look.js';
import { page, startSite } from '../../support/site.js';

const ALL = { compare: 'all', browser: { viewports: '640x400' } };

/** The URL is put together, so that no scan of the text finds it. */
const computed = (url) => `${JSON.stringify([...url])}.join("")`;
const running = (code) => page(`<p>Shop</p><script>${code}</script>`);
const fetching = (url) => running(`fetch(${computed(url)})`);
const same = (name, html, expected) => [name, html, html, expected];
const versions = (files) =>
  [0, 1].map((side) => Object.fromEntries(Object.entries(files).map(([url, pair]) => [url, pair[side]])));

describe.skipIf(!hasBrowser)('a file that the browser loaded', () => {
  testPages(
    [
      same(
        'a script with a computed URL',
        running(
          `document.head.append(Object.assign(document.createElement("script"), { src: ${computed('/cart.js')} }))`,
        ),
        ['script /cart.js'],
      ),
      same('JSON that is not shown', fetching('/api/prices'), ['data /api/prices']),
      same('JSON that is only written otherwise', fetching('/same.json')),
      same('JSON that is lost', fetching('/lost.json'), ['asset /lost.json']),
      same('JSON with a fallback page in its place', fetching('/fallback.json'), ['asset /fallback.json']),
      same(
        'JSON whose request is aborted',
        running(
          `const stop = new AbortController(); fetch(${computed('/api/prices')}, { signal: stop.signal }).then(() => unreached(), () => {}); stop.abort()`,
        ),
        ['data /api/prices'],
      ),
      same('a worker', running(`new Worker(${computed('/worker.js')})`), ['script /worker.js']),
      same('a fragment of HTML', fetching('/fragment'), ['data /fragment']),
      same("a fragment whose noise a page's rule hides", fetching('/noisy-fragment')),
      same('JSON whose noise a rule for its path hides', fetching('/clock.json')),
      same('a price beside that noise', fetching('/clock-and-price.json'), ['data /clock-and-price.json']),
      same('an excluded file', fetching('/ads.json')),
      [
        'a file that only the after side loads, for a reason that a rule hides',
        ...[0, 1].map((flag) => running(`var flag = ${flag}; if (flag) fetch(${computed('/extra.json')})`)),
        ['asset /extra.json'],
      ],
    ],
    {
      config: {
        ...ALL,
        settings: { asset_exclude: '^/ads' },
        sanitization: [
          { path: '^/clock', pattern: '"now":\\d+', substitute: '"now":0' },
          { pattern: 'data-nonce="\\w+"' },
          { pattern: 'var flag = \\d' },
        ],
      },
      files: versions({
        '/cart.js': [js('window.rate = 19'), js('window.rate = 99')],
        '/api/prices': [json('{"rye":4}'), json('{"rye":5}')],
        '/same.json': [json('{"a":1,"b":2}'), json('{ "b": 2, "a": 1 }')],
        '/lost.json': [json('[]'), { status: 404 }],
        '/fallback.json': [json('[]'), page('<p>Home</p>')],
        '/worker.js': [js('postMessage(1)'), js('postMessage(2)')],
        '/fragment': ['<p>In stock</p>', '<p>Sold out</p>'].map((body) => ({ body })),
        '/noisy-fragment': ['a1', 'b2'].map((nonce) => ({ body: `<p data-nonce="${nonce}">In stock</p>` })),
        '/clock.json': [json('{"now":1}'), json('{"now":2}')],
        '/clock-and-price.json': [json('{"now":1,"oats":4}'), json('{"now":2,"oats":5}')],
        '/ads.json': [json('1'), json('2')],
        '/extra.json': [json('1'), json('1')],
      }),
      format: (changes) => changes.map(({ kind, file }) => `${kind} ${file}`),
    },
  );

  test("a page's edit and its prefetched data on another page are one group", async () => {
    const edition = (word) => ({
      '/': fetching('/soil.txt?_rsc=1'),
      '/soil': page(`<p>Water it ${word}.</p>`),
      '/soil.txt?_rsc=1': { type: 'application/octet-stream', body: `0:["p","Water it ${word}."]\n1:null\n` },
    });
    const { project } = await sitesWithAssets(edition('weekly'), edition('daily'), ALL);
    expect((await project.diff()).groups.map(({ paths }) => paths)).toEqual([['/', '/soil']]);
  });

  test("another host's stylesheet is compared with the baseline's, and is not said to be left out", async () => {
    const cdn = await startSite({ '/ui.css': css('a:hover{color:red}') });
    const pages = { '/': page('<a href="/">Shop</a>', sheet(`${cdn.url}/ui.css`)) };
    const { project } = await sitesWithAssets(pages, pages, ALL);
    expect((await project.diff()).passed).toBe(true);
    expect(project.said).not.toContain('Not compared: 1 file');
    cdn.pages['/ui.css'] = css('a:hover{color:blue}');
    const { groups, changes } = await project.diff();
    expect([groups.length, ...changes.map(({ kind, where }) => `${kind} ${where}`)]).toEqual([
      1,
      'look a:hover: color',
      'style a:hover: color',
    ]);
    expect((await project.diff({ otherHosts: false })).changes).toEqual([]);
  });
});
