/** Gives the later steps what several of them need. */
export function addHelpers(): void {
  const state = window.__sitediff;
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
  state.ofFrames = () => [
    ...new Set(state.roots().map((root) => (root.ownerDocument ?? root).defaultView?.__sitediff ?? state)),
  ];
  state.elements = () => state.roots().flatMap((root) => [...root.querySelectorAll<HTMLElement>('*')]);
  state.scrolls = (element) =>
    element !== element.ownerDocument.documentElement &&
    (element.scrollHeight > element.clientHeight + 1 || element.scrollWidth > element.clientWidth + 1) &&
    (/auto|scroll/.test(getComputedStyle(element).overflow) || element.localName === 'textarea');
  state.isFaded = (element) => {
    const { opacity, visibility } = getComputedStyle(element);
    if (opacity === '0' || element.style?.visibility === 'hidden') return true;
    return visibility === 'hidden' && getComputedStyle(element.parentElement ?? element).visibility !== 'hidden';
  };
  state.revealed = [];
  state.undos = [];
  state.force = (styles, undoMore) => {
    const written = styles.map(([element]) => element.getAttribute('style'));
    const applied = styles.map(([element]) => element.style?.cssText);
    for (const [element, own] of styles)
      for (const [name, value] of Object.entries({ ...own, transition: 'none' }))
        element.style?.setProperty(name, value, 'important');
    state.undos.push(() => {
      undoMore?.();
      for (const [index, [element]] of styles.entries()) {
        element.setAttribute('style', written[index] ?? '');
        if (written[index] === null) element.removeAttribute('style');
        // A policy may forbid the attribute, but not what a script sets.
        if (element.style?.cssText !== applied[index]) element.style.cssText = applied[index];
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
