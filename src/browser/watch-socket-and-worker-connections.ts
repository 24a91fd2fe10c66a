import type { Page } from 'playwright-core';

/** Starts the console message with which a page's frames report a connection. */
export const CONNECTION_MARKER = '__sitediff connection ';

export const CONNECTION_KINDS = ['web socket', 'WebTransport', 'WebRTC', 'shared worker', 'service worker'] as const;

/** What a page starts past the request interceptor. None of it reaches a server, as the browser resolves no host. */
export interface BlockedConnection {
  kind: (typeof CONNECTION_KINDS)[number];
  /** Empty if there is none. */
  url: string;
}

export function watchConnections(page: Page, note: (connection: BlockedConnection) => void): void {
  // This event also covers the page's workers, in which no init script runs.
  page.on('websocket', (socket) => note({ kind: 'web socket', url: socket.url() }));
  page.on('console', (message) => {
    const text = message.text();
    const kind = CONNECTION_KINDS.find((one) => text.startsWith(`${CONNECTION_MARKER}${one} `));
    if (kind) note({ kind, url: text.slice(`${CONNECTION_MARKER}${kind} `.length) });
  });
}
