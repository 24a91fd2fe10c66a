/**
 * A service worker would answer requests in our place, so none runs. Many apps start only once theirs is registered,
 * so they get a registration as on a first visit: its worker is active, and does not control the page.
 */
export function fakeServiceWorkers(): void {
  if (!window.ServiceWorkerContainer) return;
  const state = window.__sitediff;
  const registrations = new Map<string, ServiceWorkerRegistration>();
  const { promise: ready, resolve: becomeReady } = (() => {
    let resolve = (_: ServiceWorkerRegistration): void => {};
    const promise = new Promise<ServiceWorkerRegistration>((done) => {
      resolve = done;
    });
    return { promise, resolve };
  })();
  const toUrl = (url: string | URL): string => new URL(url, document.baseURI).href;
  const doNothing = async (): Promise<void> => {};
  const listNothing = async (): Promise<never[]> => [];
  const deny = (): Promise<never> => Promise.reject(new DOMException('Permission denied.', 'NotAllowedError'));
  /** The members are the object's own, as those of the prototype work only on a real instance. */
  const imitate = <T>({ prototype }: { prototype: T }, members: object): T =>
    Object.setPrototypeOf(Object.assign(new EventTarget(), members), prototype as object);

  const createRegistration = (scriptURL: string, scope: string, updateViaCache: string): ServiceWorkerRegistration =>
    imitate(ServiceWorkerRegistration, {
      scope,
      updateViaCache,
      installing: null,
      waiting: null,
      active: imitate(ServiceWorker, {
        scriptURL,
        state: 'activated',
        onstatechange: null,
        onerror: null,
        postMessage() {},
      }),
      onupdatefound: null,
      update: async () => registrations.get(scope),
      unregister: async () => registrations.delete(scope),
      showNotification: doNothing,
      getNotifications: listNothing,
      pushManager: { getSubscription: async () => null, permissionState: async () => 'prompt', subscribe: deny },
      navigationPreload: {
        enable: doNothing,
        disable: doNothing,
        setHeaderValue: doNothing,
        getState: async () => ({ enabled: false, headerValue: 'true' }),
      },
      sync: { register: doNothing, getTags: listNothing },
      periodicSync: { register: deny, unregister: doNothing, getTags: listNothing },
      backgroundFetch: { fetch: deny, get: doNothing, getIds: listNothing },
      cookies: { subscribe: doNothing, unsubscribe: doNothing, getSubscriptions: listNothing },
      paymentManager: undefined,
    });

  Object.defineProperty(ServiceWorkerContainer.prototype, 'ready', { get: () => ready });
  Object.assign(ServiceWorkerContainer.prototype, {
    async register(script: string | URL, options?: RegistrationOptions) {
      const scriptUrl = toUrl(script);
      const scope = toUrl(options?.scope ?? new URL('./', scriptUrl));
      state.reportConnection('service worker', scriptUrl);
      const registration =
        registrations.get(scope) ?? createRegistration(scriptUrl, scope, options?.updateViaCache ?? 'imports');
      registrations.set(scope, registration);
      if (location.href.startsWith(scope)) becomeReady(registration);
      return registration;
    },
    getRegistration: async (url = location.href) =>
      [...registrations.values()]
        .filter(({ scope }) => toUrl(url).startsWith(scope))
        .sort((a, b) => b.scope.length - a.scope.length)[0],
    getRegistrations: async () => [...registrations.values()],
  });
}
