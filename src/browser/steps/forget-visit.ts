/** A window keeps these from one page to the next, and each page is to get a first visit. */
export function forgetVisit(): void {
  if (window !== top || !location.protocol.startsWith('http')) return;
  window.name = '';
  sessionStorage.clear();
  history.scrollRestoration = 'manual';
}
