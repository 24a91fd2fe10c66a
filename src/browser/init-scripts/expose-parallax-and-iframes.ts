import type { StyleOverrides } from '../in-page/shared-window-state-types.js';

/**
 * The browser draws parallax backgrounds and cross-origin iframes only inside the viewport. Installs the helper that
 * finds them, with the styles that bring them into a full-page screenshot.
 */
export function installViewportOnlyHelper(): void {
  const state = window.__sitediff;
  const unfixParallax = (element: HTMLElement): StyleOverrides => {
    const { backgroundAttachment, position } = getComputedStyle(element);
    if (backgroundAttachment.includes('fixed') && !/^(?:html|body)$/.test(element.localName))
      return [[element, { 'background-attachment': 'scroll' }]];
    const parent = position === 'fixed' && element.parentElement;
    if (!parent) return [];
    const { clip, clipPath, position: parentPosition } = getComputedStyle(parent);
    if (clip === 'auto' && clipPath === 'none') return [];
    return [
      [element, { position: 'absolute' }],
      [parent, { position: parentPosition === 'static' ? 'relative' : parentPosition }],
    ];
  };
  const isUndrawnIframe = (element: HTMLElement): boolean =>
    element instanceof HTMLIFrameElement &&
    !element.contentDocument &&
    element.getBoundingClientRect().top >= innerHeight;
  /** Stacks the iframes in the viewport, each so transparent that those under it show through. */
  const moveIntoViewport = (frame: HTMLElement, index: number): StyleOverrides[number] => [
    frame,
    {
      position: 'fixed',
      inset: '0 auto auto 0',
      width: `${frame.clientWidth}px`,
      height: `${frame.clientHeight}px`,
      'z-index': '2147483647',
      opacity: `${1 / (index + 2)}`,
    },
  ];
  state.exposeViewportOnlyContent = (all) => [
    ...all.flatMap(unfixParallax),
    ...all.filter(isUndrawnIframe).map(moveIntoViewport),
  ];
}
