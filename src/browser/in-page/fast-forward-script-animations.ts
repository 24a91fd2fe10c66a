/**
 * Advances the clock of a page whose scripts animate by it, as jQuery's do: with a frozen date they would never end.
 * Returns whether the page has such an animation.
 */
export async function fastForwardScriptAnimations(): Promise<boolean> {
  // The time of animation frames also runs by itself, and must not get as far as a slider's next slide.
  const STEPS = { byDate: 15, byFrames: 6 };
  const state = window.__sitediff;
  const frames = state.listFrameStates();
  const byFrames = frames.some(({ animatesByFrames }) => animatesByFrames) ? STEPS.byFrames : 0;
  const steps = frames.some(({ animatesByDate }) => animatesByDate) ? STEPS.byDate : byFrames;
  for (let step = 0; step < steps; step++) {
    await state.advanceClock();
    await state.nextFrame();
  }
  return steps > 0;
}
