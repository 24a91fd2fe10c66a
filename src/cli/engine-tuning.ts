/**
 * A run is over in seconds, so much of what V8 compiles in the background never earns back the processor time that it
 * takes from the workers. This is for the command alone: the library leaves its host's engine as it is. The
 * benchmark times both.
 */
export function tuneEngineForShortRuns(): void {
  // Later versions have a middle tier of their own, and other flags.
  if (!process.versions.v8.startsWith('11.')) return;
  for (const flag of ['--interrupt-budget=800000', '--max-inlined-bytecode-size-cumulative=200', '--liftoff-only']) {
    process.getBuiltinModule('node:v8').setFlagsFromString(flag);
  }
}
