/**
 * Makes V8 optimize less. A run is over in seconds, so background compilation takes more processor time from the
 * workers than it saves. Only the command does this; the library leaves its host's V8 alone. The benchmark times both.
 */
export function tuneEngineForShortRuns(): void {
  // Later versions of V8 have a mid-tier compiler, and other flags.
  if (!process.versions.v8.startsWith('11.')) return;
  for (const flag of ['--interrupt-budget=800000', '--max-inlined-bytecode-size-cumulative=200', '--liftoff-only']) {
    process.getBuiltinModule('node:v8').setFlagsFromString(flag);
  }
}
