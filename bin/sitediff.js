#!/usr/bin/env node
// Checked before anything else is loaded, since an older Node would fail on its own terms in the middle of a run.
if (process.features.require_module) {
  const { main } = await import('../dist/bundle/main.js');
  await main(process.argv.slice(2));
} else {
  const { NEEDS_NEWER_NODE } = await import('../dist/base/lazy-load.js');
  console.error(NEEDS_NEWER_NODE);
  process.exitCode = 1;
}
