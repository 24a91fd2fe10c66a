/** Ends the animations that would end by themselves, while the page can still react. Tells whether there were any. */
export function finishAnimations(): boolean {
  const ending = window.__sitediff
    .roots()
    .flatMap((root) => root.getAnimations())
    .filter(({ playState, playbackRate }) => playState === 'running' && playbackRate !== 0)
    .filter(({ effect }) => Number.isFinite(effect?.getComputedTiming().endTime));
  for (const animation of ending) animation.finish();
  return ending.length > 0;
}
