/** Installs queries that also reach into shadow roots and same-origin iframes. */
export function installDomQueries(): void {
  const state = window.__sitediff;
  state.findRoots = () => {
    const roots: (Document | ShadowRoot)[] = [document];
    for (const root of roots) {
      for (const element of root.querySelectorAll('*')) {
        const inner = element.shadowRoot ?? (element as HTMLIFrameElement).contentDocument;
        if (inner) roots.push(inner);
      }
    }
    return roots;
  };
  state.findElements = () => state.findRoots().flatMap((root) => [...root.querySelectorAll<HTMLElement>('*')]);
  state.isScrollable = (element) =>
    element !== element.ownerDocument.documentElement &&
    (element.scrollHeight > element.clientHeight + 1 || element.scrollWidth > element.clientWidth + 1) &&
    (/auto|scroll/.test(getComputedStyle(element).overflow) || element.localName === 'textarea');
}
