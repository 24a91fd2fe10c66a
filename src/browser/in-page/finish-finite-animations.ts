/** Jumps to the end of each finite animation while the page's scripts can still react. Returns whether there were any. */
export function finishFiniteAnimations(): boolean {
  const ending = window.__sitediff
    .findRoots()
    .flatMap((root) => root.getAnimations())
    .filter(({ playState, playbackRate }) => playState === 'running' && playbackRate !== 0)
    .filter(({ effect }) => Number.isFinite(effect?.getComputedTiming().endTime));
  for (const animation of ending) animation.finish();
  return ending.length > 0;
}
