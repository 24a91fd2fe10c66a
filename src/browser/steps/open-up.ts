import type { PageState } from './shared.js';

/** Lets later steps see into shadow roots and WebGL canvases, and tells them whether scrolling does anything. */
export function openUp(): void {
  const state: PageState = window.__sitediff;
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
    const target = this ?? window;
    if (values[0] === 'scroll' && (target === window || target === document)) state.heedsScrolling = true;
    addEventListener.apply(target, values);
  };

  state.roots = () => {
    const roots: (Document | ShadowRoot)[] = [document];
    for (const root of roots) {
      for (const element of root.querySelectorAll('*')) {
        const inner = element.shadowRoot ?? (element as HTMLIFrameElement).contentDocument;
        if (inner) roots.push(inner);
      }
    }
    return roots;
  };
  state.undos = [];
  state.force = (styles) => {
    const written = styles.map(([element]) => element.getAttribute('style'));
    for (const [element, own] of styles)
      for (const [name, value] of Object.entries({ ...own, transition: 'none' }))
        element.style?.setProperty(name, value, 'important');
    state.undos.push(() => {
      for (const [index, [element]] of styles.entries()) {
        element.setAttribute('style', written[index] ?? '');
        if (written[index] === null) element.removeAttribute('style');
      }
      // Going back may start transitions.
      for (const root of state.roots())
        for (const animation of root.getAnimations()) if ('transitionProperty' in animation) animation.finish();
    });
  };
  state.addStyle = (css) => {
    const sheets = state.roots().map((root) => {
      // A sheet belongs to one document.
      const sheet = new ((root.ownerDocument ?? root).defaultView ?? window).CSSStyleSheet();
      sheet.replaceSync(css);
      root.adoptedStyleSheets.push(sheet);
      return sheet;
    });
    return () => {
      for (const sheet of sheets) sheet.replaceSync('');
    };
  };
}
