/** Moves the time on for a page that animates by it, as jQuery does, which would else never end. Tells whether it did. */
export async function passTime(): Promise<boolean> {
  const STEPS = 15;
  const state = window.__sitediff;
  if (!state.ofFrames().some(({ goesByTime }) => goesByTime)) return false;
  for (let step = 0; step < STEPS; step++) await state.moveOn();
  return true;
}
