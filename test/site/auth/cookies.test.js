import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Project } from '../../support/project.js';
import { startSite, text } from '../../support/site.js';

const ok = text('ok');
const bytesOf = (words) => Buffer.from(words).toString('latin1');
const line = (host, name, value) => `${host}\tFALSE\t/\tFALSE\t0\t${name}\t${value}\n`;
const setting = (cookies, location) => ({ status: 302, headers: { location, 'set-cookie': cookies } });

/** The Cookie header of each request, where `*.test` is the one server too. */
async function sent(pages, { file, host = '127.0.0.1', paths = ['/'], ...curl_opts }) {
  const site = await startSite({ '*': ok });
  Object.assign(site.pages, pages?.(site.port));
  const project = new Project();
  if (file !== undefined) {
    curl_opts.cookiefile = project.at('cookies');
    fs.writeFileSync(curl_opts.cookiefile, file, 'latin1');
  }
  curl_opts.resolve = `*:${site.port}:127.0.0.1`;
  project.configure({ after: { url: `http://${host}:${site.port}`, curl_opts }, settings: { concurrency: 1 } }, paths);
  await project.call('store');
  return site.requests.map(({ headers }) => headers.cookie);
}

describe('a cookie file', () => {
  test('keeps its bytes, as do the cookies that the site sets', async () => {
    const file = `${line('127.0.0.1', 'a', '\xe9')}${line('127.0.0.1', 'b', bytesOf('日'))}Set-Cookie: c=${bytesOf('à')}`;
    const cookies = await sent(() => ({ '/': setting(bytesOf('d=à'), '/next') }), { file });
    expect(cookies[1]).toBe(`a=\xe9; ${bytesOf('b=日; c=à; d=à')}`);
  });

  test('follows a custom Host', async () => {
    const file = `${line('site.test', 'a', 1)}${line('127.0.0.1', 'b', 1)}Set-Cookie: c=1\nSet-Cookie: d=1; Domain=site.test`;
    const pages = () => ({ '/': setting('e=1; Domain=site.test', '/next') });
    const cookies = await sent(pages, { file, headers: { Host: 'site.test:8080' } });
    expect(cookies[1].split('; ').sort()).toEqual(['a=1', 'c=1', 'd=1', 'e=1']);
  });

  test("that knows only the URL's host serves under a custom Host", async () => {
    expect(await sent(null, { file: line('127.0.0.1', 'a', 1), headers: { Host: 'site.test' } })).toEqual(['a=1']);
  });

  test("may be Playwright's storage state", async () => {
    const cookie = (name, more) => ({ name, value: 'é', domain: 'www.site.test', path: '/', expires: -1, ...more });
    const cookies = [
      cookie('own'),
      cookie('wide', { domain: '.site.test', expires: 4e9 + 0.5 }),
      cookie('parent', { domain: 'site.test' }),
      cookie('old', { expires: 1 }),
      cookie('deep', { path: '/admin' }),
      cookie('secure', { secure: true }),
    ];
    const file = bytesOf(`\ufeff${JSON.stringify({ cookies, origins: [] }, null, 2)}`);
    expect(await sent(null, { file, host: 'www.site.test' })).toEqual([bytesOf('own=é; wide=é')]);
  });

  test.for([
    ['{"cookies": [{"value": hush}]}', 'is not valid JSON'],
    ['{"cookies": [\n{"value": "hush" "', 'is not valid JSON at line 2'],
    ['{"sid": "hush"}', 'no "cookies" list'],
    ['{"cookies": [{"name": "sid", "value": "hush"}]}', 'no "domain" in cookie 1'],
  ])('%j is refused, and not quoted', async ([file, cause]) => {
    const { message } = await sent(null, { file }).catch((error) => error);
    expect(message).toMatch(new RegExp(`cookiefile.*cookies .*${cause}`));
    expect(message).not.toContain('hush');
  });
});

describe('a cookie that is set along a redirect', () => {
  const pages = () => ({ '/': setting('a=new', '/next') });

  test('replaces a configured one to the end of that chain', async () => {
    const cookies = await sent(pages, { cookie: 'a=old; b=1', paths: ['/', '/later'] });
    expect(cookies).toEqual(['a=old; b=1', 'a=new; b=1', 'a=old; b=1']);
  });

  test('outlives the chain in a jar', async () => {
    const cookies = await sent(pages, { cookie: 'a=old', file: '', paths: ['/', '/later'] });
    expect(cookies).toEqual(['a=old', 'a=new', 'a=new']);
  });

  test.for([undefined, ''])('goes only to hosts that may have it (file: %j)', async (file) => {
    const hops = (port) => ({
      '/': setting(['own=1', 'wide=1; Domain=site.test', 'all=1; Domain=test'], `http://sso.site.test:${port}/sso`),
      '/sso': setting('back=1; Domain=site.test', `http://other.test:${port}/other`),
      '/other': setting(['forged=1; Domain=site.test', 'other=1'], `http://www.site.test:${port}/end`),
    });
    const cookies = await sent(hops, { file, host: 'www.site.test', cookie: 'given=1' });
    expect(cookies).toEqual(['given=1', 'wide=1', undefined, 'own=1; wide=1; back=1; given=1']);
  });
});
