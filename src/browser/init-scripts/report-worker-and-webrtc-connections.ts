import type { BlockedConnection } from '../watch-socket-and-worker-connections.js';

/** Reports the connections that the browser tells us nothing of. The console reaches us from frames of any origin. */
export function reportConnections(marker: string): void {
  const state = window.__sitediff;
  const { debug } = console;
  state.reportConnection = (kind, url) => {
    const isUrl = url && URL.canParse(url, document.baseURI);
    debug(`${marker}${kind} ${isUrl ? new URL(url, document.baseURI) : ''}`);
  };
  const kinds: Record<string, BlockedConnection['kind']> = {
    SharedWorker: 'shared worker',
    WebTransport: 'WebTransport',
    RTCPeerConnection: 'WebRTC',
    webkitRTCPeerConnection: 'WebRTC',
  };
  for (const [name, kind] of Object.entries(kinds)) {
    const original = Reflect.get(window, name);
    if (!original) continue;
    const construct: ProxyHandler<typeof original>['construct'] = (target, values, subclass) => {
      state.reportConnection(kind, kind === 'WebRTC' ? '' : String(values[0]));
      return Reflect.construct(target, values, subclass);
    };
    Reflect.set(window, name, new Proxy(original, { construct }));
  }
}
