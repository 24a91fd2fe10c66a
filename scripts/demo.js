// Serves two versions of a small site, compares them and shows the report. Its arguments go to `sitediff serve`.
import { spawn } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { findBrowser } from '../dist/browser/find-installed-browser.js';
import { readFromFolder, serveSite } from './static-site.js';

const inProject = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

// The new version has lost the header that keeps its form out of other sites' frames.
const version = (name) => (pagePath) => ({
  ...readFromFolder(inProject(`fixtures/${name}`))(pagePath),
  headers: name === 'before' && pagePath === '/letter/' ? { 'x-frame-options': 'DENY' } : {},
});

function whatToCompare() {
  try {
    findBrowser();
    return 'all';
  } catch (error) {
    console.log(`The report will have no pictures. ${error.message}`);
    return 'assets,responses';
  }
}

const [before, after] = await Promise.all(['before', 'after'].map((name) => serveSite(version(name))));
const cwd = mkdtempSync(path.join(os.tmpdir(), 'sitediff-demo-'));
const env = { ...process.env, DEMO_BEFORE: before.url, DEMO_AFTER: after.url, no_proxy: '127.0.0.1' };
let running;

function sitediff(...words) {
  console.log(`\n$ sitediff ${words.join(' ')}`);
  running = spawn(process.execPath, [inProject('bin/sitediff.js'), ...words], { cwd, env, stdio: 'inherit' });
  return new Promise((resolve) => running.on('close', resolve));
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => running?.kill(signal));
copyFileSync(inProject('fixtures/sitediff.yaml'), path.join(cwd, 'demo.yaml'));
const differs = (await sitediff('diff', 'demo.yaml', '--compare', whatToCompare())) === 2;
const exitCode = differs ? await sitediff('serve', ...process.argv.slice(2)) : 1;
rmSync(cwd, { recursive: true, force: true });
process.exit(exitCode ?? 0);
