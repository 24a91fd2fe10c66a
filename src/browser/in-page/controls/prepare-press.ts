import type { ControlAction, ControlLocator } from '../../control-types.js';
import type { Box } from '../../drawn-page-types.js';

/** Scrolls to the control. Returns whether anything moved, or undefined if the page lacks the control. */
export function scrollToControl(locator: ControlLocator): boolean | undefined {
  const state = window.__sitediffControls;
  const control = state.locate(locator);
  if (!control) return undefined;
  const { top, left } = control.getBoundingClientRect();
  state.aimAt(control);
  state.rest = { control } as typeof state.rest;
  window.__sitediff.disableSmoothScrolling();
  return control.getBoundingClientRect().top !== top || control.getBoundingClientRect().left !== left;
}

/** Notes the page as it is before the press, and gives the point to press. */
export function noteRestingPage(): { x: number; y: number } {
  const MAX_LOOKS_FOR_FIRST_WORDS = 5;
  const state = window.__sitediffControls;
  const { control } = state.rest;
  const point = state.aimAt(control);
  const roots = window.__sitediff.findRoots();
  for (const animation of roots.flatMap((root) => root.getAnimations()))
    if (animation.effect?.getComputedTiming().endTime === Infinity) animation.cancel();

  // Reading the styles of a long page would take longer than loading it.
  const isNearWindow = ([, top, , height]: Box): boolean =>
    top + height > scrollY - innerHeight && top < scrollY + 2 * innerHeight;
  const parts = state.readVisibleParts();
  const texts = state
    .listElements()
    .flatMap(({ childNodes }) => [...childNodes].filter((node) => node instanceof Text));
  const readField = (element: Element): [Element, object][] => {
    if (element instanceof HTMLOptionElement) return [[element, { selected: element.selected }]];
    if (element instanceof HTMLTextAreaElement) return [[element, { value: element.value }]];
    if (!(element instanceof HTMLInputElement) || /^(?:file|hidden|button|submit|reset|image)$/.test(element.type))
      return [];
    const { checked, indeterminate, value, type } = element;
    return [[element, type === 'checkbox' || type === 'radio' ? { checked, indeterminate } : { value }]];
  };
  state.rest = {
    control,
    parts,
    styles: new Map(
      [...parts].filter(([, { box }]) => isNearWindow(box)).map(([node]) => [node, state.readStyles(node)]),
    ),
    hashes: state.hashElements(),
    texts: new Map(texts.map((node) => [node, node.data])),
    edited: new Set(),
    hasMutated: false,
    fields: new Map(state.listElements().flatMap(readField)),
    firstWords: [],
    scrollPositions: state.readScrollPositions(),
  };

  const { rest } = state;
  const listWords = (): string[] => Array.from(state.readVisibleParts(true).values(), ({ words }) => words);
  const known = new Set(listWords());
  let looks = 0;
  const observer = new MutationObserver((records) => {
    rest.hasMutated = true;
    for (const { target, attributeName } of records)
      if (attributeName && attributeName !== 'target') rest.edited.add(target);
    if (rest.firstWords.length === 0 && looks++ < MAX_LOOKS_FOR_FIRST_WORDS)
      rest.firstWords = listWords().filter((words) => words && !known.has(words));
  });
  for (const root of roots) {
    observer.observe(root, { subtree: true, attributes: true, childList: true, characterData: true });
    // `:checked` can restyle all that follows a field.
    root.addEventListener('change', ({ target }) => rest.edited.add((target as Node).parentNode as Node), true);
  }
  return point;
}

/** Sends the events of a finger on a touch screen. Returns whether a click is to follow, as a browser would send. */
export function touchControl({ x, y }: { x: number; y: number }): boolean {
  const { control: target } = window.__sitediffControls.rest;
  if (navigator.maxTouchPoints === 0) return true;
  const touch = new Touch({ identifier: 0, target, clientX: x, clientY: y, pageX: x + scrollX, pageY: y + scrollY });
  const send = (type: string, touches: Touch[]): boolean =>
    target.dispatchEvent(
      new TouchEvent(type, { bubbles: true, cancelable: true, composed: true, touches, changedTouches: [touch] }),
    );
  return [send('touchstart', [touch]), send('touchend', [])].every(Boolean);
}

/** Operates controls without the mouse, which cannot reach one that is covered. By default, the one that was aimed at. */
export function operateByScript(targets: { action: ControlAction; locator?: ControlLocator }[]): void {
  const state = window.__sitediffControls;
  const byPath = new Map<string, HTMLElement>();
  const tags = new Set(targets.map(({ locator }) => locator?.tag));
  for (const element of state.listElements().filter(({ localName }) => tags.has(localName)))
    byPath.set(state.describe(element).path, element);

  for (const { action, locator } of targets) {
    const control = locator ? byPath.get(locator.path) : state.rest.control;
    const send = (types: string): void => {
      for (const type of types.split(' ')) {
        const Kind = /^(?:input|change)$/.test(type) ? Event : PointerEvent;
        control?.dispatchEvent(new Kind(type, { bubbles: !type.endsWith('enter'), cancelable: true, composed: true }));
      }
    };
    if (control instanceof HTMLSelectElement) {
      control.selectedIndex = [...control.options].findIndex(({ selected, disabled }) => !selected && !disabled);
      send('input change');
    } else if (action === 'hover') send('pointerover pointerenter mouseover mouseenter');
    else send('pointerdown mousedown pointerup mouseup click');
  }
}
