/** Moves the time on for a page that animates by it, as jQuery does, which would else never end. Tells whether it did. */
export async function passTime(): Promise<boolean> {
  // The frames' time runs by itself too, and should not reach a slider's next slide.
  const STEPS = { byDate: 15, byFrames: 6 };
  const state = window.__sitediff;
  const frames = state.ofFrames();
  const byFrames = frames.some(({ goesByFrames }) => goesByFrames) ? STEPS.byFrames : 0;
  const steps = frames.some(({ goesByDate }) => goesByDate) ? STEPS.byDate : byFrames;
  for (let step = 0; step < steps; step++) {
    await state.moveOn();
    await state.nextFrame();
  }
  return steps > 0;
}
