// Which names a build made up, and where they may be spelled anew.
import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findHashPair } from '../../../src/noise/detect-build-hashes-in-names.js';
import { css, diffWithAssets, edits, js, json, png } from '../../support/assets.js';
import { Project } from '../../support/project.js';
import { page } from '../../support/site.js';

describe('generated names', () => {
  test.each([
    ['3f2a91bc', '9c1d07e4'],
    ['index-B_x-3kQz', 'index-DkQwErTy'],
    ['Ccccyodd', 'B0ydRobz'],
    ['svelte-2gevwt', 'svelte-1uha8ag'],
    ['Card_title__OKPQP', 'Card_title__1nNNw'],
    ['data-v-5d98c3a5', 'data-v-0f60ec36'],
    ['main-VYNGWTUN', 'main-KPDSCJHW'],
    ['8ccb4cef45', '6293110871'],
    ['348d86d4-076b-462d-b3b1-9fc336c27994', '12af11f7-7966-4a02-ba9e-8c512336b100'],
    ['1734567890', '1734599999'],
  ])('%s and %s are', (old, now) => expect(findHashPair(old, now)).toBeDefined());

  test.each([
    ['logo-summer', 'logo-winter'],
    ['hero2023', 'hero2024'],
    ['btnPrimary', 'btnWarning'],
    ['IMG_1234', 'IMG_5678'],
    ['col-md-6', 'col-lg-4'],
    ['photo-300x200', 'photo-640x480'],
    ['report-20240101', 'report-20251231'],
    ['ahead', 'avoid'],
    ['padEnd', 'uniqBy'],
    ['hero-1920w', 'hero-2560w'],
    ['facade', 'decade'],
    ['html5shiv', 'modernizr'],
    ['jquery3', 'zepto12'],
  ])('%s and %s are chosen', (old, now) => expect(findHashPair(old, now)).toBeUndefined());
});

describe('how often the guess errs', () => {
  const PAIRS = 2000;
  const percentOf = (arbitrary, errs) =>
    (100 * fc.sample(fc.noBias(arbitrary), { seed: 1, numRuns: PAIRS }).filter(errs).length) / PAIRS;

  const LOWER = 'abcdefghijklmnopqrstuvwxyz';
  const BASE36 = `0123456789${LOWER}`;
  const HEX = BASE36.slice(0, 16);
  const BASE32 = `${LOWER.toUpperCase()}234567`;
  const BASE64 = `${BASE36}${LOWER.toUpperCase()}-_`;
  const hash = (signs, length) => fc.string({ unit: fc.constantFrom(...signs), minLength: length, maxLength: length });
  const joined = (...parts) => fc.tuple(...parts).map((own) => own.join(''));

  test.each([
    ['hex, 6', 1, hash(HEX, 6)],
    ['hex, 8', 0.2, hash(HEX, 8)],
    ['hex, 20', 0, hash(HEX, 20)],
    ['base64url, 5', 3, hash(BASE64, 5)],
    ['base64url, 8', 1, hash(BASE64, 8)],
    ['base64url, 21', 0.1, hash(BASE64, 21)],
    ['a separator first', 1.5, joined(hash('-_', 1), hash(BASE64, 7))],
    ['a separator last', 1.5, joined(hash(BASE64, 7), hash('-_', 1))],
    ['base 36, 5', 3, hash(BASE36, 5)],
    ['base 36, 8', 1, hash(BASE36, 8)],
    ['base 32, 8', 0.2, hash(BASE32, 8)],
  ])('%s: at most %d in 100 pairs are missed', (_, most, one) => {
    expect(percentOf(fc.tuple(one, one), ([a, b]) => !findHashPair(`index-${a}`, `index-${b}`))).toBeLessThanOrEqual(
      most,
    );
  });

  test('at most 1 in 200 pairs of equally long names from code is taken for hashes', () => {
    const source = ['acorn/dist/acorn.d.ts', 'postcss/lib/container.js', '@types/node/fs.d.ts']
      .map((file) => fs.readFileSync(new URL(`../../../node_modules/${file}`, import.meta.url), 'utf8'))
      .join(' ');
    const names = [...new Set(source.match(/\b[a-z][\w-]{4,15}\b/gi))];
    const pairs = fc.tuple(fc.constantFrom(...names), fc.nat()).map(([name, pick]) => {
      const others = names.filter(({ length }) => length === name.length);
      return [name, others[pick % others.length]];
    });
    expect(percentOf(pairs, ([a, b]) => findHashPair(a, b))).toBeLessThanOrEqual(0.5);
  });
});

