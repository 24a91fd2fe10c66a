import type { Area, Axis, DamageScan, Frame, LaidOutElement, Limit, Target } from './scan-types.js';

/** Starts a damage scan: lists the page's elements, texts and controls, with their boxes and what clips them. */
export function measureLayout(): void {
  const CONTROL = 'a[href],button,input,select,textarea,summary,[role=button],[role=link],[role=tab],[onclick]';
  const WITHOUT_CHILDREN = /^(?:svg|math|canvas|textarea|select|video|audio|iframe|object|noscript|progress|meter)$/;
  const DIALOG = 'dialog,[role=dialog],[role=alertdialog],[aria-modal=true]';
  const CONSENT = /consent|cookie|gdpr/i;
  /** A bar between two links is often faint by design. */
  const SEPARATOR = /^[\s\p{Cf}|/·•–—,.:;-]*$/u;
  const AXES: Axis[] = [0, 1];
  const html = document.documentElement;
  const page = document.scrollingElement ?? html;
  const range = document.createRange();
  const elements: LaidOutElement[] = [];
  const targets: Target[] = [];
  const viewportOwner = getComputedStyle(html).overflow === 'visible' ? (document.body ?? html) : html;
  const viewport: Area = [
    [0, innerWidth],
    [0, innerHeight],
  ];
  /** A form's field that is named `matches` hides the form's method. */
  const matches: DamageScan['matches'] = (element, selector) => Element.prototype.matches.call(element, selector);
  const toArea = ({ left, right, top, bottom }: DOMRect): Area => [
    [left, right],
    [top, bottom],
  ];
  const toLimits = (area: Area, by?: LaidOutElement): Limit[] =>
    AXES.map((axis) => ({ axis, from: area[axis][0], to: area[axis][1], by }));
  const clip: DamageScan['clip'] = ([x, y], limits) => {
    const rest: Area = [[...x], [...y]];
    for (const { axis, from, to } of limits) rest[axis] = [Math.max(from, rest[axis][0]), Math.min(to, rest[axis][1])];
    return rest.every(([from, to]) => to > from) ? rest : undefined;
  };

  /** A right-to-left or reversed box scrolls to before its start. */
  const measureScrollRange = (
    box: Element,
    axis: Axis,
    [from, to]: number[],
    isReversed: boolean,
  ): [number, number] => {
    const [offset, length] = axis ? [box.scrollTop, box.scrollHeight] : [box.scrollLeft, box.scrollWidth];
    return isReversed ? [to - offset - length, to - offset] : [from - offset, from - offset + length];
  };

  /** `clip` and `clip-path` apply to all descendants. Of the shapes, only those that leave nothing are understood. */
  const findShapeLimits = (own: LaidOutElement): Limit[] => {
    const { style, area, element } = own;
    if (style.clipPath !== 'none' && window.__sitediff.findRevealingStyles(element)['clip-path'])
      return [{ axis: 0, from: 0, to: 0, by: own }];
    if (style.clip === 'auto' || !/absolute|fixed/.test(style.position)) return [];
    const [top, right, bottom, left] = style.clip.slice(5).split(',').map(Number.parseFloat);
    const toRange = (axis: Axis, from: number, to: number): [number, number] => [
      area[axis][0] + (from || 0),
      Number.isNaN(to) ? area[axis][1] : area[axis][0] + to,
    ];
    return toLimits([toRange(0, left, right), toRange(1, top, bottom)], own);
  };

  const applyOverflow = (own: LaidOutElement): Frame => {
    const { element, style, area, frame } = own;
    const containsPaint = /paint|strict|content/.test(style.contain);
    if (style.overflow === 'visible' && !containsPaint) return frame;
    if (element === html || element === viewportOwner || /^(?:inline|contents|table-row.*)$/.test(style.display))
      return frame;
    let { limits, scrollers, layer } = frame;
    for (const axis of AXES) {
      const overflow = axis ? style.overflowY : style.overflowX;
      if (overflow === 'visible' && !containsPaint) continue;
      const shown = clip(area, frame.limits)?.[axis] ?? [0, 0];
      if (/auto|scroll/.test(overflow) && shown[1] - shown[0] > 1) {
        const isReversed = /reverse/.test(style.flexDirection) || style.direction === 'rtl';
        const ends = [false, isReversed].flatMap((way) => measureScrollRange(element, axis, area[axis], way));
        const others = limits.filter((limit) => limit.axis !== axis);
        limits = [...others, { axis, from: Math.min(...ends), to: Math.max(...ends, area[axis][1]), by: own }];
        if (layer !== element && window.__sitediff.isScrollable(element))
          [scrollers, layer] = [[element, ...scrollers], element];
      } else limits = [...limits, toLimits(area, own)[axis]];
    }
    return { limits, scrollers, layer };
  };

  const addText = (owner: LaidOutElement, node: Text): void => {
    if (SEPARATOR.test(node.data) || owner.style.visibility !== 'visible') return;
    range.selectNodeContents(node);
    const lines = [...range.getClientRects()].map(({ left, right, top, bottom, height }): Area => {
      return toArea({ left, right, top: top + height / 4, bottom: bottom - height / 5 } as DOMRect);
    });
    const words = node.data.slice(0, 400).replace(/\s+/g, ' ').trim().slice(0, 80);
    if (lines.length > 0) targets.push({ owner, node, isControl: false, words, lines });
  };

  const addControl = (owner: LaidOutElement): void => {
    const field = owner.element as HTMLInputElement;
    const isField = /^(?:input|textarea|select)$/.test(field.localName);
    const showsValue = isField && !/^(?:checkbox|radio|range|color|file|image|password)$/.test(field.type);
    const value = showsValue ? ((owner.element as HTMLSelectElement).selectedOptions?.[0]?.text ?? field.value) : '';
    const name = isField ? field.labels?.[0]?.textContent || field.placeholder || value : field.textContent;
    const words = (name?.trim() || field.ariaLabel || field.getAttribute('title') || '')
      .replace(/\s+/g, ' ')
      .slice(0, 80);
    const lines = [...field.getClientRects()].map(toArea);
    if (lines.length === 0) return;
    targets.push({ owner, isControl: true, words, lines });
    if (value.trim()) targets.push({ owner, isControl: false, words: value.trim().slice(0, 80), lines });
  };

  const listChildren = (element: Element): Iterable<Node> => {
    if (WITHOUT_CHILDREN.test(element.localName)) return [];
    if (element.localName === 'details' && !element.hasAttribute('open'))
      return element.querySelectorAll(':scope > summary');
    const slotted = element.localName === 'slot' ? (element as HTMLSlotElement).assignedNodes() : [];
    return slotted.length > 0 ? slotted : (element.shadowRoot ?? element).childNodes;
  };

  const isRightToLeft = getComputedStyle(document.body ?? html).direction === 'rtl';
  // On a phone, the window is widened to hold a wide page, and `clientWidth` is not.
  const width = /hidden|clip/.test(getComputedStyle(viewportOwner).overflowX) ? innerWidth : page.scrollWidth;
  const pageArea: Area = [
    [(isRightToLeft ? page.clientWidth - width : 0) - scrollX, (isRightToLeft ? innerWidth : width) - scrollX],
    measureScrollRange(page, 1, viewport[1], false),
  ];
  const pageFrame: Frame = { limits: toLimits(pageArea), scrollers: [page] };
  const rootFrames = { static: pageFrame, absolute: pageFrame, fixed: { limits: toLimits(viewport), scrollers: [] } };
  const dialogs = new Set<LaidOutElement>();

  /** `block` is the box that an absolutely positioned child is placed in. */
  const visit = (element: HTMLElement, parent: LaidOutElement | undefined, block: Area): void => {
    const style = getComputedStyle(element);
    const { position, display } = style;
    if (display === 'none') return;
    const isOnTop = position !== 'static' && matches(element, ':modal, :popover-open');
    const outer: LaidOutElement['inner'] = parent && !isOnTop ? parent.inner : rootFrames;
    const area = toArea(element.getBoundingClientRect());
    const opacity = (parent?.opacity ?? 1) * Number(style.opacity);
    const frame = outer[position === 'absolute' || position === 'fixed' ? position : 'static'];
    const index = elements.length;
    const own: LaidOutElement = { index, element, parent, style, area, opacity, frame, inner: outer, overlays: [] };
    elements.push(own);
    const shape = findShapeLimits(own);
    const addShape = (one: Frame): Frame => (shape.length ? { ...one, limits: [...one.limits, ...shape] } : one);
    own.frame = addShape(position === 'fixed' || position === 'sticky' ? { ...frame, layer: element } : frame);
    const content = applyOverflow(own);
    const holdsFixed = style.transform !== 'none' || /paint|layout|strict|content/.test(style.contain);
    const holdsAbsolute = holdsFixed || position !== 'static';
    own.inner = {
      static: content,
      absolute: holdsAbsolute ? content : addShape(outer.absolute),
      fixed: holdsFixed ? content : addShape(outer.fixed),
    };
    const innerBlock = holdsAbsolute ? area : block;
    for (const name of ['::before', '::after']) {
      const pseudo = getComputedStyle(element, name);
      if (pseudo.content !== 'none' && /absolute|fixed/.test(pseudo.position))
        own.overlays.push({ style: pseudo, area: placeOverlay(pseudo, innerBlock) });
    }
    if (style.visibility === 'visible' && matches(element, CONTROL)) {
      addControl(own);
      const dialog = opacity > 0 && clip(area, own.frame.limits) && findDialog(own);
      if (dialog) dialogs.add(dialog);
    }
    if (style.contentVisibility === 'hidden') return;
    for (const child of listChildren(element)) {
      if (child.nodeType === Node.TEXT_NODE) addText(own, child as Text);
      else if (child.nodeType === Node.ELEMENT_NODE) visit(child as HTMLElement, own, innerBlock);
    }
  };

  /** A pseudo-element has no box to ask for. One that is transformed is taken to fill its block. */
  const placeOverlay = (style: CSSStyleDeclaration, block: Area): Area => {
    const [x, y] = style.position === 'fixed' ? viewport : block;
    const [left, right, top, bottom] = [style.left, style.right, style.top, style.bottom].map(
      (offset) => (style.transform === 'none' && Number.parseFloat(offset)) || 0,
    );
    return [
      [x[0] + left, x[1] - right],
      [y[0] + top, y[1] - bottom],
    ];
  };

  const listAncestors: DamageScan['listAncestors'] = (start) => {
    const line = [];
    for (let at: LaidOutElement | undefined = start; at; at = at.parent) line.push(at);
    return line;
  };
  const findDialog = (control: LaidOutElement): LaidOutElement | undefined => {
    const line = listAncestors(control);
    const isNamed = ({ element }: LaidOutElement): boolean =>
      matches(element, DIALOG) || (element !== document.body && CONSENT.test(`${element.id} ${element.className}`));
    return line.some(({ style, element }) => style.position === 'fixed' || element.localName === 'dialog')
      ? line.slice(0, -1).findLast(isNamed)
      : undefined;
  };

  visit(html, undefined, [viewport[0], [-scrollY, innerHeight - scrollY]]);
  const byElement = new Map<Element, LaidOutElement>(elements.map((one) => [one.element, one]));
  const measured = { elements, byElement, targets, viewportOwner, dialogs, matches, listAncestors, clip };
  window.__sitediff.damageScan = measured as DamageScan;
}
