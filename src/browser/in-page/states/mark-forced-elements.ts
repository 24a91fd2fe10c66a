/**
 * Gives the attribute `mark` to the elements that the selectors match, or to their ancestors, so that the browser can
 * find them to force a state. With no selectors, takes the attribute away.
 */
export function markElements({
  mark,
  selectors,
  marksAncestors,
}: {
  mark: string;
  selectors: string[];
  marksAncestors?: boolean;
}): void {
  for (const root of window.__sitediff.findRoots()) {
    for (const element of root.querySelectorAll(`[${mark}]`)) element.removeAttribute(mark);
  }
  for (const root of window.__sitediff.findRoots())
    for (const selector of selectors.map((one) => `:is(${one})`).filter((one) => CSS.supports(`selector(${one})`)))
      for (const element of root.querySelectorAll(selector)) {
        if (!marksAncestors) element.setAttribute(mark, '');
        else if (element.checkVisibility())
          for (let outer = element.parentElement; outer && !outer.hasAttribute(mark); outer = outer.parentElement)
            outer.setAttribute(mark, '');
      }
}
