/**
 * Stops all motion for the screenshots. A finite animation jumps to its end. An infinite one is paused at its start,
 * or at a moment when its element is visible.
 */
export function freezeAnimations(keepsScrolled?: boolean): void {
  const state = window.__sitediff;
  const seekToVisibleMoment = (animation: Animation): void => {
    const effect = animation.effect as KeyframeEffect;
    const { delay = 0, duration } = effect.getComputedTiming();
    for (const time of [0, ...[0.5, 0.25, 0.1, 0.05, 0.75].map((share) => delay + share * Number(duration))]) {
      animation.currentTime = time;
      if (effect.pseudoElement || !effect.target || !state.isInvisible(effect.target as HTMLElement)) return;
    }
  };
  // The caret, progress bars and video controls are animated by the browser, where no script can pause them.
  state.addStyle(`*{caret-color:transparent!important} progress:indeterminate{appearance:none!important}
    video::-webkit-media-controls{display:none!important} video[controls]{outline:2px solid gray;outline-offset:-2px}`);
  if (!keepsScrolled) scrollTo({ top: 0, behavior: 'instant' });
  for (const root of state.findRoots()) {
    (root.ownerDocument ?? root).defaultView?.__sitediff?.freezeTimers();
    for (const animation of root.getAnimations()) {
      const { target } = animation.effect as KeyframeEffect;
      // A scroll-driven animation has a timeline of its own.
      if (target && animation.timeline !== target.ownerDocument.timeline)
        state.revealedByScrolling.push(target as HTMLElement);
      try {
        animation.finish();
      } catch {
        animation.pause();
        if (animation.timeline === target?.ownerDocument.timeline) seekToVisibleMoment(animation);
      }
    }
    for (const svg of root.querySelectorAll('svg')) {
      svg.pauseAnimations();
      svg.setCurrentTime(0);
    }
    for (const marquee of root.querySelectorAll<HTMLMarqueeElement>('marquee')) marquee.stop();
  }
  state.overrideStyles(
    state.revealedByScrolling.filter(state.isInvisible).map((element) => [element, state.findRevealingStyles(element)]),
  );
}
