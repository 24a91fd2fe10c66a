// Compiles src/ into a clean dist/.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
rmSync(`${root}dist`, { recursive: true, force: true });
const compiler = `${root}node_modules/typescript/bin/tsc`;
process.exitCode = spawnSync(process.execPath, [compiler], { cwd: root, stdio: 'inherit' }).status ?? 1;
