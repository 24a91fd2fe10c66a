import type { AuthoredRule, AuthoredStyles } from '../drawn-page-types.js';

/**
 * The CSS rules that apply at this viewport, and a fingerprint of everything else that decides the styles. A page cannot
 * read another origin's stylesheet, so `foreignSheets` has their text by URL.
 */
export function readCssRules(foreignSheets: Record<string, string> = {}): AuthoredStyles {
  const rules: AuthoredRule[] = [];
  const properties = new Set<string>();
  const skeleton: string[] = [];
  const withVariables = new Set<string>();
  const layers = new Set<string>();
  const dormantSelectors: string[] = [];
  let hasUnreadParts = false;
  let rootPosition = -1;
  const noteDormant = (list?: CSSRuleList): void => {
    for (const rule of (list ?? []) as Iterable<CSSStyleRule & CSSImportRule>) {
      if (rule.selectorText?.includes('.')) dormantSelectors.push(rule.selectorText);
      noteDormant(rule.cssRules ?? rule.styleSheet?.cssRules);
    }
  };
  const enterLayer = (outer: string, name: string): string => {
    const steps = [outer, name || `#${layers.size}`].filter(Boolean).join('.').split('.');
    for (const depth of steps.keys()) layers.add(steps.slice(0, depth + 1).join('.'));
    return steps.join('.');
  };
  const noteVariables = ({ cssText }: CSSStyleDeclaration): void => {
    if (cssText.includes('var('))
      for (const one of cssText.split(';')) if (one.includes('var(')) withVariables.add(one);
  };
  const addDefinition = (rule: CSSFontFaceRule & CSSCounterStyleRule, sheet = document.baseURI): void => {
    const name = rule.style ? `font-face ${rule.style.fontFamily.replace(/"/g, '')}` : `counter-style ${rule.name}`;
    const cssText = rule.cssText.replace(/(?<=url\(")[^"]*/g, (url) =>
      URL.canParse(url, sheet) ? new URL(url, sheet).href : url,
    );
    rules.push({ selector: `@${name}`, cssText, declarations: [] });
  };
  const visit = (list: CSSRuleList, outer: string, media: string, outerLayer: string): void => {
    for (const rule of list as Iterable<
      CSSStyleRule & CSSImportRule & CSSMediaRule & CSSLayerBlockRule & CSSLayerStatementRule
    >) {
      const kind = rule.constructor.name;
      if (rule.media?.length && !matchMedia(rule.media.mediaText).matches) {
        noteDormant(rule.cssRules ?? rule.styleSheet?.cssRules);
        continue;
      }
      if (kind === 'CSSSupportsRule' && !CSS.supports(rule.conditionText)) continue;
      const inner = rule.media?.length ? `${media}@media ${rule.media.mediaText} › ` : media;
      const sheet = rule.parentStyleSheet?.href ?? undefined;
      const layerName = kind === 'CSSLayerBlockRule' ? rule.name : (rule.layerName ?? null);
      const layer = layerName === null ? outerLayer : enterLayer(outerLayer, layerName);
      for (const name of rule.nameList ?? []) enterLayer(layer, name);
      if (rule.styleSheet) visit(rule.styleSheet.cssRules, outer, inner, layer);
      if (/^CSS(?:FontFace|CounterStyle)Rule$/.test(kind)) addDefinition(rule as never, sheet);
      const own = rule.selectorText ?? '';
      const selector = !outer ? own : own ? own.replaceAll('&', `:is(${outer})`) : outer;
      if (rule.style?.length) {
        const declarations = Array.from(rule.style, (name): [string, string] => [
          name,
          rule.style.getPropertyValue(name) + (rule.style.getPropertyPriority(name) && ' !important'),
        ]);
        const { cssText } = rule.style;
        noteVariables(rule.style);
        if (/^CSS(?:StyleRule|NestedDeclarations)$/.test(kind))
          rules.push({ selector, cssText, declarations, media, sheet, layer, root: rootPosition });
        else skeleton.push(cssText.replace(/url\([^)]*\)/g, ''));
        if (kind !== 'CSSFontFaceRule' && kind !== 'CSSPageRule')
          for (const [name] of declarations) properties.add(name);
      }
      if (!/^CSS(?:Style|Media|Supports|Import|FontFace|Keyframe)Rule$/.test(kind))
        skeleton.push(rule.cssRules || rule.style ? rule.cssText.split('{')[0] : rule.cssText);
      hasUnreadParts ||= kind === 'CSSScopeRule';
      if (rule.cssRules) visit(rule.cssRules, selector, inner, layer);
    }
  };
  /** These rules only give reasons. All properties are read anyway, and the ids of earlier releases did without them. */
  const visitForeign = (text: string): void => {
    const [firstRule, skeletonLength, knownVariables] = [rules.length, skeleton.length, [...withVariables]];
    const knownProperties = [...properties];
    const copy = new CSSStyleSheet();
    copy.replaceSync(text);
    visit(copy.cssRules, '', '', '');
    for (const rule of rules.slice(firstRule)) rule.isForeign = true;
    skeleton.length = skeletonLength;
    for (const [set, known] of [
      [withVariables, knownVariables],
      [properties, knownProperties],
    ] as const) {
      set.clear();
      for (const item of known) set.add(item);
    }
  };
  for (const root of window.__sitediff.findRoots()) {
    rootPosition++;
    hasUnreadParts ||= !!root.querySelector('select, svg, iframe, object, embed');
    for (const sheet of [...root.styleSheets, ...root.adoptedStyleSheets]) {
      if (sheet.disabled) continue;
      const isDormant = sheet.media.length > 0 && !matchMedia(sheet.media.mediaText).matches;
      try {
        if (isDormant) noteDormant(sheet.cssRules);
        else visit(sheet.cssRules, '', '', '');
      } catch {
        if (isDormant) continue;
        // A cross-origin stylesheet cannot be read, so it may set any property.
        skeleton.push(`${sheet.href} ${performance.timeOrigin}`);
        properties.add('*');
        visitForeign(foreignSheets[sheet.href ?? ''] ?? '');
      }
    }
    for (const element of root.querySelectorAll<HTMLElement>('html, body, body *, :host *')) {
      if (/^(?:script|style|link)$/.test(element.localName)) continue;
      skeleton.push(element.localName, `${element.childNodes.length > 0}${element.childElementCount}`);
      for (const { name, value } of element.attributes)
        skeleton.push(name, /^(?:href|src|srcset)$/.test(name) ? '' : value);
      for (const name of element.style ?? []) properties.add(name);
      if (element.style?.length) noteVariables(element.style);
    }
    for (const animation of root.getAnimations()) {
      const frames = (animation.effect as KeyframeEffect | null)?.getKeyframes() ?? [];
      skeleton.push(JSON.stringify(frames));
      for (const name of frames.flatMap(Object.keys))
        properties.add(name.replace(/[A-Z]/g, (upper) => `-${upper.toLowerCase()}`));
    }
  }
  if (properties.delete('*')) for (const name of getComputedStyle(document.documentElement)) properties.add(name);
  const known = [...properties].filter((name) => CSS.supports(name, 'inherit') && name !== 'offset');
  return {
    rules,
    layers: [...layers],
    dormantSelectors,
    properties: known,
    hasUnreadParts,
    withVariables: [...withVariables],
    fingerprint: `${document.compatMode} ${skeleton.join('\0')}`,
  };
}
