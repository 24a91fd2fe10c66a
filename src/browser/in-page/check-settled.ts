export interface SettleCheck {
  waitFor: string[];
  hide: string[];
  /** No request is open. Until then an interval may be polling for the response, and is not run early. */
  isIdle: boolean;
  /** The page has changed without a request, so it is animating, and its clock may skip ahead. */
  isAnimating: boolean;
}

/** Once nothing is awaited, the fingerprint of the page's HTML, which must then stay the same. */
export type SettleStatus = { awaited: string } | { fingerprint: string; hasIntervals: boolean };

/** Starts lazy images and iframes, waits for one animation frame, and tells whether the page is still busy. */
export async function checkSettled({ waitFor, hide, isIdle, isAnimating }: SettleCheck): Promise<SettleStatus> {
  const state = window.__sitediff;
  const roots = state.findRoots();
  const all = <T extends Element>(selector: string): T[] =>
    roots.flatMap((root) => [...root.querySelectorAll<T>(selector)]);
  for (const lazy of all<HTMLImageElement>('img[loading=lazy], iframe[loading=lazy]')) {
    lazy.loading = 'eager';
    lazy.dataset.sitediffLazy = '';
  }
  const frames = state.listFrameStates();
  if (isAnimating) for (const frame of frames) frame.advanceAnimationClock();
  if (isIdle && frames.every(({ pendingTimers }) => pendingTimers.size === 0))
    for (const frame of frames) await frame.runShortTimers();
  await state.nextFrame();

  const absent = waitFor.find((selector) => all(selector).length === 0);
  if (absent && state.blockedNavigations.length === 0)
    return { awaited: `nothing matches browser.wait_for "${absent}"` };
  if (state.listFrameStates().some(({ pendingTimers }) => pendingTimers.size > 0))
    return { awaited: 'its timers keep running' };
  if (document.fonts.status === 'loading' || all<HTMLImageElement>('img').some(({ complete }) => !complete))
    return { awaited: 'its fonts or images keep loading' };

  let html = roots.map((root) => ('documentElement' in root ? root.documentElement?.outerHTML : root.innerHTML)).join();
  for (const hidden of hide.flatMap((selector) => all(selector))) html = html.replace(hidden.outerHTML, '');
  let hash = 0;
  for (let index = 0; index < html.length; index++) hash = (Math.imul(hash, 31) + html.charCodeAt(index)) | 0;
  return { fingerprint: `${html.length} ${hash}`, hasIntervals: frames.some(({ intervals }) => intervals.size > 0) };
}
