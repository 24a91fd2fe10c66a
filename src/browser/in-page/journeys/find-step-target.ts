export interface TargetQuery {
  action: 'click' | 'hover' | 'fill' | 'wait_for';
  selector: string;
  /** What `fill` puts into the field. */
  text?: string;
  /** `browser.hide`. Such an element is in nobody's way. */
  hide: string[];
}

export type TargetStatus =
  /** `isLeaving` tells that the page wants to go to another, where the element may be. */
  | { problem: string; isLeaving: boolean }
  /** Where the mouse is to go. */
  | { point: [x: number, y: number] }
  /** The field has the focus and its text is selected, or else it has its value already. */
  | { needsTyping: boolean };

/** Finds the first visible element that a step names, and readies it for the mouse or the keyboard. */
export function findStepTarget({ action, selector, text = '', hide }: TargetQuery): TargetStatus {
  const state = window.__sitediff;
  const fail = (problem: string): TargetStatus => ({ problem, isLeaving: state.blockedNavigations.length > 0 });
  const listBoxes = (element: Element): DOMRect[] =>
    [...element.getClientRects()].filter(({ width, height }) => width * height > 0);
  const isVisible = (element: Element): boolean =>
    element.checkVisibility({ visibilityProperty: true }) && listBoxes(element).length > 0;

  const fill = (field: HTMLInputElement): TargetStatus => {
    if (field.readOnly) return fail('the field is read-only');
    const isTyped = /^(?:text|search|url|tel|email|password|number|textarea)$/.test(field.type);
    const isPicked = /^(?:select-.*|date.*|time|month|week|range|color)$/.test(field.type);
    if (!isTyped && !isPicked && !field.isContentEditable) return fail('the element takes no text');
    field.focus();
    if (!field.matches(':focus')) return fail('the field cannot get the focus');
    if (!isPicked) {
      if (isTyped) field.select();
      else field.ownerDocument.getSelection()?.selectAllChildren(field);
      return { needsTyping: true };
    }
    const options = [...field.querySelectorAll('option')];
    const option = options.find(({ label }) => label === text) ?? options.find(({ value }) => value === text);
    if (field.localName === 'select' && (!option || option.disabled)) return fail('the list has no such option');
    const value = option?.value ?? text;
    // A framework may shadow `value` on the element, and would then take the event for its own doing.
    Reflect.set(Object.getPrototypeOf(field), 'value', value, field);
    if (field.value !== value) return fail('the field does not take that value');
    for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
    return { needsTyping: false };
  };

  const findTopmost = (root: Document | ShadowRoot, x: number, y: number): Element | null => {
    let topmost = root.elementFromPoint(x, y);
    const hidden = hide.length > 0 && topmost?.closest(hide.join());
    if (hidden && !hidden.contains(target as Element)) {
      state.addStyle(`:is(${hide.join()}), :is(${hide.join()}) * {pointer-events: none !important}`);
      topmost = root.elementFromPoint(x, y);
    }
    return topmost;
  };
  const aim = (element: HTMLElement): TargetStatus => {
    const [{ left, top, width, height }] = listBoxes(element);
    let [x, y] = [left + width / 2, top + height / 2];
    const topmost = findTopmost(element.getRootNode() as Document, x, y);
    if (!topmost) return fail('the element is outside the window');
    const isItsLabel = topmost.closest('label')?.control === element;
    if (!element.contains(topmost) && !isItsLabel) {
      const name = topmost.localName + (topmost.id ? `#${topmost.id}` : '');
      return fail(topmost.contains(element) ? 'the element takes no clicks' : `the element is covered by ${name}`);
    }
    for (let view = element.ownerDocument.defaultView; view?.frameElement; view = view.parent.window) {
      const frame = view.frameElement;
      const box = frame.getBoundingClientRect();
      [x, y] = [x + box.left + frame.clientLeft, y + box.top + frame.clientTop];
    }
    return { point: [x, y] };
  };

  let matches: HTMLElement[];
  try {
    matches = state.findRoots().flatMap((root) => [...root.querySelectorAll<HTMLElement>(selector)]);
  } catch {
    return fail('a browser does not know this selector');
  }
  const target = matches.find(isVisible);
  if (!target) return fail(matches.length > 0 ? 'the element is not visible' : 'nothing matches the selector');
  if (action === 'wait_for') return { needsTyping: false };
  if (action !== 'hover' && target.matches(':disabled')) return fail('the element is disabled');
  if (action === 'fill') return fill(target as HTMLInputElement);
  // Scrolling would take the mouse off a menu that it holds open, so a target that is in reach stays where it is.
  const inPlace = target.ownerDocument === document && aim(target);
  if (inPlace && 'point' in inPlace) return inPlace;
  target.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' });
  return aim(target);
}
