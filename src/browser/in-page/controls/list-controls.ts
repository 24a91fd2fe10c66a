import type { Control, ControlAction, ControlLocator, PageControls } from '../../control-types.js';

export interface ControlQuery {
  /** Describes these elements instead, although they may not look like controls. A missing one is left out. */
  wanted?: (ControlLocator & { action: ControlAction })[];
  /** Also lists what this viewport hides. */
  withHidden?: boolean;
  /** Which styles of the visible page to list. */
  styleGroups?: ('paint' | 'layout')[];
}

/** Lists what a visitor can operate, with all that tells whether it is the same control as on another page. */
export function listControls({ wanted, withHidden, styleGroups = [] }: ControlQuery): PageControls {
  const WIDGETS = `button, summary, [aria-expanded], [aria-haspopup], [aria-pressed],
    input:is([type=button i], [type=submit i], [type=reset i], [type=image i], [type=checkbox i], [type=radio i]),
    [role=button], [role=tab], [role=switch], [role=checkbox], [role=radio], [role=combobox], [role=option],
    [role^=menuitem]:not(a[href]), [role=treeitem]:not(a[href])`;
  const CLICKS = ['click', 'mousedown', 'mouseup', 'pointerdown', 'pointerup', 'touchstart', 'touchend'];
  const HOVERS = ['mouseenter', 'mouseover', 'pointerenter', 'pointerover'];
  /** Attributes by which a listener further up knows its controls. */
  const HOOK = /toggle|dismiss|^data-(?:\w+-)?(?:action|target)$/;
  /** Code that may do something else on each page. */
  const READS_ADDRESS = /location\.(?:pathname|search|href(?!\s*=[^=]))|document\.(?:URL|title)/;
  const MAX_MARKUP = 2000;
  const state = window.__sitediffControls;
  const elements = state.listElements();
  const visible = state.readVisibleParts();
  const hashes = state.hashElements();
  const hoverTriggers = state.findHoverTriggers(visible);

  const listListeners = (target: EventTarget, types: string[]): string[] => {
    const listeners = state.getListeners(target);
    return types.flatMap((type) => listeners[type]?.map(({ listener }) => `${type} ${listener}`) ?? []);
  };
  const findById = (element: Element, id: string): Element | null =>
    (element.getRootNode() as Document).getElementById(id);
  const listNamed = (element: Element): Element[] =>
    [...element.attributes].flatMap(({ value }) => findById(element, value.replace(/^#/, '')) ?? []);
  const isLink = (element: Element): boolean => {
    if (!(element instanceof HTMLAnchorElement) || !element.hasAttribute('href')) return false;
    const href = (element.getAttribute('href') as string).trim();
    if (!href.startsWith('#')) return href !== '' && !/^javascript:/i.test(href);
    const target = findById(element, href.slice(1)) ?? document.getElementsByName(href.slice(1))[0];
    return !!target && target.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  };
  /** A container listens for the controls in it, and is none itself. */
  const isContainer = (element: Element): boolean =>
    element.matches('body, table, thead, tbody') ||
    !document.body?.contains(element.getRootNode() === document ? element : document.body) ||
    !!element.querySelector(`${WIDGETS}, input, select, textarea`) ||
    !!element.shadowRoot?.querySelector(WIDGETS);
  const showsHand = (element: Element | null): boolean => !!element && getComputedStyle(element).cursor === 'pointer';

  const takesClicks = (element: HTMLElement): boolean => {
    if (element.matches(WIDGETS)) return true;
    if (element instanceof HTMLLabelElement && element.control)
      return element.control.matches(WIDGETS) && !visible.has(element.control);
    if (/^(?:input|textarea|select|option|form)$/.test(element.localName)) return false;
    const hasListener =
      listListeners(element, CLICKS).length > 0 || element.getAttributeNames().some((name) => HOOK.test(name));
    if (isLink(element)) return hasListener;
    if (element.matches('a[href]')) return true;
    return (hasListener && !isContainer(element)) || (showsHand(element) && !showsHand(state.getParent(element)));
  };
  const listActions = (element: HTMLElement): ControlAction[] => {
    if (!(withHidden || visible.has(element)) || element.matches(':disabled') || element.closest('[inert]')) return [];
    if (element instanceof HTMLSelectElement)
      return element.length > 1 && document.scripts.length > 0 ? ['choose'] : [];
    const isPage = element === document.body || element === document.documentElement;
    const hearsHover = !isPage && !isLink(element) && listListeners(element, HOVERS).length > 0;
    return [
      ...(takesClicks(element) ? ['click' as const] : []),
      ...(hoverTriggers.has(element) || hearsHover ? ['hover' as const] : []),
    ];
  };

  const heard = new Map<EventTarget, string>();
  const hashListeners = (target: EventTarget): string => {
    const types = [...CLICKS, ...HOVERS, 'change', 'submit'];
    if (!heard.has(target)) {
      const code = listListeners(target, types).join();
      heard.set(target, state.hash(READS_ADDRESS.test(code) ? code + location.pathname + location.search : code));
    }
    return heard.get(target) as string;
  };
  const describe = (element: HTMLElement, action: ControlAction): Control => {
    const ancestors = state.listAncestors(element);
    const { form, control } = element as HTMLButtonElement & HTMLLabelElement;
    const related = [element, form, control, ...listNamed(element)].map((one) => hashes.get(one as Element));
    const listeners = [element, ...ancestors, document, window].map(hashListeners);
    const readNames = (one: Element): string[] => [
      ...one.classList,
      ...one.getAttributeNames().flatMap((name) => (name === 'class' ? [] : [name, one.getAttribute(name) ?? ''])),
    ];
    return {
      ...state.describe(element),
      action,
      selector: [element.localName, ...[...element.classList].slice(0, 3)].join('.'),
      isLink: isLink(element) && !element.matches(WIDGETS),
      isField: element.matches('select, [type=checkbox i], [type=radio i], [type=reset i]'),
      isCovered: !withHidden && state.aimAt(element).isCovered,
      context: `${element.outerHTML.slice(0, MAX_MARKUP)} ${form?.outerHTML?.slice(0, MAX_MARKUP)} ${related} ${state.hash(listeners.join())}`,
      ancestors: ancestors.map((one) => ({ tag: one.localName, names: readNames(one) })),
    };
  };

  const positions = state.readScrollPositions();
  const controls = wanted
    ? wanted.flatMap((one) => [state.locate(one) ?? []].flat().map((element) => describe(element, one.action)))
    : elements.flatMap((element) => listActions(element).map((action) => describe(element, action)));
  for (const [box, [left, top]] of positions) box.scrollTo({ left, top, behavior: 'instant' });

  const isCode = (element: Element): boolean => element.matches('style, script:not([src], [type*="ld+json"])');
  // A dialog that one control names is part of that control's context.
  const named = new Set(elements.flatMap((element) => (element.matches(`${WIDGETS}, a`) ? listNamed(element) : [])));
  const isHiddenContent = (element: HTMLElement): boolean =>
    !visible.has(element) &&
    !named.has(element) &&
    visible.has(state.getParent(element) as Node) &&
    !element.matches('head, script, link, meta, br, option, optgroup, input[type=hidden], [data-sitediff-hidden]');
  const surroundings = elements.filter((element) => isCode(element) || isHiddenContent(element));
  const toKind = (node: Node): string =>
    [node, state.getParent(node)].map((one) => `${one?.nodeName} ${(one as Element)?.getAttribute?.('class')}`).join();
  const samples = new Map(Array.from(controls.length > 0 ? visible.keys() : [], (node) => [toKind(node), node]));
  const styles = (styleGroups.length > 0 ? [...samples.values()] : []).flatMap((node) => {
    const read = state.readStyles(node);
    return styleGroups.flatMap((group) => Object.entries(read[group]).map(([name, value]) => `${name}: ${value}`));
  });
  const frames = window.__sitediff.findRoots().filter((root) => root !== document && !root.ownerDocument);
  const { intervals, animatesByFrames } = window.__sitediff;
  return {
    controls,
    surroundings: state.hash(surroundings.map((element) => hashes.get(element)).join()),
    scrolls: document.documentElement.scrollHeight > innerHeight,
    ids: elements.flatMap((element) => element.getAttribute('id') ?? []),
    names: [...new Set(elements.flatMap((element) => [...element.classList, ...element.getAttributeNames()]))].sort(),
    hasFramedControls: frames.some((frame) => frame.querySelector(WIDGETS)),
    elementHashes: [...new Set(hashes.values())],
    styles: [...new Set(styles)],
    isVolatile: intervals.size > 0 || animatesByFrames === true,
  };
}
