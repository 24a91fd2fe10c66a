// Times whole SiteDiff processes against sites on loopback. docs/measurements.md explains the options.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { readFromFolder, serveSite } from '../scripts/static-site.js';
import { generatedPaths, manyPages, manyPagesWithAssets, onePage } from './generated-site.js';
import { contest, timeProcess } from './measure.js';
import { benchMoves } from './moved-pages.js';

const USAGE =
  'Usage: npm run bench -- [BEFORE_FOLDER AFTER_FOLDER] [--pages N] [--moved N] [--peer COMMAND] [--runs N]';
const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const ours = [process.execPath, here('../bin/sitediff.js')];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'sitediff-bench-'));

/** A project folder of its own for each contestant, with a config that any SiteDiff reads. */
function project(name, command, [before, after], { paths, settings = {}, exitCode = 2 }) {
  const cwd = fs.mkdtempSync(path.join(scratch, 'project-'));
  const prepare = () => {
    fs.rmSync(path.join(cwd, 'sitediff'), { recursive: true, force: true });
    fs.mkdirSync(path.join(cwd, 'sitediff'));
    const config = { before: { url: before.url }, after: { url: after.url }, settings: { depth: 3, ...settings } };
    fs.writeFileSync(path.join(cwd, 'sitediff/sitediff.yaml'), JSON.stringify(config));
    if (paths) fs.writeFileSync(path.join(cwd, 'sitediff/paths.txt'), `${paths.join('\n')}\n`);
  };
  return { name, command, cwd, prepare, exitCode };
}

const WITH_MORE = '--compare=assets,responses';
const diff = (command) => [...command, 'diff', '--cached=none'];
const bareFetch = (sites) => [
  process.execPath,
  here('bare-fetch.js'),
  'sitediff/paths.txt',
  ...sites.map(({ url }) => url),
];

async function benchFolders(folders, peer, runs) {
  const [before, after, copy] = await Promise.all(
    [...folders, folders[0]].map((folder) => serveSite(readFromFolder(folder))),
  );
  const sites = [before, after];
  const crawl = project('crawl', [...ours, 'crawl'], sites, { exitCode: 0 });
  crawl.prepare();
  await timeProcess(crawl);
  const paths = fs.readFileSync(path.join(crawl.cwd, 'sitediff/paths.txt'), 'utf8').trim().split('\n');

  const peers = (make) => (peer ? [make()] : []);
  const diffs = [
    project('diff', diff(ours), sites, { paths }),
    project('diff, drupal preset', diff(ours), sites, { paths, settings: { preset: 'drupal' } }),
    project('diff, assets,responses', [...diff(ours), WITH_MORE], sites, { paths }),
    project('library, engine untuned', [process.execPath, here('library-diff.js')], sites, { paths }),
    ...peers(() => project('peer', diff(peer), sites, { paths })),
  ];
  await contest(`diff --cached=none, ${paths.length} paths`, diffs, runs);
  await contest('crawl', [crawl, ...peers(() => project('peer', [...peer, 'crawl'], sites, { exitCode: 0 }))], runs);

  const own = paths.filter((one) => fs.existsSync(path.join(folders[0], decodeURIComponent(one))));
  const same = (name, command) => project(name, command, [before, copy], { paths: own, exitCode: 0 });
  await contest(
    'A site against an identical copy',
    [same('bare fetch', bareFetch([before, copy])), same('diff', diff(ours))],
    runs,
  );
  await benchSlowServer(folders.map(readFromFolder), paths);
}

/** No run can be faster than the waiting that its concurrency leaves. That varies little, so it runs once. */
async function benchSlowServer(readers, paths) {
  const [pages, delayMs, concurrency] = [paths.length, 50, 3];
  const slow = (read) => (page) => sleep(delayMs).then(() => read(page));
  const sites = await Promise.all(readers.map((read) => serveSite(slow(read))));
  const options = { paths, settings: { concurrency } };
  const least = ((pages * delayMs) / concurrency / 1000).toFixed(2);
  const title = `${pages} pages of ${delayMs} ms, ${concurrency} at a time, which takes at least ${least} s`;
  const bare = project('bare fetch', bareFetch(sites), sites, { paths, exitCode: 0 });
  await contest(title, [bare, project('diff', diff(ours), sites, options)], 1);
}

async function benchGenerated(pages, peer, runs) {
  const sites = await Promise.all([false, true].map((edited) => serveSite(manyPages(edited))));
  const sized = (count, name, command) => project(name, diff(command), sites, { paths: generatedPaths(count) });
  const tenth = Math.ceil(pages / 10);
  const contestants = [tenth, pages].map((count) => sized(count, `${count} pages`, ours));
  const withAssets = await Promise.all([false, true].map((edited) => serveSite(manyPagesWithAssets(edited))));
  contestants.push(
    project('assets,responses', [...diff(ours), WITH_MORE], withAssets, { paths: generatedPaths(pages) }),
  );
  if (peer) contestants.push(sized(tenth, `peer, ${tenth} pages`, peer));
  await contest('Pages of 10 KB, a tenth changed', contestants, runs);

  const rewritten = async (bytes) => {
    const pair = await Promise.all([false, true].map((edited) => serveSite(onePage(edited, bytes))));
    return project(`${bytes / 1000} KB`, diff(ours), pair, { paths: ['/'] });
  };
  const bytes = Math.min(5e6, 500 * pages);
  await contest('One page, wholly rewritten', [await rewritten(bytes / 10), await rewritten(bytes)], runs);
  const starts = [
    { name: 'node -e 0', command: [process.execPath, '-e', '0'] },
    { name: 'sitediff version', command: [...ours, 'version'] },
  ];
  await contest('Start-up', starts, 7 * runs);
}

try {
  const options = {
    pages: { type: 'string' },
    moved: { type: 'string' },
    peer: { type: 'string' },
    runs: { type: 'string', default: '3' },
  };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const folders = positionals.map((folder) => path.resolve(process.env.INIT_CWD ?? '.', folder));
  const [pages, runs] = [Number(values.pages ?? 10_000), Number(values.runs)];
  if (![0, 2].includes(folders.length) || !(pages >= 1 && runs >= 1) || Number(values.moved ?? 10) < 10)
    throw new Error(USAGE);
  // The shell reads the peer's words, and then gives its place to the peer, whose memory is what gets measured.
  const peer = values.peer && ['sh', '-c', `exec ${values.peer} "$@"`, 'peer'];
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores, ${os.cpus()[0]?.model}`);
  if (folders.length > 0) await benchFolders(folders, peer, runs);
  if ((folders.length === 0 && !values.moved) || values.pages) await benchGenerated(pages, peer, runs);
  if (values.moved) benchMoves(Number(values.moved), runs);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
  process.exit();
}
