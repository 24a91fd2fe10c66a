// The configured cookies and `localStorage` that a side's scripts start with.

import type { SiteConfig } from '../site-interface.js';
import { parseStorageStateOrigins } from './parse-playwright-cookies.js';

export interface VisitorCookie {
  name: string;
  value: string;
  path: string;
}

export type StorageEntries = [name: string, value: string][];

/** It holds secrets, so it must not get into anything that is stored. */
export interface VisitorState {
  /** Those that a script may read. */
  cookies: VisitorCookie[];
  /** That of the side's own origin. */
  storage: StorageEntries;
  /** For a page that redirects elsewhere, or that was stored from another origin. */
  storageByOrigin: Map<string, StorageEntries>;
}

/** Cookies that the site sets during a run are left out, as they depend on the order in which pages are read. */
export async function readVisitorState({ address, http }: SiteConfig): Promise<VisitorState> {
  const lines = [http.headers.cookie === undefined ? http.cookie : http.headers.cookie].flat();
  const pairs = lines.join(';').matchAll(/([^;=\s]+)=([^;]*)/g);
  const cookies = Array.from(pairs, ([, name, value]) => ({ name, value: value.trim(), path: '/' }));
  if (!http.cookieFile || address.kind === 'folder') return { cookies, storage: [], storageByOrigin: new Map() };

  const site = new URL(address.base);
  const customOrigin = `${site.protocol}//${[http.headers.host].flat().at(-1) || site.host}`;
  const asRequested = URL.canParse(customOrigin) ? new URL(customOrigin) : site;
  const { listScriptCookies } = await import('./load-and-store-cookies.js');
  const storageByOrigin = parseStorageStateOrigins(http.cookieFile);
  return {
    cookies: [...cookies, ...listScriptCookies(http.cookieFile, site, asRequested)],
    storage: storageByOrigin.get(asRequested.origin) ?? storageByOrigin.get(site.origin) ?? [],
    storageByOrigin,
  };
}
