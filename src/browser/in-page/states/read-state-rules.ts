import type { StateRules, StateSigns } from '../../state-types.js';

/** The rules that depend on a state, in the stylesheets that can be read. */
export function readStateRules(signs: StateSigns): StateRules {
  const [pseudoClass, media, declaration] = [signs.pseudoClass, signs.media, signs.declaration].map(
    (source) => new RegExp(source ?? '(?!)'),
  );
  const selectors = new Set<string>();
  const properties = new Set<string>();
  let hash = 0x811c9dc5;
  const addToHash = (text: string): void => {
    for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  };
  const visit = (holder: CSSStyleSheet | CSSGroupingRule, outer: string, isInState: boolean): void => {
    const query = (holder as CSSStyleSheet).media?.mediaText ?? '';
    const dependsOnState = isInState || media.test(query);
    if (query && !dependsOnState && !matchMedia(query).matches) return;
    let rules: Iterable<CSSRule>;
    try {
      rules = holder.cssRules ?? [];
    } catch {
      // Another origin's stylesheet cannot be read. The caller has its text.
      return;
    }
    for (const rule of rules as Iterable<CSSStyleRule & CSSImportRule>) {
      const own = rule.selectorText ?? '';
      const selector = !outer ? own : own ? own.replaceAll('&', `:is(${outer})`) : outer;
      const isStateRule =
        dependsOnState ||
        pseudoClass.test(selector) ||
        (!!signs.declaration && declaration.test(rule.style?.cssText ?? ''));
      if (selector && rule.style?.length && isStateRule) {
        selectors.add(selector);
        for (const name of rule.style) properties.add(name);
      }
      if (rule.styleSheet) visit(rule.styleSheet, outer, dependsOnState || media.test(rule.media.mediaText));
      else if (rule.cssRules?.length) visit(rule, selector, dependsOnState);
    }
  };
  for (const root of window.__sitediff.findRoots()) {
    for (const sheet of [...root.styleSheets, ...root.adoptedStyleSheets]) {
      if (sheet.disabled) continue;
      addToHash(`${sheet.media.mediaText} ${sheet.href?.replace(/\?.*/, '').replace(/^.*\//, '')}`);
      if (!sheet.href) for (const { cssText } of sheet.cssRules) addToHash(cssText);
      visit(sheet, '', false);
    }
    for (const element of root.querySelectorAll<HTMLElement>('meta[name=color-scheme i], source[media], [style]')) {
      const text = (element.cloneNode() as Element).outerHTML;
      const isSource = element.localName === 'source';
      if (!(isSource ? media : declaration).test(element.localName === 'meta' ? 'color-scheme' : text)) continue;
      selectors.add(isSource ? 'picture > img' : element.localName === 'meta' ? ':root' : '[style]');
      properties.add('--');
      addToHash(text);
    }
  }
  return { selectors: [...selectors], properties: [...properties], fingerprint: (hash >>> 0).toString(16) };
}

/** The text of the page's own scripts that match a pattern. */
export function listInlineScripts(pattern: string): string {
  return Array.from(document.scripts, ({ text }) => (new RegExp(pattern).test(text) ? text : '')).join('');
}
