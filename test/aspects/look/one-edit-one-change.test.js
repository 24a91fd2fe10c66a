// With the markup and the look both compared, one edit is one change, with a picture.
import { describe, expect, test } from 'vitest';
import { loadRun } from '../../../src/review/results-file.js';
import { js, png } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { LOOK, testPages } from '../../support/look.js';
import { twoSites } from '../../support/project.js';
import { page } from '../../support/site.js';

const ALL = { ...LOOK, compare: 'all' };
const STYLE = '<style>.red{color:#c00}.box .red{color:#060}.big{font-size:30px;color:#00c}</style>';
const shop = (body) => page(`<h1>Shop</h1>${body}<p>Spades and seeds.</p>`, STYLE);
const red = (body) => body.replaceAll('plain', 'red');

describe.skipIf(!hasBrowser)('one edit', { tags: ['browser'] }, () => {
  const images = { '/red.png': png('ff0000'), '/blue.png': png('0000ff') };
  const twice = '<p class="plain">Rye</p><div class="box"><p class="plain">Spelt</p></div>';
  const copy = '<script>document.write("<p>" + document.querySelector("i").textContent + "</p>")</script>';
  testPages(
    [
      ['edited text', '<p>Open daily</p>', '<p>Open\n weekly</p>', ['text']],
      ['added blocks', '', '<h2>News</h2><div>Forks &amp; <b>hoes</b>, €4</div>', ['added']],
      ['a removed item', '<ul><li>Rye</li><li>Spelt</li></ul>', '<ul><li>Rye</li></ul>', ['removed']],
      ['an added image and field', '', '<div><img src="/red.png"><input value="Ann"></div>', ['added']],
      ['an edited image', '<img src="/own.png">', '<img src="/own.png">', ['image']],
      ['a swapped image', '<img src="/red.png">', '<img src="/blue.png">', ['attribute', 'image']],
      ['a class', '<p class="plain">Rye</p>', '<p class="big">Rye</p>', ['attribute']],
      ['a class that is taken off', '<p class="red">Rye</p>', '<p>Rye</p>', ['attribute']],
      ['an inline style', '<p>Rye</p>', '<p style="color:red;margin-left:9px">Rye</p>', ['attribute']],
      ['a class that draws nothing', '<p>Rye</p>', '<p class="plain">Rye</p>', ['attribute']],
      [
        'but not what a script takes away, though a removed paragraph has its words',
        '<p>Free shipping on all orders</p><hr><script src="/note.js"></script>',
        '<hr><script src="/note.js"></script>',
        ['look', 'removed', 'script'],
      ],
      ['but not a class with two effects', twice, red(twice), ['attribute', 'look']],
      [
        'but not what a script draws from hidden text',
        `<i hidden>Rye</i>${copy}`,
        `<i hidden>Spelt</i>${copy}`,
        ['look', 'text'],
      ],
    ].map(([name, before, after, expected]) => [name, shop(before), shop(after), expected]),
    {
      config: ALL,
      files: ['00ff00', '000000'].map((colour, isAfter) => ({
        ...images,
        '/own.png': png(colour),
        '/note.js': js(`document.write("${isAfter ? '' : '<p>Free shipping</p>'}")`),
      })),
      format: (changes) => changes.map(({ kind }) => kind).sort(),
    },
  );

  const PLAIN = '<p class="plain">Rye</p>';
  const reclassed = () => twoSites({ '/': shop(PLAIN) }, { '/': shop(red(PLAIN)) }, ALL);

  test('that is accepted everywhere passes only as it was drawn', async () => {
    const { project, before, after } = await reclassed();
    await project.run('accept', '--everywhere', (await project.diff()).changes[0].id);
    const boxed = `<div class="box">${PLAIN}</div>`;
    Object.assign(before.pages, { '/same': shop(PLAIN), '/boxed': shop(boxed) });
    Object.assign(after.pages, { '/same': shop(red(PLAIN)), '/boxed': shop(red(boxed)) });
    const { report } = await project.call('diff', { paths: ['/same', '/boxed'] });
    expect(Object.values(report.paths).map(({ result }) => result)).toEqual(['accepted', 'changed']);
  });

  test('ranks as visible, names the style and occurs once', async () => {
    const { project } = await reclassed();
    const { groups, changes } = await project.diff();
    expect(groups).toMatchObject([{ stake: 'read', title: expect.stringMatching(/"red" \(color .*#c/) }]);
    expect(changes).toMatchObject([{ occurrences: 1 }]);
    const picture = expect.stringMatching(/\.png$/);
    expect(loadRun(project.directory).changes[0].pictures).toMatchObject({ before: picture, after: picture });
    await project.call('accept', { all: true });
    expect((await project.diff()).passed).toBe(true);
    expect((await project.diff({ compare: 'markup' })).passed).toBe(true);
  });

  test('needs the entries of both its markup and its look, and neither is stale', async () => {
    const { project } = await reclassed();
    for (const compare of ['markup', 'look']) {
      project.write('sitediff/accepted.yaml', '');
      await project.diff({ compare });
      await project.call('accept', { all: true });
      expect((await project.diff()).passed).toBe(false);
    }
    await project.diff({ compare: 'markup' });
    await project.call('accept', { all: true });
    expect((await project.diff()).passed).toBe(true);
    expect(project.said).not.toMatch(/no longer/);
  });

  test('is not accepted by the entry of its drawn text, which is not stale', async () => {
    const { project } = await twoSites({ '/': shop('<p>Open daily</p>') }, { '/': shop('<p>Open weekly</p>') }, ALL);
    await project.diff({ compare: 'look' });
    await project.call('accept', { all: true });
    expect((await project.diff()).passed).toBe(false);
    expect(project.said).not.toMatch(/no longer/);
  });

  test('that is accepted on any page fails on a page that draws it otherwise', async () => {
    const bodies = { '/a': PLAIN, '/b': PLAIN, '/c': PLAIN };
    const site = (edit) => Object.fromEntries(Object.entries(bodies).map(([path, body]) => [path, shop(edit(body))]));
    const { project, before, after } = await twoSites(site(String), site(red), ALL);
    await project.diff();
    await project.call('accept', { all: true });
    const darkened = (body) => shop(body).replace('#c00', '#fff');
    before.pages['/d'] = darkened(PLAIN);
    after.pages['/d'] = darkened(red(PLAIN));
    before.pages['/e'] = shop(PLAIN);
    after.pages['/e'] = shop(red(PLAIN));
    expect((await project.diff({ paths: ['/d', '/e'] })).results).toEqual({ '/d': 'changed', '/e': 'accepted' });
  });
});
