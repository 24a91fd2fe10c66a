/** A smooth scroll, as to the field with the focus, would still be under way when the picture is taken. */
export function scrollAtOnce(): void {
  window.__sitediff.addStyle('*{scroll-behavior:auto!important}');
}
