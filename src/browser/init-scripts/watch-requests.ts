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
  window.fetch = (...values) => fetch(...values).finally(begin());
  const { send } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.send = function (body) {
    send.call(this, body);
    if (this.readyState !== this.DONE) this.addEventListener('loadend', begin());
  };
}
