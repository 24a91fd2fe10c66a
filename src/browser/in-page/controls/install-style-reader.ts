/** Installs the means to read a text's or an element's styles. A value that draws nothing is left out. */
export function installStyleReader(): void {
  const TEXT = `color font-family font-size font-weight font-style text-transform letter-spacing text-shadow`.split(
    ' ',
  );
  const EFFECTS = 'transform rotate scale filter backdrop-filter clip-path mask-image'.split(' ');
  const LAYOUT =
    `display position top right bottom left translate width height min-width max-width min-height max-height
    margin-top margin-right margin-bottom margin-left padding-top padding-right padding-bottom padding-left float
    flex-direction flex-wrap flex-grow flex-basis order justify-content align-items grid-template-columns row-gap column-gap
    text-align line-height white-space-collapse text-wrap-mode box-sizing`.split(/\s+/);
  const SIDES = ['top', 'right', 'bottom', 'left'];
  const state = window.__sitediffControls;

  const isClear = (colour: string): boolean => /^rgba\(.*, 0\)$|\/ 0\)$/.test(colour);
  const pick = (style: CSSStyleDeclaration, names: string[]): [string, string][] =>
    names.map((name) => [name, style.getPropertyValue(name)]);

  const readText = (style: CSSStyleDeclaration): [string, string][] => [
    ...pick(style, TEXT),
    ...pick(style, style.textDecorationLine === 'none' ? [] : ['text-decoration-line', 'text-decoration-color']),
  ];
  const readBox = (style: CSSStyleDeclaration): [string, string][] => {
    const borders = SIDES.map((side) => `border-${side}`).filter(
      (name) => style.getPropertyValue(`${name}-width`) !== '0px' && !isClear(style.getPropertyValue(`${name}-color`)),
    );
    const shadows = style.boxShadow
      .split(/,(?![^(]*\))\s*/)
      .filter((shadow) => shadow !== 'none' && !/, 0\) |\/ 0\) |\) 0px 0px 0px 0px/.test(shadow));
    const drawn = [
      ...pick(style, isClear(style.backgroundColor) ? [] : ['background-color']),
      ...pick(style, style.backgroundImage === 'none' ? [] : ['background-image', 'background-size']),
      ...pick(style, borders),
      ...(shadows.length > 0 ? [['box-shadow', shadows.join(', ')] as [string, string]] : []),
    ];
    return [
      ...drawn,
      ...pick(style, drawn.length > 0 && style.borderRadius !== '0px' ? ['border-radius'] : []),
      ...pick(style, style.opacity === '1' ? [] : ['opacity']),
      // A mere shift is a matter of layout.
      ...pick(style, EFFECTS).filter(([, value]) => !/^(?:none|1|0deg|matrix\(1, 0, 0, 1, .*)$/.test(value)),
    ];
  };
  const readGenerated = (element: Element, name: string): [string, string][] => {
    const style = getComputedStyle(element, name);
    if (/^(?:none|normal)$/.test(style.content) || style.display === 'none') return [];
    const text = style.content === '""' ? [] : [...pick(style, ['content']), ...readText(style)];
    return [...text, ...readBox(style)].map(([property, value]) => [`${name} ${property}`, value]);
  };
  const readDrawing = (element: Element, style: CSSStyleDeclaration): [string, string][] => {
    if (element instanceof SVGGraphicsElement && !(element instanceof SVGSVGElement)) {
      const shape = ['points', 'href', 'xlink:href'].map((name) => element.getAttribute(name) ?? '').join('');
      return [...pick(style, ['fill', 'stroke']), ['shape', state.hash(style.getPropertyValue('d') + shape)]];
    }
    return /^(?:input|select|textarea)$/.test(element.localName) ? readText(style) : [];
  };

  state.readStyles = (node) => {
    if (!(node instanceof Element))
      return { paint: Object.fromEntries(readText(getComputedStyle(state.getParent(node) as Element))), layout: {} };
    const style = getComputedStyle(node);
    const paint = [
      ...readBox(style),
      ...readDrawing(node, style),
      ...readGenerated(node, '::before'),
      ...readGenerated(node, '::after'),
    ];
    // Unlike `getComputedStyle`, this gives `auto` and `50%`, which do not depend on the rest of the page.
    const computed = node.computedStyleMap();
    const layout = LAYOUT.map((name) => [name, String(computed.get(name))]);
    const shift = /^matrix\(1, 0, 0, 1, /.test(style.transform) ? String(computed.get('transform')) : 'none';
    return { paint: Object.fromEntries(paint), layout: { ...Object.fromEntries(layout), transform: shift } };
  };
}
