/** Installs the search for hover menus in the stylesheets, as in `li:hover > ul { display: block }`. */
export function installHoverFinder(): void {
  const REVEALING = /^(?:display|visibility|opacity|transform|translate|scale|clip|(?:max-)?height|left|right|top)/;
  const USUAL_MENU = ':is(li, nav *, header *):hover > :has(a[href])';
  const state = window.__sitediffControls;

  let hasUnreadSheet = false;
  const listRules = (sheet: CSSStyleSheet | null): CSSRule[] => {
    try {
      return [...(sheet?.cssRules ?? [])];
    } catch {
      // The browser keeps another origin's rules to itself.
      hasUnreadSheet = true;
      return [];
    }
  };
  function* listSelectors(rules: CSSRule[], outer = ''): Iterable<string> {
    for (const rule of rules) {
      if (rule instanceof CSSImportRule) yield* listSelectors(listRules(rule.styleSheet));
      if (rule instanceof CSSMediaRule && !matchMedia(rule.conditionText).matches) continue;
      const { selectorText, style, cssRules } = rule as CSSStyleRule;
      const selector = selectorText?.replaceAll('&', `:is(${outer || ':root'})`) ?? outer;
      if (selector.includes(':hover') && [...(style ?? [])].some((name) => REVEALING.test(name))) yield selector;
      if (cssRules?.length > 0) yield* listSelectors([...cssRules], selector);
    }
  }
  const selectAll = (root: Document | ShadowRoot, selector: string): HTMLElement[] => {
    try {
      return [...root.querySelectorAll<HTMLElement>(selector.replace(/(?<!\\):hover/g, ':is(*)'))];
    } catch {
      return [];
    }
  };

  state.findHoverTriggers = (visible) => {
    const triggers = new Set<HTMLElement>();
    for (const root of window.__sitediff.findRoots().filter((one) => (one.ownerDocument ?? one) === document)) {
      const rules = [...root.styleSheets, ...root.adoptedStyleSheets].flatMap(listRules);
      const selectors = [...listSelectors(rules)];
      for (const selector of hasUnreadSheet ? [...selectors, USUAL_MENU] : selectors) {
        // A single sign, such as the ¶ of each heading, is no menu.
        const hidden = selectAll(root, selector).filter(
          (element) => !visible.has(element) && (element.textContent.trim().length > 1 || element.querySelector('img')),
        );
        for (const element of hidden) {
          const sibling = /:hover\)*\s*[+~]/.test(selector) ? element.previousElementSibling : null;
          const trigger = (sibling as HTMLElement | null) ?? state.getParent(element);
          if (trigger && visible.has(trigger)) triggers.add(trigger);
        }
      }
    }
    return triggers;
  };
}
