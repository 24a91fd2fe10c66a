/** Which elements of a page are compared. */
export interface ElementFilter {
  hide: { selector: string; contains?: string; keepsBox?: boolean }[];
  /** Selectors. If any of them matches, everything outside their matches is hidden. */
  only: string[];
}

/** Hides what is not compared. Returns the selectors that the browser does not know, such as `:contains()`. */
export function hideIgnoredElements({ hide, only }: ElementFilter): string[] {
  const unknown: string[] = [];
  const roots = window.__sitediff.findRoots();
  const all = (selector: string): Element[] => {
    try {
      return roots.flatMap((root) => [...root.querySelectorAll(selector)]);
    } catch {
      unknown.push(selector);
      return [];
    }
  };
  const chosen = only.flatMap(all).filter((element) => document.body?.contains(element));
  for (const { selector, contains = '', keepsBox } of hide) {
    for (const element of all(selector).filter(({ textContent }) => textContent?.includes(contains))) {
      if (keepsBox) element.replaceChildren();
      else element.setAttribute('data-sitediff-hidden', '');
    }
  }
  const prune = (parent: Element): void => {
    for (const child of chosen.includes(parent) ? [] : [...parent.childNodes]) {
      if (!(child instanceof Element)) child.remove();
      else if (chosen.some((element) => child.contains(element))) prune(child);
      else child.setAttribute('data-sitediff-hidden', '');
    }
  };
  if (chosen.length > 0) prune(document.body);
  for (const element of all('[data-sitediff-hidden]'))
    (element as HTMLElement).style?.setProperty('display', 'none', 'important');
  return unknown;
}
