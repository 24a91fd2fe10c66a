import type { Box } from '../drawn-page-types.js';
import type { StyleOverrides } from './shared-window-state-types.js';

/**
 * Expands each scroll container and carousel to show all of its content, and makes elements that may cover content,
 * such as a fixed header, half transparent. Returns the areas that need another screenshot.
 */
export async function expandScrollContainers(): Promise<Box[]> {
  const SANDBOXED_IFRAME = { scrollWidth: 0, scrollHeight: 4096 };
  const FRAMES_TO_REDRAW = 3;
  const state = window.__sitediff;
  const all = state.findElements();
  const overrides: StyleOverrides = [];
  const findParent = (element: HTMLElement): HTMLElement | undefined =>
    element.assignedSlot ?? element.parentElement ?? ((element.parentNode as ShadowRoot).host as HTMLElement);
  const measureOverflow = (element: HTMLElement): typeof SANDBOXED_IFRAME | undefined => {
    if (element.localName !== 'iframe') return state.isScrollable(element) ? element : undefined;
    const inner = (element as HTMLIFrameElement).contentDocument?.documentElement;
    if (!inner) return element.hasAttribute('sandbox') ? SANDBOXED_IFRAME : undefined;
    return inner.scrollHeight > element.clientHeight || inner.scrollWidth > element.clientWidth ? inner : undefined;
  };

  const expanded = new Set<HTMLElement>();
  const boxes = all.filter((element) => {
    if (!(element.clientWidth > 0)) return false;
    const carouselParts = state.findCarouselParts(element);
    for (const part of carouselParts) overrides.push([part, { transform: 'none', translate: 'none' }]);
    return carouselParts.length > 0 || measureOverflow(element);
  });
  for (const box of boxes)
    for (let outer = box as HTMLElement | undefined; outer; outer = findParent(outer)) expanded.add(outer);
  for (const element of expanded) {
    const { scrollWidth = 0, scrollHeight = 0 } = measureOverflow(element) ?? {};
    overrides.push([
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
  for (const element of all.filter((one) => !expanded.has(one))) {
    const { position, float, opacity, bottom } = getComputedStyle(element);
    const outer = findParent(element);
    const staysInView = position === 'fixed' || (position === 'sticky' && bottom !== 'auto');
    const isBesideBox =
      !!outer &&
      expanded.has(outer) &&
      (position !== 'static' || float !== 'none' || /flex|grid|row/.test(getComputedStyle(outer).display));
    if (!(staysInView || isBesideBox) || opacity !== '1' || element.getClientRects().length === 0) continue;
    overrides.push([element, { opacity: '0.5' }]);
    hasSticky ||= staysInView;
  }

  const viewportOnly = state.exposeViewportOnlyContent(all);
  state.overrideStyles([...overrides, ...viewportOnly]);
  for (let frames = 0; viewportOnly.length > 0 && frames < FRAMES_TO_REDRAW; frames++) await state.nextFrame();

  const page = document.documentElement;
  const measureArea = (box: Element): Box => {
    const frame = box.ownerDocument === document ? undefined : box.ownerDocument.defaultView?.frameElement;
    if (frame) return measureArea(frame);
    const { x, y, width, height } = box.getBoundingClientRect();
    const [top, length] = [y + scrollY, Math.max(height, box.scrollHeight)];
    // A right-to-left page measures from its right edge and a screenshot from its left, so the whole width is taken.
    if (getComputedStyle(document.body ?? page).direction === 'rtl') return [0, top, page.scrollWidth, length];
    return [x + scrollX, top, Math.max(width, box.scrollWidth), length];
  };
  return [
    ...[...boxes, ...viewportOnly.map(([element]) => element)].map(measureArea),
    ...(hasSticky ? [[0, 0, page.scrollWidth, innerHeight] as Box] : []),
  ];
}
