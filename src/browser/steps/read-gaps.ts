/** What a page has that was not looked at. */
export function readGaps(): { hasSlowTimers: boolean; hashRoutes: string[] } {
  const hashes = Array.from(document.links, ({ origin, hash }) => (origin === location.origin ? hash : ''));
  const hashRoutes = [...new Set(hashes.filter((hash) => /^#!?\/./.test(hash)))];
  return { hasSlowTimers: window.__sitediff.slow.size > 0, hashRoutes };
}
