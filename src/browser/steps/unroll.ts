import type { Box } from '../page-capture.js';
import type { Forced } from './shared.js';

/** Spreads out each box that scrolls or slides, and lets what may cover content show it through. Gives where that is. */
export async function unroll(): Promise<Box[]> {
  const SEALED_FRAME = { scrollWidth: 0, scrollHeight: 4096 };
  const FRAMES_TO_WAKE = 3;
  const state = window.__sitediff;
  const all = state.elements();
  const forced: Forced = [];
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

  const windowBound = state.windowBound(all);
  state.force([...forced, ...windowBound]);
  for (let frames = 0; windowBound.length > 0 && frames < FRAMES_TO_WAKE; frames++) await state.nextFrame();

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
    ...[...boxes, ...windowBound.map(([element]) => element)].map(areaOf),
    ...(hasSticky ? [[0, 0, page.scrollWidth, innerHeight] as Box] : []),
  ];
}
