/**
 * Cache plugins hold scripts back until a visitor's first input. `sendFirstInput` gives that input only to listeners on
 * the window, the document, `html` and `body`. Its events are made here, so nothing gets hovered, pressed or typed.
 */
export function installFirstInput(): void {
  const TYPES = 'keydown keyup wheel touchstart touchmove pointerover mouseover pointermove mousemove'.split(' ');
  const state = window.__sitediff;
  const heard = new Set<string>();
  const sent = new WeakSet<Event>();
  const listRoots = (): (EventTarget | null)[] => [window, document, document.documentElement, document.body];

  /** Some loaders ignore events that a script made. */
  const asTrusted = (event: Event): Event =>
    new Proxy(event, {
      get(_, key) {
        const value = key === 'isTrusted' || Reflect.get(event, key);
        return typeof value === 'function' && key !== 'constructor' ? value.bind(event) : value;
      },
      set: (_, key, value) => Reflect.set(event, key, value),
    });
  const wrappers = new WeakMap<EventListenerOrEventListenerObject, EventListener>();
  const wrap = (listener: EventListenerOrEventListenerObject): EventListener => {
    const wrapper =
      wrappers.get(listener) ??
      function (this: EventTarget, event: Event): void {
        const given = sent.has(event) ? asTrusted(event) : event;
        if (typeof listener === 'function') listener.call(this, given);
        else listener.handleEvent(given);
      };
    wrappers.set(listener, wrapper);
    return wrapper;
  };
  const { addEventListener, removeEventListener } = EventTarget.prototype;
  EventTarget.prototype.addEventListener = function (type, listener, options) {
    const isWaiting = !!listener && TYPES.includes(type) && listRoots().includes(this ?? window);
    if (isWaiting) heard.add(type);
    addEventListener.call(this ?? window, type, isWaiting ? wrap(listener) : listener, options);
  };
  EventTarget.prototype.removeEventListener = function (type, listener, options) {
    const wrapper = listener && wrappers.get(listener);
    if (wrapper) removeEventListener.call(this ?? window, type, wrapper, options);
    removeEventListener.call(this ?? window, type, listener, options);
  };

  const createEvent = (type: string, target: Element): Event => {
    const common = { bubbles: true, cancelable: true, composed: true, view: window };
    // In the middle, the pointer neither seems to leave the page nor tilts a parallax effect.
    const [x, y] = [innerWidth / 2, innerHeight / 2];
    const at = { ...common, clientX: x, clientY: y, screenX: x, screenY: y };
    if (type.startsWith('key'))
      return new KeyboardEvent(type, { ...common, key: 'Shift', code: 'ShiftLeft', keyCode: 16 });
    if (type === 'wheel') return new WheelEvent(type, at);
    if (type.startsWith('pointer')) return new PointerEvent(type, { ...at, pointerType: 'mouse', isPrimary: true });
    if (type.startsWith('mouse')) return new MouseEvent(type, at);
    const changedTouches = [new Touch({ ...at, identifier: 0, target })];
    const touches = type === 'touchcancel' ? [] : changedTouches;
    return new TouchEvent(type, { ...common, touches, targetTouches: touches, changedTouches });
  };

  state.sendFirstInput = () => {
    const isHeard = (type: string): boolean =>
      heard.has(type) || listRoots().some((root) => root && Reflect.get(root, `on${type}`));
    const target = document.body ?? document.documentElement;
    if (!target || !TYPES.some(isHeard)) return false;
    new MutationObserver((_, observer) => {
      state.hasChangedOnInput = true;
      observer.disconnect();
    }).observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
    const focused = document.activeElement as HTMLElement | null;
    // A touch that ended would be a tap. The mouse moves twice, as some loaders ignore the first move.
    for (const type of [...TYPES.flatMap((one) => (one === 'touchmove' ? [one, 'touchcancel'] : one)), 'mousemove']) {
      const event = createEvent(type, target);
      sent.add(event);
      target.dispatchEvent(event);
    }
    // Some pages focus their search field on any key.
    if (document.activeElement !== focused) {
      (document.activeElement as HTMLElement | null)?.blur();
      focused?.focus({ preventScroll: true });
    }
    return true;
  };
}
