// A content security policy decides what a visitor gets to see.
import { describe, expect, test } from 'vitest';
import { css, edits, png, sheet, sitesWithAssets } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { hex } from '../support/chance.js';
import { formatChanges, LOOK, testPages } from '../support/look.js';
import { oneSite, twoSites } from '../support/project.js';
import { page, redirect } from '../support/site.js';

const under = (policy, body) => ({ body, headers: policy ? { 'content-security-policy': policy } : {} });
const SCRIPTED = page('<p id="x">Loading</p><script>x.textContent = "Ready"</script>');

test('equal pages need no browser if their policies differ only by a nonce, their own host or reporting', {
  tags: 'process',
}, async () => {
  const site = (report) => ({
    '/': ({ headers }) =>
      under(`img-src http://${headers.host}; script-src 'nonce-${hex()}'; report-uri /${report}`, page('<p>a</p>')),
  });
  const { project } = await twoSites(site('a'), site('b'), LOOK);
  expect((await project.start(['diff'], { env: { CHROME_PATH: project.at('none') } }).done).code).toBe(0);
});

describe.skipIf(!hasBrowser)('a policy', { tags: 'browser' }, () => {
  describe('is a change of look where it blocks what is seen, and only there', () => {
    const nonced = (nonce, word) =>
      under(
        `script-src 'nonce-${nonce}+'`,
        page(`<p id="x"></p><script nonce="${nonce}&#x2B;">x.textContent = '${word}'</script>`),
      );
    const linking = under("style-src 'nonce-n'", page('<p>a</p>', '<link rel="stylesheet" nonce="n" href="/new.css">'));
    const framing = page('<iframe src="/frame"></iframe>');
    const scriptStyled = (word) =>
      under("style-src 'none'", page(`<p id="x">${word}</p><script>x.style.position = "fixed"</script>`));
    const gains = (policy, body) => [under('', body), under(policy, body)];
    const files = (colour, policy) => ({
      '/a.css': css('p{color:red}'),
      '/a.png': png('ff0000', 40, 40),
      '/new.css': redirect('/v2/a.css'),
      '/v2/a.css': css(`p{color:${colour}}`),
      '/frame': under(policy, SCRIPTED),
    });
    testPages(
      [
        ['a script', ...gains("script-src 'self'", SCRIPTED), ['p Ready → Loading']],
        [
          'a stylesheet',
          ...gains("img-src *, style-src 'none'", page('<p>a</p>', sheet('/a.css'))),
          ['A stylesheet no longer applies: /a.css'],
        ],
        ['an image', ...gains("default-src 'none'", page('<img src="/a.png">')), ['An image looks otherwise: /a.png']],
        ['nothing', ...gains("default-src 'self'; sandbox; upgrade-insecure-requests", page('<img src="/a.png">'))],
        ['an escaped nonce', nonced('one', 'old'), nonced('two', 'new'), ['p old → new']],
        ['a nonce and a redirect', linking, linking, ['p: color red → blue']],
        ['a frame', framing, framing, ['p Ready → Loading']],
        [
          'trusted types',
          ...gains("require-trusted-types-for 'script'", SCRIPTED.replace('textContent', 'innerHTML')),
          ['p Ready → Loading'],
        ],
        ['an edit under a strict one', scriptStyled('old'), scriptStyled('new'), ['p old → new']],
      ],
      {
        files: [files('red'), files('blue', "script-src 'none'")],
        format: (changes) => formatChanges(changes.filter(({ kind }) => kind === 'look')),
      },
    );
  });

  test('is stored with the baseline', async () => {
    const { site, project } = await oneSite({ '/': under("script-src 'none'", SCRIPTED) });
    project.configure({ ...LOOK, after: { url: site.url } });
    await project.call('crawl');
    site.pages['/'] = SCRIPTED;
    expect(edits(await project.diff())).toEqual([['p', 'Loading', 'Ready']]);
  });

  test('holds under --render', async () => {
    const { project } = await sitesWithAssets({ '/': SCRIPTED }, { '/': under("script-src 'self'", SCRIPTED) });
    expect(edits(await project.diff({ render: true }))).toEqual([
      ['inline script "x.textContent = …"', null, 'content security policy'],
      ['p#x', 'Ready', 'Loading'],
    ]);
  });
});
