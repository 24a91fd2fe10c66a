import zlib from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Project, resultOf, twoSites } from '../support/project.js';
import { numbered, page, redirect, startSite, text } from '../support/site.js';
import { REAL_TIMINGS, useTimings } from '../support/timings.js';

const ok = text('ok');

async function fetched(afterPage, config) {
  const { project, after } = await twoSites({ '/a': ok }, { '/a': afterPage }, config);
  return { ...(await project.diff()).paths['/a'], requests: after.requests };
}

const failingFirst = (times, reply) => {
  let calls = 0;
  return (...given) => (calls++ >= times ? ok : typeof reply === 'function' ? reply(...given) : reply);
};

describe('a bad network', () => {
  test.for([429, 502, 503, 504])('%i is tried again', async (status) => {
    expect((await fetched(failingFirst(2, { status }))).result).toBe('unchanged');
  });

  test('a reset is tried again', async () => {
    expect((await fetched(failingFirst(1, (request) => void request.socket.resetAndDestroy()))).result).toBe(
      'unchanged',
    );
  });

  test('retries are counted, and other failures get none', async () => {
    expect((await fetched({ status: 503 })).requests).toHaveLength(3);
    expect((await fetched({ status: 503 }, { settings: { retries: 0 } })).requests).toHaveLength(1);
    expect((await fetched({ status: 500 })).requests).toHaveLength(1);
  });

  test('the pause before a retry doubles', { tags: 'slow' }, async () => {
    useTimings(REAL_TIMINGS);
    const [first, second, third] = (await fetched({ status: 503 })).requests;
    expect(second.at - first.at).toBeGreaterThan(240);
    expect(third.at - second.at).toBeGreaterThan(490);
  });

  test('Retry-After is waited for', { tags: 'slow' }, async () => {
    const { requests } = await fetched(failingFirst(1, { status: 429, headers: { 'retry-after': '1' } }));
    expect(requests[1].at - requests[0].at).toBeGreaterThanOrEqual(1000);
  });

  test('Retry-After holds the next page when no retry is left', { tags: 'slow' }, async () => {
    const pages = { '/a': { status: 429, headers: { 'retry-after': '1' } }, '/b': ok };
    const { project, after } = await twoSites({ '/a': ok, '/b': ok }, pages, {
      settings: { retries: 0, concurrency: 1 },
    });
    await project.diff();
    expect(after.requests[1].at - after.requests[0].at).toBeGreaterThanOrEqual(1000);
  });

  test('a stalled server times out by default', { tags: 'slow' }, async () => {
    useTimings({ stallMs: 1000 });
    expect((await fetched(() => {})).message).toContain('timed out waiting for an answer');
  });

  test.for([[{ 'content-length': 9999 }], [{}]])('a body that is cut off is an error (%j)', async ([headers]) => {
    const cut = (request, response) => void response.writeHead(200, headers).write(ok, () => request.socket.destroy());
    expect((await fetched(cut, { settings: { retries: 0 } })).result).toBe('error');
  });

  test('a site that is down is not asked for every page', async () => {
    const { project, after } = await twoSites(
      numbered(200, () => ok),
      { '*': { status: 503 } },
      { settings: { retries: 0 } },
    );
    const { paths, paths_diffs } = await project.diff();
    expect(paths_diffs).toBe(200);
    expect(paths['/p199'].message).toContain('is down: HTTP 503');
    expect(after.requests.length).toBeLessThan(20);
  });

  test('a stretch of bad pages is no outage', async () => {
    const after = numbered(30, (n) => (n > 2 && n < 20 ? { status: 503 } : ok));
    const { project } = await twoSites(
      numbered(30, () => ok),
      after,
      { settings: { retries: 0 } },
    );
    expect((await project.diff()).paths_diffs).toBe(17);
  });
});

describe('redirects', () => {
  test('onto the other side are an error, in either direction', async () => {
    const { project, before, after } = await twoSites({ '/a': ok }, { '/b': ok });
    after.pages['/a'] = redirect(`${before.url}/a`);
    before.pages['/b'] = redirect(`${after.url}/b`);
    const { results, paths } = await project.diff();
    expect(results).toEqual({ '/a': 'error', '/b': 'error' });
    expect(paths['/a'].message).toContain('onto the other side');
  });

  test('are told apart when both sides are folders of one server', async () => {
    const { project, before: site } = await twoSites(
      { '/a': ok, '/new/a': redirect('/a'), '/b': ok, '/new/b': redirect('/new/c'), '/new/c': ok },
      {},
    );
    const { results, paths } = await project.diff({ after: `${site.url}/new`, paths: ['/a', '/b'] });
    expect(results).toEqual({ '/a': 'error', '/b': 'unchanged' });
    expect(paths['/b'].redirect).toBe('/c');
  });

  test('of every page to one login elsewhere compare nothing', async () => {
    const login = await startSite({ '*': text('Sign in') });
    const pages = numbered(2, (n) => redirect(`${login.url}/login?next=${n}`));
    await expect((await twoSites(pages, pages)).project.diff()).rejects.toThrow('Nothing was compared');
  });

  test('of the root to an ordinary page are followed and compared', async () => {
    const pages = { '/': redirect('/authors'), '*': ok };
    expect((await (await twoSites(pages, pages)).project.diff()).passed).toBe(true);
  });

  test('of the root to a login compare nothing, with no set-up too', async () => {
    const pages = { '/': redirect('/login'), '/login': text('Sign in') };
    const { before, after } = await twoSites(pages, pages);
    await expect(new Project().diff({ before: before.url, after: after.url })).rejects.toThrow('Nothing was compared');
  });

  test("of most pages to the site's own login are warned of", async () => {
    const pages = { ...numbered(3, () => redirect('/login')), '/login': text('Sign in') };
    const { project } = await twoSites(pages, pages);
    await project.diff();
    expect(project.said).toMatch(/3 pages redirected to .*\/login/);
  });

  test('may lead to a path that is not ASCII', async () => {
    const moved = { '/a': redirect(Buffer.from('/café').toString('latin1')), '/caf%C3%A9': ok };
    expect((await (await twoSites({ '/a': ok }, moved)).project.diff({ paths: ['/a'] })).passed).toBe(true);
  });
});

