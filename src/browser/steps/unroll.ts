/** How much of a page has to be looked at again. */
export type Unrolled = 'nothing' | 'first screen' | 'all';

/** Spreads out each box that scrolls, and lets what may lie over other content show it through. */
export function unroll(): Unrolled {
  const SEALED_FRAME = { scrollWidth: 0, scrollHeight: 4096 };
  const state = window.__sitediff;
  const all = state.elements();
  const forced: [HTMLElement, Record<string, string>][] = [];
  const outerOf = (element: HTMLElement): HTMLElement | undefined =>
    element.assignedSlot ?? element.parentElement ?? ((element.parentNode as ShadowRoot).host as HTMLElement);
  const contentOf = (element: HTMLElement): typeof SEALED_FRAME | undefined => {
    if (element.localName !== 'iframe') return state.scrolls(element) ? element : undefined;
    const inner = (element as HTMLIFrameElement).contentDocument?.documentElement;
    if (!inner) return element.hasAttribute('sandbox') ? SEALED_FRAME : undefined;
    return inner.scrollHeight > element.clientHeight || inner.scrollWidth > element.clientWidth ? inner : undefined;
  };

  const opened = new Set<HTMLElement>();
  const boxes = all.filter((element) => element.clientWidth > 0 && contentOf(element));
  for (const box of boxes)
    for (let outer = box as HTMLElement | undefined; outer; outer = outerOf(outer)) opened.add(outer);
  for (const element of opened) {
    const { scrollWidth = 0, scrollHeight = 0 } = contentOf(element) ?? {};
    forced.push([
      element,
      {
        overflow: 'visible',
        contain: 'none',
        'clip-path': 'none',
        height: 'auto',
        'min-height': `${Math.max(scrollHeight, element.clientHeight)}px`,
        'max-height': 'none',
        ...(scrollWidth > element.clientWidth + 1 && { 'min-width': `${scrollWidth}px` }),
        ...(getComputedStyle(element).position === 'fixed' && { position: 'absolute' }),
      },
    ]);
  }

  let hasSticky = false;
  for (const element of all.filter((one) => !opened.has(one))) {
    const { position, float, opacity, bottom } = getComputedStyle(element);
    const outer = outerOf(element);
    const staysInView = position === 'fixed' || (position === 'sticky' && bottom !== 'auto');
    const isBesideBox =
      !!outer &&
      opened.has(outer) &&
      (position !== 'static' || float !== 'none' || /flex|grid|row/.test(getComputedStyle(outer).display));
    if (!(staysInView || isBesideBox) || opacity !== '1' || element.getClientRects().length === 0) continue;
    forced.push([element, { opacity: '0.5' }]);
    hasSticky ||= staysInView;
  }
  state.force(forced);
  return boxes.length > 0 ? 'all' : hasSticky ? 'first screen' : 'nothing';
}
