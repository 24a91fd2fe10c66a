/** A smooth scroll, as to the field with the focus, would still be under way when the picture is taken. */
export function scrollAtOnce(): void {
  const state = window.__sitediff;
  state.scrollAtOnce = () => state.addStyle('*{scroll-behavior:auto!important}');
  state.scrollAtOnce();
}
