/** An animation that ends is shown ended, and one that does not is shown where it starts, or else where it shows. */
export function endAnimations(): void {
  const state = window.__sitediff;
  const holdWhereSeen = (animation: Animation): void => {
    const effect = animation.effect as KeyframeEffect;
    const { delay = 0, duration } = effect.getComputedTiming();
    for (const time of [0, ...[0.5, 0.25, 0.1, 0.05, 0.75].map((share) => delay + share * Number(duration))]) {
      animation.currentTime = time;
      if (effect.pseudoElement || !effect.target || !state.isFaded(effect.target as HTMLElement)) return;
    }
  };
  // The browser's own controls move, and no script can stop them.
  state.addStyle(`*{caret-color:transparent!important} progress:indeterminate{appearance:none!important}
    video::-webkit-media-controls{display:none!important} video[controls]{outline:2px solid gray;outline-offset:-2px}`);
  scrollTo({ top: 0, behavior: 'instant' });
  for (const root of state.roots()) {
    (root.ownerDocument ?? root).defaultView?.__sitediff?.freeze();
    for (const element of root.querySelectorAll<HTMLElement>('*')) {
      // What is off the screen would not be drawn.
      if (getComputedStyle(element).contentVisibility === 'auto')
        element.style.setProperty('content-visibility', 'visible', 'important');
    }
    for (const animation of root.getAnimations()) {
      const { target } = animation.effect as KeyframeEffect;
      // It follows the scrolling.
      if (target && animation.timeline !== target.ownerDocument.timeline) state.revealed.push(target as HTMLElement);
      try {
        animation.finish();
      } catch {
        animation.pause();
        if (animation.timeline === target?.ownerDocument.timeline) holdWhereSeen(animation);
      }
    }
    for (const picture of root.querySelectorAll('svg')) {
      picture.pauseAnimations();
      picture.setCurrentTime(0);
    }
    for (const moving of root.querySelectorAll<HTMLMarqueeElement>('marquee')) moving.stop();
  }
  state.force(state.revealed.filter(state.isFaded).map((element) => [element, state.unveiling(element)]));
}
