import type { PageState } from './shared-window-state-types.js';

export interface RedirectAttempts {
  navigations: PageState['blockedNavigations'];
  /** The content of `<meta http-equiv="refresh">`, which may not be due yet. */
  refresh: string;
  base: string;
}

/** The page's attempts to send its visitor elsewhere, by script or by tag. */
export function readRedirectAttempts(): RedirectAttempts {
  const refresh = document.querySelector<HTMLMetaElement>('meta[http-equiv=refresh i]')?.content ?? '';
  return { navigations: window.__sitediff.blockedNavigations, refresh, base: document.baseURI };
}
