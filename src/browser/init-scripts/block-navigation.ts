/** Cancels and notes each navigation to another page, as the browser never draws a page that has begun to leave. */
export function blockNavigation(): void {
  const state = window.__sitediff;
  state.blockedNavigations = [];
  if (window !== top || !window.navigation) return;
  const intercepted = new WeakSet<Event>();
  const { intercept } = NavigateEvent.prototype;
  NavigateEvent.prototype.intercept = function (options) {
    intercepted.add(this);
    intercept.call(this, options);
  };
  const block = (event: NavigateEvent): void => {
    if (event.destination.sameDocument || event.defaultPrevented || intercepted.has(event)) return;
    state.blockedNavigations.push({ href: event.destination.url, method: event.formData ? 'POST' : 'GET' });
    event.preventDefault();
  };

  // The page's own router may intercept a navigation and stay in the same document, so our listener runs last.
  const listen = navigation.addEventListener.bind(navigation) as EventTarget['addEventListener'];
  const listenLast = (): void => {
    navigation.removeEventListener('navigate', block);
    listen('navigate', block as EventListener);
  };
  navigation.addEventListener = (...values: Parameters<typeof listen>): void => {
    listen(...values);
    listenLast();
  };
  Object.defineProperty(navigation, 'onnavigate', {
    get: () => Reflect.get(Navigation.prototype, 'onnavigate', navigation),
    set(handler) {
      Reflect.set(Navigation.prototype, 'onnavigate', handler, navigation);
      listenLast();
    },
  });
  listenLast();
}
