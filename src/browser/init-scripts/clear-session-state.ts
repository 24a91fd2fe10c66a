/** A reused window keeps its name, session storage and scroll position, but each page must load as on a first visit. */
export function clearSessionState(): void {
  if (window !== top || !location.protocol.startsWith('http')) return;
  window.name = '';
  sessionStorage.clear();
  history.scrollRestoration = 'manual';
}
