// Compiles src/ into a clean dist/, and adds the config's JSON Schema.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
rmSync(`${root}dist`, { recursive: true, force: true });
const compiler = `${root}node_modules/typescript/bin/tsc`;
process.exitCode = spawnSync(process.execPath, [compiler], { cwd: root, stdio: 'inherit' }).status ?? 1;

if (process.exitCode === 0) {
  const { configJsonSchema } = await import('../dist/config/schema.js');
  const { SCHEMA_FILE } = await import('../dist/config/schema-file.js');
  writeFileSync(root + SCHEMA_FILE, JSON.stringify(configJsonSchema()));
}
