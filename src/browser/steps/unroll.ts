import type { Box } from '../../look/capture.js';

/** Spreads out each box that scrolls or slides, and lets what may lie over other content show it through. Gives where that is. */
export async function unroll(): Promise<Box[]> {
  const SEALED_FRAME = { scrollWidth: 0, scrollHeight: 4096 };
  const FRAMES_TO_WAKE = 3;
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
  const boxes = all.filter((element) => {
    if (!(element.clientWidth > 0)) return false;
    const sliding = state.slidingIn(element);
    for (const part of sliding) forced.push([part, { transform: 'none', translate: 'none' }]);
    return sliding.length > 0 || contentOf(element);
  });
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

  // A parallax picture is drawn only where the window is, and another origin's frame only while it is in that.
  const parallax = all.flatMap((element): HTMLElement[] => {
    const { backgroundAttachment, position } = getComputedStyle(element);
    if (backgroundAttachment.includes('fixed') && !/^(?:html|body)$/.test(element.localName)) {
      forced.push([element, { 'background-attachment': 'scroll' }]);
      return [element];
    }
    const outer = position === 'fixed' && element.parentElement;
    if (!outer || getComputedStyle(outer).clipPath + getComputedStyle(outer).clip === 'noneauto') return [];
    forced.push([element, { position: 'relative' }]);
    return [outer];
  });
  const sealed = all.filter(
    (element) =>
      element instanceof HTMLIFrameElement &&
      !element.contentDocument &&
      element.getBoundingClientRect().top >= innerHeight,
  );
  for (const [index, frame] of sealed.entries()) {
    const place = {
      position: 'fixed',
      inset: '0 auto auto 0',
      width: `${frame.clientWidth}px`,
      height: `${frame.clientHeight}px`,
    };
    forced.push([frame, { ...place, 'z-index': '2147483647', opacity: `${1 / (index + 2)}` }]);
  }
  state.force(forced);
  for (let frames = 0; sealed.length > 0 && frames < FRAMES_TO_WAKE; frames++) await state.nextFrame();

  const page = document.documentElement;
  const areaOf = (box: Element): Box => {
    const frame = box.ownerDocument === document ? undefined : box.ownerDocument.defaultView?.frameElement;
    if (frame) return areaOf(frame);
    const { x, y, width, height } = box.getBoundingClientRect();
    const [top, length] = [y + scrollY, Math.max(height, box.scrollHeight)];
    // Such a page counts from its right edge, and a picture from its left.
    if (getComputedStyle(document.body ?? page).direction === 'rtl') return [0, top, page.scrollWidth, length];
    return [x + scrollX, top, Math.max(width, box.scrollWidth), length];
  };
  return [
    ...[...boxes, ...parallax, ...sealed].map(areaOf),
    ...(hasSticky ? [[0, 0, page.scrollWidth, innerHeight] as Box] : []),
  ];
}
