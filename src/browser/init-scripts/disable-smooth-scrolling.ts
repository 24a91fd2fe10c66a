/** A smooth scroll, such as to an autofocus field, would still be under way during the screenshot. */
export function disableSmoothScrolling(): void {
  const state = window.__sitediff;
  state.disableSmoothScrolling = () => state.addStyle('*{scroll-behavior:auto!important}');
  state.disableSmoothScrolling();
}
