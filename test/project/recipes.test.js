// Runs each recipe of docs/recipes.md on a site that is unchanged, and again after edits that a plainer command misses.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { hasBrowser } from '../support/browser.js';
import { hex } from '../support/chance.js';
import { PASSWORD, startMemberSite } from '../support/members.js';
import { inRepository, Project } from '../support/project.js';
import { linking, page, redirect, startSite, text } from '../support/site.js';

const sections = fs.readFileSync(inRepository('docs/recipes.md'), 'utf8').split('\n## ').slice(1);
const recipes = [];

/** A project with the recipe's config. `run` gives the exit codes of its commands, or of those from an index on. */
function projectFor(section, { before, after } = {}) {
  const filled = section
    .replaceAll('https://www.example.com', before?.url)
    .replaceAll('https://staging.example.com', after?.url);
  const block = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(filled)?.[1];
  const commands = block('sh')
    .replaceAll('\\\n', '')
    .match(/^[^#\n].*/gm);
  const project = new Project();
  if (block('yaml')) project.configure(block('yaml'));
  fs.mkdirSync(project.at('bin'));
  fs.symlinkSync(inRepository('bin/sitediff.js'), project.at('bin/sitediff'));
  const env = { PATH: `${project.at('bin')}:${process.env.PATH}`, SITE_PASSWORD: PASSWORD };
  const run = async (from = 0) => {
    const results = [];
    for (const line of commands.slice(from))
      results.push(await project.start(['-c', line], { command: ['sh'], env }).done);
    const failed = results.map(({ out }) =>
      Array.from(out.matchAll(/^\[(?:CHANGED|ERROR)\] (\S+)/gm), ([, path]) => path),
    );
    return { codes: results.map(({ code }) => code), failed };
  };
  return { project, run };
}

const recipe = (title, { needsBrowser = false }, check) => recipes.push({ title, needsBrowser, check });

const sitemap = (path) => (request) => ({
  type: 'application/xml',
  body: `<urlset><url><loc>http://${request.headers.host}${path}</loc></url></urlset>`,
});

const smallSite = () =>
  startSite({
    '/': linking('/1', '/?page=2'),
    '/?page=2': text('Older posts'),
    '/1': linking('/2'),
    '/2': linking('/3'),
    '/3': linking('/deep'),
    '/deep': text('Four links down'),
    '/unlinked': text('Only in the sitemap'),
    '/sitemap.xml': sitemap('/unlinked'),
  });

/** Only the headers differ, so no page has to be drawn. */
function editHeaders({ pages }, paths) {
  for (const path of paths) pages[path] = { body: pages[path], headers: { 'x-robots-tag': 'noindex' } };
}

const HARD_TO_REACH = ['/?page=2', '/deep', '/unlinked'];

recipe('Staging against production', { needsBrowser: true }, async (open) => {
  const [before, after] = [await smallSite(), await smallSite()];
  const { run } = open({ before, after });
  expect((await run()).codes).toEqual([0, 0, 0]);
  editHeaders(before, HARD_TO_REACH);
  Object.assign(after.pages, { '/sitemap.xml': sitemap('/draft'), '/draft': text('Not for the public') });
  expect(await run(-1)).toEqual({ codes: [2], failed: [[...HARD_TO_REACH, '/draft'].sort()] });
});

recipe('A CMS upgrade', { needsBrowser: true }, async (open) => {
  const site = await smallSite();
  const { project, run } = open({ before: site });
  expect((await run()).codes).toEqual([0, 0, 0, 0, 0]);
  editHeaders(site, HARD_TO_REACH);
  expect(await run(-1)).toEqual({ codes: [2], failed: [HARD_TO_REACH] });
  project.remove('sitediff/snapshot');
  expect((await run(-1)).codes).toEqual([1]);
});

recipe('A framework bump', { needsBrowser: true }, async (open) => {
  const { project, run } = open();
  const app = (prerendered) => page(`<p id="app">${prerendered}</p><script>app.textContent = 'Hello'</script>`);
  for (const build of ['old', 'new']) {
    project.write(`${build}/index.html`, app('Hello'));
    project.write(`${build}/other.html`, text('Other'));
  }
  expect((await run()).codes).toEqual([0, 0]);
  project.write('new/index.html', app(''));
  project.write('new/other.html', page('<p>Other</p><script>gone()</script>'));
  expect(await run()).toEqual({ codes: [2, 2], failed: [['/other.html'], ['/', '/other.html']] });
});

recipe('A CSS refactor', { needsBrowser: true }, async (open) => {
  const { project, run } = open();
  for (const build of ['old', 'new']) {
    project.write(`${build}/index.html`, page('<p>Hello</p>', '<link rel="stylesheet" href="/site.css">'));
    project.write(`${build}/site.css`, 'p { color: red } @media (width: 820px) { p { color: blue } }');
  }
  expect((await run()).codes).toEqual([0, 0]);
  project.write('new/site.css', 'p { color: red }');
  expect((await run()).codes).toEqual([2, 2]);
});

recipe('A migration', {}, async (open) => {
  const names = ['image', 'redirect', 'words'];
  const [oldPath, newPath] = [(name) => `/blog/2020/${name}.php`, (name) => `/news/${name}`];
  const post = (name) => `<h1>${name}</h1><img src="/${hex()}.png" alt="A chart">`;
  const each = (entry) => Object.fromEntries(names.map(entry));
  const before = await startSite({
    '/': linking(...names.map(oldPath)),
    ...each((name) => [oldPath(name), page(`<nav>Old menu</nav><div>${post(name)}</div>`)]),
  });
  const after = await startSite({
    '/': linking(...names.map(newPath)),
    ...each((name) => [oldPath(name), redirect(newPath(name), 301)]),
    ...each((name) => [newPath(name), page(`<header>New menu</header><main>${post(name)}</main>`)]),
  });
  const { run } = open({ before, after });
  expect((await run()).codes).toEqual([0]);
  after.pages[newPath('image')] = page('<h1>image</h1>');
  after.pages[oldPath('redirect')] = redirect(newPath('redirect'), 302);
  after.pages[newPath('words')] = page(post('other words'));
  expect(await run()).toEqual({ codes: [2], failed: [names.map(oldPath)] });
});

recipe('Pages behind a login', { needsBrowser: true }, async (open) => {
  let orders = 'Orders';
  const before = await startMemberSite();
  const after = await startMemberSite({ inside: { '/account': text('Account'), '/orders': () => text(orders) } });
  for (const { pages } of [before, after]) pages['/user/login'] = redirect('/login');
  const { run } = open({ before, after });
  expect((await run()).codes).toEqual([0, 0, 0, 0]);
  orders = 'No orders';
  after.pages['/account'] = text('Account');
  expect(await run(-2)).toEqual({ codes: [2, 2], failed: [['/orders'], ['/account']] });
});

test('each recipe has a check', () => {
  expect(recipes.map(({ title }) => title)).toEqual(sections.map((section) => section.split('\n')[0]));
});

for (const { title, needsBrowser, check } of recipes) {
  const options = { tags: needsBrowser ? 'browser' : 'process', skip: needsBrowser && !hasBrowser };
  test(`${title}: the recipe passes an unchanged site and fails an edited one`, options, async () => {
    const section = sections.find((one) => one.startsWith(`${title}\n`));
    await check((sites) => projectFor(section, sites));
  });
}
