// Share images, feeds, translations, form targets, audio and video.
import { describe, expect, test } from 'vitest';
import { diffWithAssets, png, sitesWithAssets } from '../../support/assets.js';
import { Project } from '../../support/project.js';
import { page, redirect, startSite } from '../../support/site.js';

const feed = (body) => ({ type: 'application/rss+xml', body });
const VIDEO = { type: 'video/mp4', body: 'film' };
const video = (url) => page(`<video src="${url}"></video>`);
const lostFiles = ({ changes }) => changes.map(({ file, after }) => `${file} ${after}`).sort();

const offering = (host = '') =>
  page(
    `<form action="${host}/search?old=1"><button formaction="/find">Find</button></form>
     <video><source src="${host}/a.mp4"></video><audio src="/a.mp3"></audio>`,
    `<meta property="og:image" content="${host}/og.png"><meta name="twitter:image" content="/card.png">
     <link rel="alternate" type="application/atom+xml" href="${host}/feed.xml">
     <link rel="alternate" hreflang="de" href="${host}/de/">`,
  );
const targets = (text) => ({
  '/search': { body: page(text) },
  '/find': { body: page(text) },
  '/de/': { body: page(text) },
  '/a.mp4': { ...VIDEO, body: text },
  '/a.mp3': { type: 'audio/mpeg', body: text },
  '/feed.xml': feed(text),
  '/og.png': png('ff0000'),
  '/card.png': png('ff0000'),
});

test('each one that is gone is a change that ranks as broken', async () => {
  const report = await diffWithAssets({ '/': offering(), ...targets('a') }, { '/': offering() });
  expect(lostFiles(report)).toEqual(
    Object.keys(targets('a'))
      .map((name) => `${name} missing (404)`)
      .sort(),
  );
  for (const name of ['/feed.xml', '/de/', '/a.mp4', '/search'])
    expect(report.groups.map(({ title }) => title).join()).toContain(name);
  expect(new Set(report.groups.map(({ stake }) => stake))).toEqual(new Set(['broken']));
});

test('a share image that is gone counts even outside the selector', async () => {
  const site = { '/': page('<main>a</main>', '<meta property="og:image" content="/og.png">') };
  const report = await diffWithAssets({ ...site, '/og.png': png('ff0000') }, site, { selector: 'main' });
  expect(lostFiles(report)).toEqual(['/og.png missing (404)']);
});

test('only the content of a share image counts, and each URL is asked once', async () => {
  const pages = { '/': offering(), '/other/': `${offering()}<img src="/og.png">` };
  const { project, after } = await sitesWithAssets(
    { ...pages, ...targets('Monday') },
    { ...pages, ...targets('Tuesday'), '/card.png': png('0000ff') },
  );
  expect((await project.diff()).changes).toMatchObject([{ kind: 'image', file: '/card.png' }]);
  expect(after.requests.map(({ path }) => path).sort()).toEqual(Object.keys({ ...pages, ...targets('') }).sort());
});

test.each([
  ['an HTML fallback', { body: page('Home') }, 'an HTML page in its place'],
  ['a server error', { status: 500 }, 'refused (500)'],
  ['a redirect loop', redirect('/a.mp4'), 'no answer'],
  ['a part', { ...VIDEO, status: 206, headers: { 'content-range': 'bytes 0-3/900' } }, undefined],
  ['a redirect to the file', redirect('/b.mp4'), undefined],
  ['a compressed body', { ...VIDEO, headers: { 'content-encoding': 'gzip' } }, undefined],
])('a video that now gives %s', async (_, answer, state) => {
  const site = { '/': video('/a.mp4'), '/a.mp4': VIDEO, '/b.mp4': VIDEO };
  expect(lostFiles(await diffWithAssets(site, { ...site, '/a.mp4': answer }))).toEqual(
    state ? [`/a.mp4 ${state}`] : [],
  );
});

test('a server that ignores the range is hung up on', async () => {
  const endless = (_, response) => void response.writeHead(200, { 'content-type': 'video/mp4' }).write('film');
  const site = { '/': video('/a.mp4'), '/a.mp4': endless };
  const { project, after } = await sitesWithAssets(site, site);
  expect((await project.diff()).passed).toBe(true);
  expect(after.requests.at(-1).headers.range).toBe('bytes=0-0');
  expect(project.said).not.toContain('a.mp4');
});

test('what may change the site is not asked, and what both sides lack is named', async () => {
  const site = {
    '/': page(`<form method="POST" action="/buy"><button formaction="/buy-now">Buy</button></form>
      <form action="/logout"></form><form action="/do?action=delete"></form><form action="/gone"></form>`),
  };
  const { project, after } = await sitesWithAssets(site, site);
  expect((await project.diff()).passed).toBe(true);
  expect(after.requests.map(({ path }) => path)).toEqual(['/', '/gone']);
  expect(project.said).toContain('might log out or change the site (/do, /logout)');
  expect(project.said).toContain('both sides lack (/gone)');
});

test('another host is asked only if asset_hosts names it, even after a redirect', async () => {
  const other = await startSite({ '/a.mp4': VIDEO });
  const before = { '/': video(`${other.url}/a.mp4`) + video('/b.mp4'), '/b.mp4': redirect(`${other.url}/a.mp4`) };
  const after = { ...before, '/b.mp4': redirect(`${other.url}/gone.mp4`) };
  const { passed, said } = await diffWithAssets(before, after);
  expect([passed, other.requests]).toEqual([true, []]);
  expect(said).toContain(`1 file on 127.0.0.1:${other.port}`);
  expect(said).toContain('whose redirects were not followed (/b.mp4)');
  const allowed = await diffWithAssets(before, after, { settings: { asset_hosts: [`127.0.0.1:${other.port}`] } });
  expect(lostFiles(allowed)).toEqual(['/b.mp4 missing (404)']);
});

describe('in folders, where URLs name the host that the site will have', () => {
  const FILES = ['og.png', 'feed.xml', 'a.mp4', 'de/index.html'];
  async function diffFolders(afterFiles) {
    const project = new Project();
    for (const [side, files] of Object.entries({ before: FILES, after: afterFiles })) {
      project.write(`${side}/index.html`, offering('https://example.com'));
      for (const file of files) project.write(`${side}/${file}`, 'content');
    }
    const [before, after] = ['before', 'after'].map((side) => ({ url: project.at(side) }));
    return project.configure({ before, after, compare: ['assets'] }, ['/']).diff();
  }

  test('equal folders pass', async () => expect((await diffFolders(FILES)).passed).toBe(true));

  test('a file that is gone is lost', async () => {
    expect(lostFiles(await diffFolders([]))).toEqual(
      ['/a.mp4', '/de/', '/feed.xml', '/og.png'].map((name) => `${name} missing (404)`),
    );
  });
});
