/** Installs the means to override a page's styles, and to undo that. */
export function installStyleOverrides(): void {
  const state = window.__sitediff;
  state.undoStack = [];
  state.overrideStyles = (styles, undoMore) => {
    const attributes = styles.map(([element]) => element.getAttribute('style'));
    const cssTexts = styles.map(([element]) => element.style?.cssText);
    for (const [element, declarations] of styles)
      for (const [name, value] of Object.entries({ ...declarations, transition: 'none' }))
        element.style?.setProperty(name, value, 'important');
    state.undoStack.push(() => {
      undoMore?.();
      for (const [index, [element]] of styles.entries()) {
        element.setAttribute('style', attributes[index] ?? '');
        if (attributes[index] === null) element.removeAttribute('style');
        // A content security policy may forbid the `style` attribute, but never `style.cssText`.
        if (element.style?.cssText !== cssTexts[index]) element.style.cssText = cssTexts[index];
      }
      // Restoring the old styles may start transitions.
      for (const root of state.findRoots())
        for (const animation of root.getAnimations()) if ('transitionProperty' in animation) animation.finish();
    });
  };
  state.addStyle = (css) => {
    const sheets = state.findRoots().map((root) => {
      // A constructed stylesheet can be adopted only in the document that made it.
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
