// A content security policy decides what a visitor gets to see.
import { describe, expect, test } from 'vitest';
import { css, edits, png, sheet, sitesWithAssets } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { hex } from '../support/chance.js';
import { changesBy, LOOK } from '../support/look.js';
import { oneSite, twoSites } from '../support/project.js';
import { page } from '../support/site.js';

const under = (policy, body) => ({ body, headers: policy ? { 'content-security-policy': policy } : {} });
const SCRIPTED = page('<p id="x">Loading</p><script>x.textContent = "Ready"</script>');

test('equal pages need no browser if their policies differ only by a nonce, their own host or reporting', async () => {
  const site = (report) => ({
    '/': ({ headers }) =>
      under(`img-src http://${headers.host}; script-src 'nonce-${hex()}'; report-uri /${report}`, page('<p>a</p>')),
  });
  const { project } = await twoSites(site('a'), site('b'), LOOK);
  expect((await project.start(['diff'], { env: { CHROME_PATH: project.at('none') } }).done).code).toBe(0);
});

describe.skipIf(!hasBrowser)('a policy', () => {
  test('is a change of look where it blocks what is seen, and only there', async () => {
    const nonced = (nonce) =>
      under(`style-src 'nonce-${nonce}'`, page('<p>a</p>', `<style nonce="${nonce}">p{color:red}</style>`));
    const scriptStyled = (word) =>
      under("style-src 'none'", page(`<p id="x">${word}</p><script>x.style.position = "fixed"</script>`));
    const gains = (policy, body) => [under('', body), under(policy, body)];
    const files = { '/a.css': css('p{color:red}'), '/a.png': png('ff0000', 40, 40) };
    const { found, expected } = await changesBy(
      [
        ['a script', ...gains("script-src 'self'", SCRIPTED), ['p Ready → Loading']],
        [
          'a stylesheet',
          ...gains("img-src *, style-src 'none'", page('<p>a</p>', sheet('/a.css'))),
          ['A stylesheet no longer applies: /a.css'],
        ],
        ['an image', ...gains("default-src 'none'", page('<img src="/a.png">')), ['An image looks otherwise: /a.png']],
        ['nothing', ...gains("default-src 'self'; sandbox; upgrade-insecure-requests", page('<img src="/a.png">'))],
        ['another nonce', nonced('one'), nonced('two')],
        ['an edit under a strict one', scriptStyled('old'), scriptStyled('new'), ['p old → new']],
      ],
      [files, files],
    );
    expect(found).toEqual(expected);
  });

  test('is stored with the baseline', async () => {
    const { site, project } = await oneSite({ '/': under("script-src 'none'", SCRIPTED) });
    await project.call('crawl', { compare: 'look' });
    site.pages['/'] = SCRIPTED;
    expect(edits(await project.diff({ compare: 'look' }))).toEqual([['p', 'Loading', 'Ready']]);
  });

  test('holds under --render', async () => {
    const { project } = await sitesWithAssets({ '/': SCRIPTED }, { '/': under("script-src 'self'", SCRIPTED) });
    expect(edits(await project.diff({ render: true }))).toEqual([['p#x', 'Ready', 'Loading']]);
  });
});
