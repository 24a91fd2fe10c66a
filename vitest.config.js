import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    // Much of the time goes in waiting for timeouts and clock seconds.
    maxWorkers: 4,
    // Loading the build anew for each file would take a tenth of the time.
    isolate: false,
    testTimeout: 240_000,
    hookTimeout: 240_000,
    // The build runs as Node runs it, with its worker threads.
    server: { deps: { external: [/\/dist\//] } },
  },
});
