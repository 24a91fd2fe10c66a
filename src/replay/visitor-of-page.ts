// Ties a side's cookies and `localStorage` to its recordings, in memory only.

import type { SideName } from '../base/sides.js';
import type { VisitorStart } from '../browser/page-load-types.js';
import type { BrowserPool } from '../browser/window-pool.js';
import type { VisitorState } from '../site/auth/read-visitor-state.js';
import type { Site } from '../site/site-interface.js';
import type { Recording } from './recording-format.js';

/** A key of `Recording`. JSON leaves out symbols, so its value cannot be stored by mistake. */
export const VISITOR = Symbol('visitor');

const statesOfRuns = new WeakMap<BrowserPool, Partial<Record<SideName, VisitorState>>>();

/** Observers get no config, so a gatherer leaves its side's state with the run's browser. */
export function rememberVisitor({ browser, side, site }: { browser: BrowserPool; side: SideName; site: Site }): void {
  statesOfRuns.set(browser, { ...statesOfRuns.get(browser), [side]: site.visitor });
}

/** What the page's own origin gets. Undefined if that is nothing. */
export function selectVisitorStart(
  state: VisitorState | undefined,
  recording: Pick<Recording, 'base' | 'url'>,
): VisitorStart | undefined {
  if (!state) return undefined;
  const [page, base] = [new URL(recording.url), new URL(recording.base)];
  const cookies = page.hostname === base.hostname ? state.cookies : [];
  const storage =
    page.origin === base.origin && state.storage.length > 0
      ? state.storage
      : (state.storageByOrigin.get(page.origin) ?? []);
  return cookies.length + storage.length > 0 ? { cookies, storage } : undefined;
}

/** A stored recording, with what is configured for its side now. */
export function withVisitor(recording: Recording, browser: BrowserPool, side: SideName): Recording {
  return {
    ...recording,
    [VISITOR]: selectVisitorStart(statesOfRuns.get(browser)?.[side], recording),
    phone: recording.phone && withVisitor(recording.phone, browser, side),
  };
}
