// @module-tag browser
import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { js } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { formatChanges } from '../support/look.js';
import { twoSites } from '../support/project.js';
import { page } from '../support/site.js';

const CONFIG = { compare: 'look', browser: { viewports: ['640x400', '390x400'] } };
const isPhone = ({ headers }) => /Mobile/.test(headers['user-agent']);
const varying =
  (phone, desktop = () => ({ body: page('<p>Desk</p>') })) =>
  (request) => ({
    headers: { vary: 'Accept-Encoding, User-Agent' },
    ...(isPhone(request) ? phone : desktop)(),
  });

describe.skipIf(!hasBrowser)('Vary: User-Agent', () => {
  test("a phone viewport gets the phone's page, files and user agent", async () => {
    const edition = (price) => ({
      '/': varying(() => ({ body: page('<p></p><script src="/app.js"></script>') })),
      '/app.js': (request) =>
        js(
          isPhone(request)
            ? `if (/Mobile/.test(navigator.userAgent)) document.querySelector('p').append(${price})`
            : '',
        ),
    });
    const { project, after } = await twoSites(edition(10), edition(99), {
      ...CONFIG,
      settings: { curl_opts: { useragent: 'let-me-in' } },
    });
    expect(formatChanges((await project.diff({ paths: ['/'] })).changes)).toEqual(['p 10 → 99']);
    expect(after.requests.every(({ headers }) => headers['user-agent'].endsWith('let-me-in'))).toBe(true);
  });

  test('a page that is the same but for its nonce is not recorded twice', async () => {
    const fresh = () => ({
      body: page(`<input type="hidden" value="${randomUUID()}"><script src="/app.js"></script>`),
    });
    const pages = { '/': varying(fresh, fresh), '/app.js': js('') };
    const { project, after } = await twoSites(pages, pages, CONFIG);
    expect((await project.diff({ paths: ['/'] })).passed).toBe(true);
    expect(after.count('/app.js')).toBe(1);
  });

  test('a page that phones newly fail to get is a change, and one that they never got is named', async () => {
    const [working, failing] = [varying(() => ({ body: page('<p>Phone</p>') })), varying(() => ({ status: 403 }))];
    const desktopOnly = page('<p>Desk</p>');
    const { project } = await twoSites(
      { '/lost': working, '/never': failing, '/dropped': working },
      { '/lost': failing, '/never': failing, '/dropped': desktopOnly },
      CONFIG,
    );
    expect((await project.diff()).results).toEqual({
      '/lost': 'changed',
      '/never': 'unchanged',
      '/dropped': 'changed',
    });
    expect(project.said).toMatch(/User-Agent\) at \/never,/);
  });
});
