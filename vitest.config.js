import os from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const DIST = fileURLToPath(new URL('dist/', import.meta.url)).replaceAll('\\', '/');

const refuseTheBuild = {
  name: 'refuse-the-build',
  enforce: 'pre',
  load(file) {
    if (file.startsWith(DIST)) throw new Error(`A test imports ${file}, which may be stale. Import it from src/.`);
  },
};

export default defineConfig(({ mode }) => ({
  plugins: [refuseTheBuild],
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    // A test with no tag is a unit test. test/support/unit-guard.js fails one that needs a tag.
    tags: [
      { name: 'process', description: 'Starts a child process, such as the built command, or reads the build.' },
      { name: 'browser', description: 'Starts a browser.' },
      { name: 'slow', description: 'Works or waits for more than half a second a case.' },
    ],
    // Each worker loads the source and warms it up, so unit tests get no more than the cores. The rest also wait.
    maxWorkers: mode === 'unit' ? Math.min(4, os.availableParallelism()) : 4,
    // Loading the source anew for each file would take longer than most files' tests.
    isolate: false,
    // Vitest would run dist/ outside the plugin's sight.
    server: { deps: { inline: [new RegExp(`^${DIST.replace(/\W/g, '\\$&')}`)] } },
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
}));
