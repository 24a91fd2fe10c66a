import type { PageState } from './shared.js';

/** Notes where a page would send its visitor, and keeps it from going. One that begins to leave is never drawn. */
export function stayOnPage(): void {
  const state = window.__sitediff;
  state.departures = [];
  if (window !== top || !window.navigation) return;
  const routed = new WeakSet<Event>();
  const { intercept } = NavigateEvent.prototype;
  NavigateEvent.prototype.intercept = function (options) {
    routed.add(this);
    intercept.call(this, options);
  };
  const stay = (event: NavigateEvent): void => {
    if (event.destination.sameDocument || event.defaultPrevented || routed.has(event)) return;
    state.departures.push({ href: event.destination.url, method: event.formData ? 'POST' : 'GET' });
    event.preventDefault();
  };

  // A router of the page's own may turn a departure into a change of the same page, so it is heard first.
  const listen = navigation.addEventListener.bind(navigation) as EventTarget['addEventListener'];
  const listenLast = (): void => {
    navigation.removeEventListener('navigate', stay);
    listen('navigate', stay as EventListener);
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

export interface Departures {
  tried: PageState['departures'];
  /** The content of the page's refresh tag, which may not be due yet. */
  refresh: string;
  base: string;
}

export function readDepartures(): Departures {
  const refresh = document.querySelector<HTMLMetaElement>('meta[http-equiv=refresh i]')?.content ?? '';
  return { tried: window.__sitediff.departures, refresh, base: document.baseURI };
}
