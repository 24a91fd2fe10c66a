/** Waits for the images and fonts that a new state has asked for. The page's own timers may be frozen. */
export async function waitForImages(): Promise<void> {
  const MAX_FRAMES = 120;
  const state = window.__sitediff;
  const isLoading = (): boolean =>
    document.fonts.status === 'loading' ||
    [...document.querySelectorAll<HTMLImageElement>('picture > img')].some(
      (image) => !image.complete && image.loading !== 'lazy',
    );
  await state.nextFrame();
  for (let frames = 0; frames < MAX_FRAMES && isLoading(); frames++) await state.nextFrame();
}