describe('where a name is not renamed', () => {
  const site = (markup, id) => ({
    '/': page(`<img src="/${id}.png">${markup.replaceAll('ID', id)}`),
    [`/${id}.png`]: png('ff0000'),
  });
  const changesOf = async (markup) => edits(await diffWithAssets(site(markup, 'Bx3k9Qz7'), site(markup, 'C7dKw0p2')));

  test.each([
    ['<a href="/product/ID">a</a>', ['a[href]', '/product/Bx3k9Qz7', '/product/C7dKw0p2']],
    ['<iframe src="/embed/ID"></iframe>', ['iframe[src]', '/embed/Bx3k9Qz7', '/embed/C7dKw0p2']],
    ['<input type=hidden value=ID>', ['input[value]', 'Bx3k9Qz7', 'C7dKw0p2']],
    ['<b title="Code ID">a</b>', ['b[title]', 'Code Bx3k9Qz7', 'Code C7dKw0p2']],
  ])('%s counts', async (markup, change) => expect(await changesOf(markup)).toEqual([change]));

  test('a link to the file itself does not', async () => {
    expect(await changesOf('<a href="/ID.png">a</a>')).toEqual([]);
  });
});

test('in folders, a lone chunk is found by the rest of its name', async () => {
  const project = new Project();
  const write = (folder, hash, colour) => {
    project.write(`${folder}/index.html`, page('<script src="/main.js"></script>'));
    project.write(`${folder}/main.js`, `sheetOf = (id) => id + ".${hash}.css"`);
    project.write(`${folder}/7.${hash}.css`, `a{color:${colour}}`);
  };
  write('a', '3f2a91bc', 'red');
  write('b', '9c1d07e4', 'blue');
  const report = await project.diff({ before: project.at('a'), after: project.at('b'), compare: 'assets' });
  expect(edits(report)).toEqual([['a: color', 'red', 'blue']]);
});

test('chunks that are named by a hash alone are paired by their text', async () => {
  const site = (chunks) => ({
    '/': page('<script type="module" src="/main.js"></script>'),
    '/main.js': js(
      Object.keys(chunks)
        .map((hash) => `import"./${hash}.js";`)
        .join(''),
    ),
    ...Object.fromEntries(Object.entries(chunks).map(([hash, code]) => [`/${hash}.js`, js(code)])),
  });
  const before = site({ Bx3k9Qz7: 'basket.count(1)', Qprm4444: 'search.limit(2)' });
  const after = site({ D9wXq2Lk: 'search.limit(4)', C7dKw0p2: 'basket.count(3)' });
  expect(edits(await diffWithAssets(before, after))).toEqual(
    expect.arrayContaining([
      ['/C7dKw0p2.js', 'basket.count(1);', 'basket.count(3);'],
      ['/D9wXq2Lk.js', 'search.limit(2);', 'search.limit(4);'],
    ]),
  );
});

test('a file is followed from a script even if its hash reads like a word', async () => {
  const site = (hash, colour) => ({
    '/': page('<script src="/main.js"></script>'),
    '/main.js': js(`preload("./pages.${hash}.css")`),
    [`/pages.${hash}.css`]: css(`a{color:${colour}}`),
  });
  expect(edits(await diffWithAssets(site('Qprm4444', 'red'), site('9ep9mtAc', 'blue')))).toEqual([
    ['a: color', 'red', 'blue'],
  ]);
});

test('the times of two builds are one group, and the preset nuxt takes no other time', async () => {
  const site = (built, published) => {
    const payload = (step) => `[{"data":1,"prerenderedAt":2},${published},${built + step}]`;
    return {
      '/': page(
        `<script type="application/json" id="__NUXT_DATA__">${payload(1)}</script>`,
        '<link rel="preload" as="fetch" href="/_payload.json">',
      ),
      '/_payload.json': json(payload(2)),
    };
  };
  const [old, now] = [1797746932101, 1797746955555];
  const { groups, said } = await diffWithAssets(site(old, old), site(now, old));
  expect([groups.map(({ title }) => title), said.includes('--preset nuxt')]).toEqual([
    ['One time in place of another in 2 values'],
    true,
  ]);
  const settings = { preset: 'nuxt' };
  expect(edits(await diffWithAssets(site(old, old), site(now, old), { settings }))).toEqual([]);
  expect(edits(await diffWithAssets(site(old, old), site(now, now), { settings }))).toEqual([
    ['$[1]', `${old}`, `${now}`],
  ]);
});
