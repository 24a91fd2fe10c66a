/**
 * Waits for what the page has begun. Gives a fingerprint of its content, which must then stay the same, or else names
 * what is still awaited.
 */
export async function quietState({
  waitFor,
  hide,
  isIdle,
  isMoving,
}: {
  waitFor: string[];
  hide: string[];
  /** No request is under way, for which an interval might be polling. */
  isIdle: boolean;
  /** It has changed with no request, and an animation by frames need not take its full time. */
  isMoving: boolean;
}): Promise<{ print: string; hasIntervals: boolean } | { awaited: string }> {
  const SKIPPED_MS = 400;
  const state = window.__sitediff;
  const roots = state.roots();
  const all = <T extends Element>(selector: string): T[] =>
    roots.flatMap((root) => [...root.querySelectorAll<T>(selector)]);
  for (const lazy of all<HTMLImageElement>('img[loading=lazy], iframe[loading=lazy]')) {
    lazy.loading = 'eager';
    lazy.dataset.sitediffLazy = '';
  }
  const frames = state.ofFrames();
  for (const frame of isMoving ? frames : []) frame.skippedMs += SKIPPED_MS;
  if (isIdle && frames.every(({ pending }) => pending.size === 0)) for (const frame of frames) await frame.hurry();
  await state.nextFrame();

  const absent = waitFor.find((selector) => all(selector).length === 0);
  if (absent && state.departures.length === 0) return { awaited: `nothing matches browser.wait_for "${absent}"` };
  if (state.ofFrames().some(({ pending }) => pending.size > 0)) return { awaited: 'its timers keep running' };
  if (document.fonts.status === 'loading' || all<HTMLImageElement>('img').some(({ complete }) => !complete))
    return { awaited: 'its fonts or images keep loading' };

  let html = roots.map((root) => ('documentElement' in root ? root.documentElement?.outerHTML : root.innerHTML)).join();
  for (const hidden of hide.flatMap((selector) => all(selector))) html = html.replace(hidden.outerHTML, '');
  let hash = 0;
  for (let index = 0; index < html.length; index++) hash = (Math.imul(hash, 31) + html.charCodeAt(index)) | 0;
  return { print: `${html.length} ${hash}`, hasIntervals: frames.some(({ intervals }) => intervals.size > 0) };
}
