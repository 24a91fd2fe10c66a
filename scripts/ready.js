// Installs and builds whatever is missing or stale, so that each npm script works alone on a fresh clone.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { isBuildFresh } from './build-state.js';

/** Holds the id of the process that is building. Several test files may ask for a build at once. */
const LOCK = 'node_modules/.sitediff-build-lock';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

function tryToLock() {
  try {
    fs.writeFileSync(LOCK, String(process.pid), { flag: 'wx' });
    process.on('exit', () => fs.rmSync(LOCK, { force: true }));
    return true;
  } catch (error) {
    if (error.code !== 'EEXIST') throw error;
    removeAbandonedLock();
    return false;
  }
}

function removeAbandonedLock() {
  try {
    process.kill(Number(fs.readFileSync(LOCK, 'utf8')), 0);
  } catch (error) {
    if (error.code === 'ESRCH') fs.rmSync(LOCK, { force: true });
  }
}

if (!fs.existsSync('node_modules/typescript') || !fs.existsSync('node_modules/vitest')) run('npm ci --include=dev');

while (!tryToLock()) await sleep(200);
if (!isBuildFresh()) run('npm run build');
