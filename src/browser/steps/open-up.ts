/** Lets later steps see into shadow roots and WebGL canvases, and tells them whether scrolling does anything. */
export function openUp(): void {
  const state = window.__sitediff;
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (options) {
    return attachShadow.call(this, { ...options, mode: 'open' });
  };
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (this: HTMLCanvasElement, kind: string, options?: object) {
    return getContext.call(this, kind, { ...options, preserveDrawingBuffer: true });
  } as typeof getContext;

  const { observe } = IntersectionObserver.prototype;
  IntersectionObserver.prototype.observe = function (target) {
    state.heedsScrolling = true;
    observe.call(this, target);
  };
  const { addEventListener } = EventTarget.prototype;
  EventTarget.prototype.addEventListener = function (...values) {
    if (values[0] === 'scroll') state.heedsScrolling = true;
    addEventListener.apply(this ?? window, values);
  };
}
