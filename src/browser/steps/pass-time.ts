/** Moves the date on for a page that animates by it, as jQuery does, which would else never end. Tells whether it did. */
export async function passTime(): Promise<boolean> {
  // Some libraries take a longer step for a stall, and skip it.
  const [STEPS, STEP_MS, LONGEST_TICK] = [15, 400, 50];
  const own = window.__sitediff;
  const states = own.ofFrames();
  if (!states.some(({ goesByDate }) => goesByDate)) return false;
  for (let step = 0; step < STEPS; step++) {
    for (const state of states) state.elapsedMs += STEP_MS;
    const ticks = states.flatMap(({ intervals }) => [...intervals.values()]).filter((ms) => ms <= LONGEST_TICK);
    await own.wait(Math.max(0, ...ticks));
    await own.nextFrame();
  }
  return true;
}
