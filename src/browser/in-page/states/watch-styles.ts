/**
 * Chooses the elements whose styles are watched. Returns their sorts, and the markup of those that are hidden. Under
 * the same CSS, two pages with the same result can differ in the state only as they do at rest.
 */
export function watchStyles({ selectors, properties }: { selectors: string[]; properties: string[] }): string {
  const state = window.__sitediff;
  const isShown = (element: Element): boolean => {
    const { right, bottom, width, height } = element.getBoundingClientRect();
    const isOnPage = width > 1 && height > 1 && right + scrollX > 0 && bottom + scrollY > 0;
    return isOnPage && element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  };
  const elements = new Set<Element>();
  const sorts = new Set<string>();
  for (const root of state.findRoots())
    for (const selector of selectors) {
      let matches: Iterable<Element> = [];
      try {
        matches = root.querySelectorAll(selector);
      } catch {
        // A selector such as `::slotted(p)` is valid only in a stylesheet.
      }
      for (const element of matches) {
        if (element.closest('head, script, style, [data-sitediff-hidden]')) continue;
        elements.add(element);
        sorts.add(`${selector} ${element.localName} ${element.getAttribute('class')} ${element.getAttribute('style')}`);
      }
    }
  const hidden = new Set([...elements].filter((element) => !isShown(element)));
  for (const element of hidden)
    if (!hidden.has(element.parentElement as Element))
      for (const inner of [element, ...element.querySelectorAll('*')])
        sorts.add(
          `${inner.localName} ${inner.getAttribute('class')} ${inner.getAttribute('src')} ${inner.childElementCount > 0 || inner.textContent}`,
        );
  sorts.add([...hidden].map((element) => hidden.has(element.parentElement as Element) || element.textContent).join());

  const read = (element: Element): string[] =>
    [null, '::before', '::after'].flatMap((pseudo) => {
      const style = getComputedStyle(element, pseudo);
      const exists = !pseudo || style.content !== 'none';
      return [
        ...properties.map((name) => (exists ? style.getPropertyValue(name) : '')),
        pseudo ? style.content : ((element as HTMLImageElement).currentSrc ?? ''),
      ];
    });
  state.watchedStyles = { elements: [...elements], read, isShown };
  return [...sorts].sort().join('\n');
}

export function noteStylesAtRest(): void {
  const watched = window.__sitediff.watchedStyles;
  if (watched)
    watched.atRest = watched.elements.map((element) => ({
      values: watched.read(element),
      isShown: watched.isShown(element),
    }));
}

/** What the page's state does to each sort of watched element. An entry ends in `appears` for an element or image that only the state shows. */
export function readStateDelta(): string[] {
  const { elements = [], atRest = [], read, isShown } = window.__sitediff.watchedStyles ?? {};
  const entries = new Set<string>();
  for (const [index, element] of elements.entries()) {
    const [rest, isShownNow] = [atRest[index], !!isShown?.(element)];
    if (!rest.isShown && !isShownNow) continue;
    const label = `${element.localName}.${element.getAttribute('class')}`;
    if (!rest.isShown) entries.add(`${label} appears`);
    for (const [column, value] of (read?.(element) ?? []).entries()) {
      const namesFile = /url\(|^https?:/.test(value);
      if (value !== rest.values[column]) entries.add(`${label} ${column} ${namesFile ? 'appears' : value}`);
    }
  }
  return [...entries];
}
