/** Tracks open `fetch` and XHR requests, as a timer that we run early could be the timeout that aborts one. */
export function watchRequests(): void {
  const state = window.__sitediff;
  state.requests = new Set();
  const begin = (): (() => void) => {
    let end = (): void => {};
    const request = new Promise<void>((resolve) => {
      end = resolve;
    }).then(() => void state.requests.delete(request));
    state.requests.add(request);
    return end;
  };
  const { fetch } = window;
  window.fetch = (input, options) => {
    const signal = options?.signal === undefined && input instanceof Request ? input.signal : options?.signal;
    // Whether an aborted request still reaches SiteDiff is a race, so it is sent in any case, and only its promise fails.
    const isAbortable = signal && !signal.aborted && Object.getPrototypeOf(options ?? {}) === Object.prototype;
    if (!isAbortable) return fetch(input, options).finally(begin());
    return new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      fetch(input, { ...options, signal: null })
        .finally(begin())
        .then(resolve, reject);
    });
  };
  const { send } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.send = function (body) {
    send.call(this, body);
    if (this.readyState !== this.DONE) this.addEventListener('loadend', begin());
  };
}
