/** Spreads out each box that scrolls, so that a picture shows all of it. Tells whether there is one. */
export function unroll(): boolean {
  const state = window.__sitediff;
  const scrolls = (element: Element): boolean =>
    element !== document.documentElement &&
    (element.scrollHeight > element.clientHeight + 1 || element.scrollWidth > element.clientWidth + 1) &&
    (/auto|scroll/.test(getComputedStyle(element).overflow) || element.localName === 'textarea');
  const all = state.roots().flatMap((root) => [...root.querySelectorAll<HTMLElement>('*')]);
  const written = new Map<HTMLElement, string | null>();
  const force = (element: HTMLElement, rules: Record<string, string>): void => {
    if (!written.has(element)) written.set(element, element.getAttribute('style'));
    for (const [name, value] of Object.entries(rules)) element.style.setProperty(name, value, 'important');
  };
  for (const box of all.filter(scrolls)) {
    const { scrollHeight, clientHeight } = box;
    for (let outer: HTMLElement | null = box; outer; outer = outer.parentElement) {
      const isFixed = getComputedStyle(outer).position === 'fixed';
      force(outer, { overflow: 'visible', transition: 'none', ...(isFixed && { position: 'absolute' }) });
    }
    if (scrollHeight > clientHeight + 1) force(box, { 'min-height': `${scrollHeight}px` });
  }
  for (const frame of all.filter((element): element is HTMLIFrameElement => element.localName === 'iframe')) {
    const height = frame.contentDocument?.documentElement?.scrollHeight ?? 0;
    if (height > frame.clientHeight) force(frame, { 'min-height': `${height}px` });
  }
  state.rollUp = () => {
    for (const [element, style] of written) {
      element.setAttribute('style', style ?? '');
      if (style === null) element.removeAttribute('style');
    }
  };
  return written.size > 0;
}
