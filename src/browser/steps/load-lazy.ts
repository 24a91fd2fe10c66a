/** Has all loaded that a visitor gets by scrolling the page and its boxes. Tells whether the page heeds that at all. */
export async function loadLazy(): Promise<boolean> {
  const MOST_FRAMES_TO_APPEAR = 20;
  let screensLeft = 300;
  const state = window.__sitediff;
  const all = state.elements();
  if (!state.heedsScrolling && !window.onscroll && !document.onscroll && !all.some(({ onscroll }) => onscroll))
    return false;
  state.scrollAtOnce();
  // What is still fading out, as when its style came after the first frame, is soon as unseen as the rest.
  for (const animation of state.roots().flatMap((root) => root.getAnimations())) {
    const { endTime } = animation.effect?.getComputedTiming() ?? {};
    if (animation.playState === 'running' && animation.playbackRate !== 0 && Number.isFinite(endTime))
      animation.finish();
  }

  const faded = new Set(all.filter(state.isFaded));
  const noteWhatAppears = async (): Promise<void> => {
    const inView = [...faded].filter((element) => {
      const { top, bottom, height } = element.getBoundingClientRect();
      return height > 0 && bottom > 0 && top < innerHeight;
    });
    // An observer is told only after the frame, and a listener may be throttled.
    for (let frames = 0; inView.length > 0 && frames < MOST_FRAMES_TO_APPEAR; frames++) {
      await state.nextFrame();
      if (state.pending.size === 0) break;
    }
    for (const element of inView) {
      const isAppearing = !state.isFaded(element) || element.getAnimations().length > 0;
      if (isAppearing && faded.delete(element)) state.revealed.push(element);
    }
  };
  /** An endless list grows as it is scrolled, so the end is where it is now. */
  const scrollThrough = async (box: Element, axis: 'scrollTop' | 'scrollLeft', length: number, screen: number) => {
    const start = box[axis];
    for (let at = screen; at < length + screen && screensLeft-- > 0; at += screen) {
      box[axis] = at;
      await state.nextFrame();
      await noteWhatAppears();
    }
    box[axis] = start;
  };

  const page = document.scrollingElement ?? document.documentElement;
  scrollTo(0, 0);
  await scrollThrough(page, 'scrollTop', page.scrollHeight, innerHeight);
  for (const box of all.filter(state.scrolls)) {
    const { scrollHeight, clientHeight, scrollWidth, clientWidth } = box;
    const [isLong, isGallery] = [
      scrollHeight > clientHeight + 1,
      scrollWidth > clientWidth + 1 && box.querySelector('img'),
    ];
    if (isLong || isGallery) box.scrollIntoView({ block: 'nearest' });
    if (isLong && clientHeight > 0)
      await scrollThrough(box, 'scrollTop', scrollHeight, Math.min(clientHeight, innerHeight));
    if (isGallery && clientWidth > 0) await scrollThrough(box, 'scrollLeft', scrollWidth, clientWidth);
  }
  scrollTo(0, 0);
  await state.nextFrame();
  return true;
}