describe('bodies', () => {
  const packed = (name, body) => ({ headers: { 'content-encoding': name }, body });

  test.for([
    ['gzip', 'gzipSync'],
    ['deflate', 'deflateSync'],
    ['deflate', 'deflateRawSync'],
    ['br', 'brotliCompressSync'],
  ])('%s from %s is unpacked, and an error if cut off', async ([name, pack]) => {
    expect(await resultOf(ok, packed(name, zlib[pack](ok)))).toBe('unchanged');
    expect(await resultOf(ok, packed(name, zlib[pack](ok).subarray(0, -9)))).toBe('error');
  });

  const html = (charset, ...bytes) => ({
    type: `text/html${charset && `; charset=${charset}`}`,
    body: Buffer.concat(bytes.map((part) => Buffer.from(part))),
  });

  test.for([
    ['a header', html('ISO-8859-9', '<p>', [0xfe, 0xf0]), '<p>şğ'],
    ['a meta tag', html('', '<meta charset="euc-kr"><p>', [0xc7, 0xd1]), '<meta charset="euc-kr"><p>한'],
    ['a mark, against the header', html('latin1', Buffer.from('\ufeff<p>é', 'utf16le')), '<p>é'],
    ['a UTF-8 mark', html('latin1', '\ufeff<p>é'), '<p>é'],
    ['nothing, as Windows-1252', html('', '<p>', [0x80]), '<p>€'],
    ['nothing, as UTF-8', html('', '<p>é'), '<p>é'],
    ['an unknown name', html('nonsense', '<p>é'), '<p>é'],
  ])('text is decoded by %s', async ([, encoded, plain]) => {
    expect(await resultOf(encoded, plain)).toBe('unchanged');
  });

  test.for(['utf-8', 'shift_jis', 'euc-kr', 'iso-8859-3', 'iso-2022-jp', 'iso-2022-kr'])(
    'bytes that are not %s keep pages apart',
    async (charset) => {
      const [one, other] = charset === 'shift_jis' ? [0xfd, 0xfe] : [0xa5, 0xae];
      expect(await resultOf(html(charset, '<p>', [one], '</p>'), html(charset, '<p>', [other], '</p>'))).toBe(
        'changed',
      );
    },
  );

  test.for(['text/css', 'application/javascript', 'application/ld+json', 'image/svg+xml', 'text/plain'])(
    '%s is compared as text, after page rules',
    async (type) => {
      const version = (n, tag) => ({ type, body: `a\n<${tag}> id-${n}\n` });
      const { project } = await twoSites(
        { '/': version(1, 'b') },
        { '/': version(2, 'B') },
        { sanitization: [{ pattern: ' id-\\d' }] },
      );
      expect((await project.diff()).changes).toMatchObject([{ kind: 'text', before: '<b>', after: '<B>' }]);
    },
  );

  test('the rest is compared by hash, and a change of kind is a change', async () => {
    const image = (last) => ({ type: 'image/png', body: Buffer.from([0, 255, last]) });
    expect(await resultOf(image(1), image(1))).toBe('unchanged');
    expect(await resultOf(image(1), image(2))).toBe('changed');
    expect(await resultOf(ok, { type: 'text/plain', body: ok })).toBe('changed');
    expect(await resultOf({ type: '', body: text('a') }, page('\n<p>a</p>'))).toBe('unchanged');
  });
});

describe('a limit costs one page', () => {
  const huge = () => Buffer.alloc(51 * 1024 * 1024, 'x');

  test.for([
    ['a large body', () => ({ body: huge() }), 'limit of 50 MB'],
    [
      'a body that unpacks large',
      () => ({ headers: { 'content-encoding': 'gzip' }, body: zlib.gzipSync(huge()) }),
      'limit of 50 MB',
    ],
    ['deep nesting', '<div>'.repeat(100_000), 'limit of 2000 levels'],
    ['a rule without end', text(`${'a'.repeat(60)}!`), /limit of 1 s.*sanitization\[1\] "Greedy"/],
  ])('%s', { tags: 'slow' }, async ([, bad, message]) => {
    useTimings({ ruleMs: 1000 });
    const sanitization = [{ pattern: 'harmless' }, { title: 'Greedy', pattern: '(a+)+$' }];
    const { project } = await twoSites(
      { '/bad': ok, '/good': ok },
      { '/bad': bad, '/good': text('new') },
      { sanitization },
    );
    const { results, paths } = await project.diff();
    expect(results).toEqual({ '/bad': 'error', '/good': 'changed' });
    expect(paths['/bad'].message).toMatch(message);
  });

  test('nesting just within the limit is compared', { tags: 'slow' }, async () => {
    expect(await resultOf(`${'<div>'.repeat(1990)}a`, `${'<div>'.repeat(1990)}b`)).toBe('changed');
  });
});
