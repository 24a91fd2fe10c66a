/** Has all loaded that a visitor gets by scrolling the page and its boxes. Tells whether the page heeds that at all. */
export async function loadLazy(): Promise<boolean> {
  const [MOST_FRAMES_TO_APPEAR, FRAMES_TO_REACT, LEAST_WIDTH] = [20, 3, 40];
  let stopsLeft = 600;
  const state = window.__sitediff;
  const all = state.elements();
  if (!state.heedsScrolling && !window.onscroll && !document.onscroll && !all.some(({ onscroll }) => onscroll))
    return false;
  state.scrollAtOnce();

  const faded = new Set(all.filter(state.isFaded));
  const fadedBetween = (from: number, to: number): HTMLElement[] =>
    [...faded].filter((element) => {
      const { top, bottom, height } = element.getBoundingClientRect();
      return (height > 0 || element.offsetHeight > 0) && bottom > from && top < to;
    });
  /** A heading's anchor is not worth slowing down for. */
  const mayAppearAbove = (end: number): boolean =>
    fadedBetween(0, end).some(({ offsetWidth }) => !(offsetWidth < LEAST_WIDTH));

  /** An observer is told only after the frame, a listener may be throttled, and a tween may wait before it starts. */
  const letReact = async (): Promise<void> => {
    await state.nextFrame();
    await state.moveOn();
    const mayAppear = mayAppearAbove(innerHeight);
    if (fadedBetween(0, innerHeight).length > 0) await state.nextFrame();
    for (let count = 0; mayAppear && state.goesByDate && count < FRAMES_TO_REACT; count++) {
      await state.moveOn();
      await state.nextFrame();
    }
    for (
      let count = 0;
      state.pending.size > 0 && count < (mayAppear ? MOST_FRAMES_TO_APPEAR : FRAMES_TO_REACT);
      count++
    ) {
      await state.nextFrame();
      if (count < FRAMES_TO_REACT) await state.hurry();
    }
    for (const element of fadedBetween(-innerHeight, innerHeight)) {
      const isAppearing = !state.isFaded(element) || element.getAnimations().length > 0;
      if (isAppearing && faded.delete(element)) state.revealed.push(element);
    }
  };
  /** An endless list grows as it is scrolled, so the end is where it is now. */
  const scrollThrough = async (box: Element, axis: 'scrollTop' | 'scrollLeft', length: number, screen: number) => {
    const start = box[axis];
    for (let at = 0; at < length - screen && stopsLeft-- > 0; ) {
      // Much appears only once it is well inside the screen.
      at += mayAppearAbove(2 * innerHeight) ? screen / 2 : screen;
      box[axis] = at;
      await letReact();
    }
    box[axis] = start;
  };

  const page = document.scrollingElement ?? document.documentElement;
  scrollTo(0, 0);
  await state.moveOn();
  await scrollThrough(page, 'scrollTop', page.scrollHeight + innerHeight, innerHeight);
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
