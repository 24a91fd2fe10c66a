/** Spreads out each box that scrolls, so that a picture shows all of it. Tells whether there is one. */
export function unroll(): boolean {
  const state = window.__sitediff;
  const scrolls = (element: Element): boolean =>
    element !== document.documentElement &&
    (element.scrollHeight > element.clientHeight + 1 || element.scrollWidth > element.clientWidth + 1) &&
    (/auto|scroll/.test(getComputedStyle(element).overflow) || element.localName === 'textarea');
  const all = state.roots().flatMap((root) => [...root.querySelectorAll<HTMLElement>('*')]);
  const forced: [HTMLElement, Record<string, string>][] = [];
  for (const box of all.filter(scrolls)) {
    const { scrollHeight, clientHeight } = box;
    for (let outer: HTMLElement | null = box; outer; outer = outer.parentElement) {
      const isFixed = getComputedStyle(outer).position === 'fixed';
      forced.push([outer, { overflow: 'visible', ...(isFixed && { position: 'absolute' }) }]);
    }
    if (scrollHeight > clientHeight + 1) forced.push([box, { 'min-height': `${scrollHeight}px` }]);
  }
  for (const frame of all.filter((element): element is HTMLIFrameElement => element.localName === 'iframe')) {
    const height = frame.contentDocument?.documentElement?.scrollHeight ?? 0;
    if (height > frame.clientHeight) forced.push([frame, { 'min-height': `${height}px` }]);
  }
  state.force(forced);
  return forced.length > 0;
}
