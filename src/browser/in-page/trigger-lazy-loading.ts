/** Scrolls through the page and its scroll containers. Returns false, at once, if no script reacts to scrolling. */
export async function triggerLazyLoading(): Promise<boolean> {
  const [MAX_FRAMES_TO_APPEAR, FRAMES_TO_REACT, MIN_WIDTH] = [20, 3, 40];
  let stopsLeft = 600;
  const state = window.__sitediff;
  const all = state.findElements();
  if (!state.listensToScrolling && !window.onscroll && !document.onscroll && !all.some(({ onscroll }) => onscroll))
    return false;
  state.disableSmoothScrolling();

  const invisible = new Set(all.filter(state.isInvisible));
  const findInvisibleBetween = (from: number, to: number): HTMLElement[] =>
    [...invisible].filter((element) => {
      const { top, bottom, height } = element.getBoundingClientRect();
      return (height > 0 || element.offsetHeight > 0) && bottom > from && top < to;
    });
  /** A narrow element, such as a heading's anchor link, is not worth slowing down for. */
  const mayAppearAbove = (end: number): boolean =>
    findInvisibleBetween(0, end).some(({ offsetWidth }) => !(offsetWidth < MIN_WIDTH));

  /** An IntersectionObserver fires only after the frame, a listener may be throttled, and a tween may have a delay. */
  const letPageReact = async (): Promise<void> => {
    await state.nextFrame();
    await state.advanceClock();
    const mayAppear = mayAppearAbove(innerHeight);
    if (findInvisibleBetween(0, innerHeight).length > 0) await state.nextFrame();
    for (let count = 0; mayAppear && state.animatesByDate && count < FRAMES_TO_REACT; count++) {
      await state.advanceClock();
      await state.nextFrame();
    }
    for (
      let count = 0;
      state.pendingTimers.size > 0 && count < (mayAppear ? MAX_FRAMES_TO_APPEAR : FRAMES_TO_REACT);
      count++
    ) {
      await state.nextFrame();
      if (count < FRAMES_TO_REACT) await state.runShortTimers();
    }
    for (const element of findInvisibleBetween(-innerHeight, innerHeight)) {
      const isAppearing = !state.isInvisible(element) || element.getAnimations().length > 0;
      if (isAppearing && invisible.delete(element)) state.revealedByScrolling.push(element);
    }
  };
  /** `length` is measured before scrolling, as an infinite list keeps growing. */
  const scrollThrough = async (box: Element, axis: 'scrollTop' | 'scrollLeft', length: number, screen: number) => {
    const start = box[axis];
    for (let at = 0; at < length - screen && stopsLeft-- > 0; ) {
      // Many libraries reveal an element only once it is well inside the viewport.
      at += mayAppearAbove(2 * innerHeight) ? screen / 2 : screen;
      box[axis] = at;
      await letPageReact();
    }
    box[axis] = start;
  };

  const page = document.scrollingElement ?? document.documentElement;
  scrollTo(0, 0);
  await state.advanceClock();
  await scrollThrough(page, 'scrollTop', page.scrollHeight + innerHeight, innerHeight);
  for (const box of all.filter(state.isScrollable)) {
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
