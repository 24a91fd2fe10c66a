// Installs and builds whatever is missing or stale, so that each npm script works alone on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const changedAt = (file) => (existsSync(file) ? statSync(file).mtimeMs : 0);

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync('node_modules/typescript') || !existsSync('node_modules/vitest')) run('npm ci --include=dev');

const builtAt = changedAt('dist/index.js');
if (readdirSync('src', { recursive: true }).some((file) => changedAt(`src/${file}`) > builtAt)) run('npm run build');
