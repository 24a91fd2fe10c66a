/** Notes whether the page reacts to scrolling. Only such a page needs to be scrolled through. */
export function watchScrollListeners(): void {
  const state = window.__sitediff;
  const { observe } = IntersectionObserver.prototype;
  IntersectionObserver.prototype.observe = function (target) {
    state.listensToScrolling = true;
    observe.call(this, target);
  };
  const { addEventListener } = EventTarget.prototype;
  EventTarget.prototype.addEventListener = function (...values) {
    if (values[0] === 'scroll') state.listensToScrolling = true;
    addEventListener.apply(this ?? window, values);
  };
}
