import { describe, expect, test } from 'vitest';
import { resultOf, twoSites } from '../support/project.js';
import { linking, page, text } from '../support/site.js';

describe('ignore_site_urls', () => {
  async function compared(render, config = { ignore_site_urls: true }) {
    const { project, before, after } = await twoSites({ '/': '' }, { '/': '' }, config);
    before.pages['/'] = render(before.url, 0);
    after.pages['/'] = render(after.url, 1);
    return (await project.diff()).results['/'];
  }

  test.for([
    ['absolute', (url) => text(`See ${url}. Or ${url}/a`)],
    ['protocol-relative', (url) => linking(`${url.slice(5)}/a`)],
    ['JSON-escaped', (url) => page(`<script>x = "${url.replaceAll('/', '\\/')}\\/a"</script>`)],
    ['percent-encoded', (url) => linking(`/share?u=${encodeURIComponent(`${url}/a`)}`)],
  ])('hides a site URL that is %s, but only when it is on', async ([, render]) => {
    expect(await compared(render)).toBe('unchanged');
    expect(await compared(render, {})).toBe('changed');
  });

  test.for([
    ['the rest of the URL', (url, side) => linking(`${url}/a?${side}`)],
    ['a longer port', (url) => linking(`${url}1/a`)],
    ['another scheme', (url, side) => linking(side ? url.replace('http', 'https') : url)],
  ])('does not hide %s', async ([, render]) => {
    expect(await compared(render)).toBe('changed');
  });

  test("comes after the user's rules", async () => {
    const sanitization = [{ pattern: 'http://127\\.0\\.0\\.1:\\d+/v\\d' }];
    expect(await compared((url, side) => linking(`${url}/v${side}`), { ignore_site_urls: true, sanitization })).toBe(
      'unchanged',
    );
  });
});

test.for([
  ['id 9f86d081884c7d65', 'id 60303ae22b998861', true],
  ['At 10:15:02', 'At 10:15:09', true],
  ['t=1767225600', 't=1767225777', true],
  ['Opens 9:30, costs 12', 'Opens 9:45, costs 13', false],
  ['PostgreSQL 15.18', 'JavaScript 15.20', false],
])('"%s" to "%s" suggests learn: %s', async ([before, after, isSuggested]) => {
  const { project } = await twoSites({ '/': text(before) }, { '/': text(after) });
  await project.diff();
  expect(project.said.includes('sitediff learn')).toBe(isSuggested);
});

describe('what the rules did', () => {
  const sanitization = [
    { title: 'Ids', pattern: 'id-\\d', substitute: 'ID' },
    { title: 'Stale', pattern: 'nothing' },
    { title: 'Elsewhere', pattern: 'a', path: '^/b' },
  ];

  test('explain shows it, from the stored pages', async () => {
    const { project, before, after } = await twoSites(
      { '/a': text('id-1 one') },
      { '/a': text('id-2 two') },
      { sanitization },
    );
    await project.diff();
    const { code, out } = await project.run('explain', 'a');
    expect([code, before.count('/a'), after.count('/a')]).toEqual([0, 1, 1]);
    for (const part of [
      '<p>id-1 one</p>',
      '"Ids": 1 match\n      id-2',
      '"Stale": no match',
      '"Elsewhere": not for this path',
      '+    <p>ID two</p>',
    ])
      expect(out).toContain(part);
  });

  test('-v lists the rules that never matched, counting pages that are equal', async () => {
    const { project } = await twoSites(
      { '/a': text('id-1') },
      { '/a': text('id-1') },
      { sanitization, settings: { preset: 'drupal' } },
    );
    await project.diff({ verbose: true });
    expect(project.said.match(/(?<=Never matched.*")\w+(?=")/g)).toEqual(['Stale', 'Elsewhere']);
  });

  test.for([
    [{ selector: 'main' }, /The selector "main" .* matched nothing on both sides of 2 pages.*: \/edited, \/same/],
    [
      {
        regions: [
          { name: 'all', selector: 'body' },
          { name: 'core', selector: 'main' },
        ],
      },
      /The region "core" .* matched nothing on both sides of 2 pages/,
    ],
  ])('%j is warned of where it matches nothing', async ([config, warning]) => {
    const pages = (words) => ({ '/main': page('<main>a</main>'), '/same': text('a'), '/edited': text(words) });
    const { project } = await twoSites(pages('a'), pages('b'), config);
    await project.diff();
    expect(project.said).toMatch(warning);
    expect(project.read('sitediff/report.html')).toContain('matched nothing');
  });

  test('a selector that matches on one side only is a change', async () => {
    expect(await resultOf(page('<main>a</main>'), text('a'), { selector: 'main' })).toBe('changed');
  });
});
