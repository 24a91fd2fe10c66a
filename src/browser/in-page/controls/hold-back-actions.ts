import type { HeldAction } from '../../control-types.js';

/**
 * From now on, notes what the page would send, open or say, and does none of it. A request stays open for ever, so
 * that no handler of a failure runs. Whatever gets past this is still stopped by the request interceptor.
 */
export function holdBackActions(): void {
  const { actions, isHoldingBack } = window.__sitediffControls;
  if (isHoldingBack) return;
  window.__sitediffControls.isHoldingBack = true;
  const resolve = (url: unknown): string => URL.parse(String(url), document.baseURI)?.href ?? String(url);
  const note = (verb: HeldAction['verb'], text?: unknown): void =>
    void actions.push({ verb, text: text === undefined ? undefined : String(text) });
  const noteRequest = (verb: HeldAction['verb'], method: string, url: unknown, body?: unknown): void => {
    const action: HeldAction = { verb, method: method.toUpperCase(), url: resolve(url) };
    actions.push(action);
    if (body instanceof FormData) {
      const fields = Array.from(body, ([name, value]) => [name, typeof value === 'string' ? value : value.name]);
      action.text = String(new URLSearchParams(fields));
    } else if (body) {
      const reading = body instanceof Request ? body.clone() : new Response(body as BodyInit);
      reading.text().then((text) => Object.assign(action, { text }), String);
    }
  };
  /** A file that the page loads for itself, such as a `blob:` URL, reaches no site. */
  const isRemote = (url: unknown): boolean => /^https?:/.test(resolve(url));

  const { fetch } = window;
  window.fetch = (input, options) => {
    const request = input instanceof Request ? input : undefined;
    if (!isRemote(request?.url ?? input)) return fetch(input, options);
    noteRequest('sends', options?.method ?? request?.method ?? 'GET', request?.url ?? input, options?.body ?? request);
    return new Promise(() => {});
  };
  const opened = new WeakMap<XMLHttpRequest, [method: string, url: unknown]>();
  const { open } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.open = function (...values: [string, string]) {
    opened.set(this, [values[0], values[1]]);
    Reflect.apply(open, this, values);
  };
  XMLHttpRequest.prototype.send = function (body) {
    const [method, url] = opened.get(this) ?? ['GET', ''];
    noteRequest('sends', method, url, body);
  };
  navigator.sendBeacon = (url, body) => {
    noteRequest('sends', 'POST', url, body);
    return true;
  };

  navigation.addEventListener('navigate', (event) => {
    const { destination, formData, downloadRequest } = event as NavigateEvent;
    const isFragment = destination.url.split('#')[0] === location.href.split('#')[0] && destination.sameDocument;
    if (downloadRequest !== null) noteRequest('downloads', 'GET', destination.url);
    else if (!isFragment) noteRequest('goes to', formData ? 'POST' : 'GET', destination.url, formData);
  });
  // No listener can cancel a step through the history.
  const goBack = (): void => note('goes to', 'another page of the history');
  Object.assign(history, { back: goBack, forward: goBack, go: goBack });
  window.open = (url = 'about:blank') => {
    noteRequest('opens', 'GET', url);
    return { focus() {}, close() {}, closed: false, location: {} } as Window;
  };
  // Only a navigation of this window can be read and cancelled.
  const keepInWindow = (element: unknown): void => {
    const isAimed = element instanceof HTMLAnchorElement || element instanceof HTMLFormElement;
    if (isAimed && (element.hasAttribute('target') || document.querySelector('base[target]')))
      element.setAttribute('target', '_self');
  };
  for (const type of ['click', 'submit'])
    addEventListener(type, (event) => event.composedPath().forEach(keepInWindow), true);
  for (const [prototype, name] of [
    [HTMLFormElement.prototype, 'submit'],
    [HTMLElement.prototype, 'click'],
  ] as const) {
    const original = Reflect.get(prototype, name);
    Reflect.set(prototype, name, function (this: Element) {
      keepInWindow(this);
      original.call(this);
    });
  }

  const answering =
    <T>(verb: HeldAction['verb'], answer: T) =>
    (text?: unknown): T => {
      note(verb, text);
      return answer;
    };
  Object.assign(window, {
    alert: answering('says', undefined),
    confirm: answering('says', true),
    prompt: answering('says', null),
    print: () => note('prints'),
    close: () => note('goes to', 'no page, and closes the window'),
  });
  if (navigator.clipboard) navigator.clipboard.writeText = answering('copies', Promise.resolve());
  const { execCommand } = document;
  document.execCommand = (...values) => {
    if (values[0] !== 'copy') return execCommand.apply(document, values);
    note('copies', getSelection());
    return true;
  };
  HTMLMediaElement.prototype.play = answering('plays', Promise.resolve());
  HTMLMediaElement.prototype.pause = answering('pauses', undefined);
  addEventListener(
    'invalid',
    (event) => {
      event.preventDefault();
      note('asks for', (event.target as Element).getAttribute('name') ?? '');
    },
    true,
  );
}
