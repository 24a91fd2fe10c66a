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
  const isClippedAway = (path: string): boolean => {
    const corners = /^polygon\((.*)\)$/.exec(path)?.[1].split(', ') ?? [];
    const isFlat = (axis: number): boolean =>
      new Set(corners.map((corner) => Number.parseFloat(corner.split(' ')[axis]))).size === 1;
    return /^inset\((?:[^)]*\b100%|50%\))|^(?:circle|ellipse)\(0(?:px|%)/.test(path) || isFlat(0) || isFlat(1);
  };
  state.unveiling = (element) => {
    const { opacity, visibility, clipPath, transform, backfaceVisibility } = getComputedStyle(element);
    const isHidden =
      element.style?.visibility === 'hidden' ||
      (visibility === 'hidden' && getComputedStyle(element.parentElement ?? element).visibility !== 'hidden');
    const isTurnedAway = backfaceVisibility === 'hidden' && transform !== 'none' && new DOMMatrix(transform).m33 <= 0;
    return {
      ...(opacity === '0' && { opacity: '1' }),
      ...(isHidden && { visibility: 'visible' }),
      ...(clipPath !== 'none' && isClippedAway(clipPath) && { 'clip-path': 'none' }),
      ...((isTurnedAway || transform.startsWith('matrix(0, 0, 0, 0,')) && { transform: 'none' }),
    };
  };
  state.isFaded = (element) => Object.keys(state.unveiling(element)).length > 0;
  state.moveOn = async () => {
    // Some libraries take a longer step for a stall, and skip it.
    const STEP_MS = 400;
    for (const frame of state.ofFrames()) {
      frame.elapsedMs += STEP_MS;
      frame.skippedMs += STEP_MS;
      await frame.hurry();
    }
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
