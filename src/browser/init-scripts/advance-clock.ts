/** Installs the means to move a page's clocks forward without waiting. */
export function installClockControls(): void {
  // Some animation libraries take a longer step for a stall, and skip it.
  const STEP_MS = 400;
  const state = window.__sitediff;
  state.advanceAnimationClock = () => {
    state.animationOffsetMs += STEP_MS;
  };
  state.advanceClock = async () => {
    for (const frame of state.listFrameStates()) {
      frame.dateOffsetMs += STEP_MS;
      frame.advanceAnimationClock();
      await frame.runShortTimers();
    }
  };
}
