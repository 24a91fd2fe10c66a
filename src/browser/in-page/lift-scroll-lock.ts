import type { ElementFilter } from './hide-ignored-elements.js';

/** What `liftScrollLock` found on a page that has a hidden banner. */
export type ScrollLock = 'none' | 'by class or inline style' | 'by a stylesheet';

/**
 * While a consent banner is open, the page under it is often cut to one screen. If such a banner is among the hidden
 * elements, the page gets the styles that it has without the lock. Returns whether there was a lock.
 */
export function liftScrollLock(hide: ElementFilter['hide']): boolean {
  const UNLOCKED = {
    'overflow-x': 'visible',
    'overflow-y': 'visible',
    position: 'static',
    height: 'auto',
    'max-height': 'none',
  };
  const SIDE_EFFECTS = 'top right bottom left width min-height padding-right margin-right'.split(' ');
  const PROPERTIES = [...Object.keys(UNLOCKED), ...SIDE_EFFECTS];
  const CONSENT = /consent|cookie|gdpr|\bcmp|privacy/i;
  const state = window.__sitediff;
  const { documentElement: html, body } = document;
  const roots = state.findRoots().filter((root) => (root.ownerDocument ?? root) === document);

  const listParts = (element: Element): Element[] => [
    element,
    ...[...element.children, ...(element.shadowRoot?.children ?? [])].flatMap(listParts),
  ];
  /** A hidden clock, footer or chat button locks nothing, so a lock beside one is the page's own fault. */
  const isBanner = (element: Element): boolean =>
    listParts(element).some((part) => {
      const { width, height } = part.getBoundingClientRect();
      const { position, visibility } = getComputedStyle(part);
      if (width * height === 0 || visibility !== 'visible') return false;
      if (CONSENT.test(`${element.localName} ${element.id} ${element.getAttribute('class')}`)) return true;
      if (part.matches('dialog, [role=dialog], [role=alertdialog], [aria-modal=true]')) return true;
      const coversPage = width * height >= (innerWidth * innerHeight) / 2;
      return position === 'fixed' && (coversPage || CONSENT.test(part.textContent ?? ''));
    });
  const banners = hide
    .flatMap(({ selector, contains = '', keepsBox }) =>
      keepsBox || !CSS.supports(`selector(:is(${selector}))`)
        ? []
        : roots
            .flatMap((root) => [...root.querySelectorAll(`:is(${selector})`)])
            .filter(({ textContent }) => textContent?.includes(contains)),
    )
    .filter(isBanner);
  if (!body || banners.length === 0) return false;
  state.scrollLock ??= 'none';

  const isLocked = (element: Element): boolean => {
    const { overflowY, position } = getComputedStyle(element);
    return /hidden|clip/.test(overflowY) || position === 'fixed';
  };
  const cutsContent = (element: Element): boolean => {
    const { overflowY, position } = getComputedStyle(element);
    const isScroller = element !== body && /auto|scroll/.test(overflowY) && state.isScrollable(element);
    const shown = position === 'fixed' ? Math.min(innerHeight, element.clientHeight) : element.clientHeight;
    return !isScroller && element.scrollHeight > shown + 1;
  };
  const findWrappers = (parent: Element): HTMLElement[] =>
    ([...parent.children] as HTMLElement[]).flatMap((child) => {
      if (banners.includes(child)) return [];
      const isLarge = child.offsetWidth >= innerWidth / 2 && child.offsetHeight >= innerHeight / 2;
      return [...(isLarge ? [child] : []), ...(isLarge || child.offsetHeight === 0 ? findWrappers(child) : [])];
    });

  /** Each is a function that takes one possible cause of a lock off an element, or puts it back. */
  const listCauses = (element: HTMLElement): ((isOn: boolean) => void)[] => {
    const inline = PROPERTIES.map((name) => [
      name,
      element.style.getPropertyValue(name),
      element.style.getPropertyPriority(name),
    ]).filter(([, value]) => value);
    const switchInline = (isOn: boolean): void => {
      for (const [name, value, priority] of inline) element.style.setProperty(name, isOn ? value : '', priority);
    };
    return [
      ...(inline.length > 0 ? [switchInline] : []),
      ...Array.from(element.classList, (name) => (isOn: boolean) => void element.classList.toggle(name, isOn)),
      ...[...element.attributes]
        .filter(({ name }) => name.startsWith('data-') || (name === 'id' && banners.includes(element)))
        .map((attribute) => {
          const { name, value } = attribute;
          return (isOn: boolean) => (isOn ? element.setAttribute(name, value) : element.removeAttribute(name));
        }),
    ];
  };
  const readStyles = (element: Element): Record<string, string> => {
    const styles = element.computedStyleMap();
    return Object.fromEntries(PROPERTIES.map((name) => [name, String(styles.get(name))]));
  };
  /** Takes off all possible causes, and puts back each that does not lock. Undefined if the lock stays even so. */
  const findUnlockedStyles = (element: HTMLElement): Record<string, string> | undefined => {
    // A banner is among the suspects because of rules such as `body:has(#consent)`.
    const suspects = [...banners] as HTMLElement[];
    for (let outer: HTMLElement | null = element; outer; outer = outer.parentElement) suspects.push(outer);
    const originals = suspects.map((one) => Array.from(one.attributes, (node) => [node, node.value] as const));
    const causes = suspects.flatMap(listCauses);
    for (const switchCause of causes) switchCause(false);
    const isExplained = !isLocked(element);
    for (const switchCause of isExplained ? causes : []) {
      switchCause(true);
      if (isLocked(element)) switchCause(false);
    }
    const styles = readStyles(element);
    for (const switchCause of causes) switchCause(true);
    // `--render` reads the attributes, so their order and spelling must be as the page wrote them.
    for (const [index, one] of suspects.entries()) {
      const isSame = originals[index].every(
        ([{ name }, value], at) => one.attributes[at]?.name === name && one.attributes[at].value === value,
      );
      if (isSame) continue;
      const { cssText } = one.style;
      for (const [{ name }] of originals[index]) one.removeAttribute(name);
      for (const [{ name }, value] of originals[index])
        one.setAttributeNode(Object.assign(document.createAttribute(name), { value }));
      if (one.style.cssText !== cssText) one.style.cssText = cssText;
    }
    return isExplained ? styles : undefined;
  };

  let hasLifted = false;
  const lift = (element: HTMLElement): void => {
    const locked = readStyles(element);
    const unlocked = findUnlockedStyles(element);
    if (!unlocked && !cutsContent(element)) return;
    const differing = Object.entries(unlocked ?? UNLOCKED).filter(([name, value]) => value !== locked[name]);
    state.overrideStyles([[element, Object.fromEntries(differing)]]);
    if (state.scrollLock !== 'by a stylesheet')
      state.scrollLock = unlocked ? 'by class or inline style' : 'by a stylesheet';
    hasLifted = true;
  };
  for (const element of [body, html]) if (isLocked(element)) lift(element);
  // On a page that scrolls, a large box that cuts its content is part of the design.
  for (const wrapper of findWrappers(body))
    if (html.scrollHeight < 1.5 * innerHeight && isLocked(wrapper) && cutsContent(wrapper)) lift(wrapper);
  return hasLifted;
}

/** Undefined if the page has no hidden banner. */
export function readScrollLock(): ScrollLock | undefined {
  return window.__sitediff.scrollLock;
}
