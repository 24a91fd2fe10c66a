/** An animation that ends is shown ended, and one that does not is shown as it starts. */
export function endAnimations(): void {
  const state = window.__sitediff;
  state.addStyle('*{caret-color:transparent!important}');
  for (const root of state.roots()) {
    (root.ownerDocument ?? root).defaultView?.__sitediff?.freeze();
    for (const element of root.querySelectorAll<HTMLElement>('*')) {
      // What is off the screen would not be drawn.
      if (getComputedStyle(element).contentVisibility === 'auto')
        element.style.setProperty('content-visibility', 'visible', 'important');
    }
    for (const animation of root.getAnimations()) {
      try {
        animation.finish();
      } catch {
        animation.pause();
        if (animation.timeline === document.timeline) animation.currentTime = 0;
      }
    }
    for (const picture of root.querySelectorAll('svg')) {
      picture.pauseAnimations();
      picture.setCurrentTime(0);
    }
    for (const moving of root.querySelectorAll<HTMLMarqueeElement>('marquee')) moving.stop();
  }
}
