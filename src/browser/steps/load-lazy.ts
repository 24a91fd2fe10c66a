/** Has all loaded that a visitor who scrolls to the end would get. */
export async function loadLazy(): Promise<void> {
  const MOST_SCREENS = 300;
  const state = window.__sitediff;
  state.addStyle('*{scroll-behavior:auto!important}');
  if (!state.heedsScrolling && !window.onscroll) return;
  // An endless list grows as it is scrolled, so the end is where it is now.
  const end = Math.min(document.documentElement.scrollHeight, MOST_SCREENS * innerHeight);
  for (let top = innerHeight; top < end + innerHeight; top += innerHeight) {
    scrollTo(0, top);
    await state.nextFrame();
  }
  scrollTo(0, 0);
  await state.nextFrame();
}
