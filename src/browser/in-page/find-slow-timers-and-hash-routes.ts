/** Finds what the run must warn of as not compared: slow timers, and links to routes such as `#/about`. */
export function findUncomparedContent(): { hasSlowTimers: boolean; hashRoutes: string[] } {
  const hashes = Array.from(document.links, ({ origin, hash }) => (origin === location.origin ? hash : ''));
  const hashRoutes = [...new Set(hashes.filter((hash) => /^#!?\/./.test(hash)))];
  return { hasSlowTimers: window.__sitediff.slowTimers.size > 0, hashRoutes };
}
