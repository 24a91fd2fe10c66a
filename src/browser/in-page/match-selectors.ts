/** For each selector, the positions of the nodes that it matches among those that were last read, as JSON. */
export function matchSelectors(selectors: [selector: string, root: number][]): string {
  const state = window.__sitediff;
  const roots = state.findRoots();
  const positions = new Map(state.capturedElements?.map((element, position) => [element, position]));
  const matches = selectors.map(([selector, root]) => {
    try {
      return Array.from(roots[root].querySelectorAll(selector)).flatMap((element) => positions.get(element) ?? []);
    } catch {
      // A selector such as `::slotted(p)` is valid only in a stylesheet.
      return [];
    }
  });
  return JSON.stringify(matches);
}
