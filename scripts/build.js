// Compiles src/ into a clean dist/, and adds the config's JSON Schema and the command's bundle.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { hashSource, stampBuild } from './build-state.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const sourceHash = hashSource();
rmSync(`${root}dist`, { recursive: true, force: true });
const compiler = `${root}node_modules/typescript/bin/tsc`;
const { status } = spawnSync(process.execPath, [compiler], { cwd: root, stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

const { configJsonSchema } = await import('../dist/config/schema.js');
const { SCHEMA_FILE } = await import('../dist/config/editor-schema-comment.js');
writeFileSync(root + SCHEMA_FILE, JSON.stringify(configJsonSchema()));

// Loading our modules one by one would be a third of a small run. Libraries stay outside, where npm can update them.
await build({
  cwd: root,
  input: { main: 'dist/cli/main.js', worker: 'dist/work/worker.js' },
  platform: 'node',
  external: (name) => !name.startsWith('.') && !isAbsolute(name) && !name.startsWith('dist/'),
  treeshake: false,
  // As deep as the modules, which find the package's files from where they lie.
  output: { dir: 'dist/bundle', minify: false },
});

stampBuild(sourceHash);
