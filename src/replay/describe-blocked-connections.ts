// Words the blocked connections for a recording's `blocked` list, and for the run's warnings.

import { listSome } from '../base/text-helpers.js';
import { type BlockedConnection, CONNECTION_KINDS } from '../browser/watch-socket-and-worker-connections.js';
import { withoutTokens } from '../crawl/detect-state-changing-links.js';
import { containsToken, TOKEN_THRESHOLDS } from '../noise/detect-random-tokens.js';
import { isThirdParty } from '../subresources/host-allowlist-and-excludes.js';
import { toResourceName } from '../subresources/resolve-and-fetch-asset-urls.js';

/** As in `web socket /live?key=…`. A socket's URL often is its credential, so no value of the query is kept. */
export function nameConnection({ kind, url: href }: BlockedConnection, base: string): string {
  if (!/^(?:http|ws)s?:/.test(href) || !URL.canParse(href)) return kind;
  const url = new URL(href.replace(/^ws/, 'http'));
  const query = [...url.searchParams].map(([key, value]) => (value ? `${key}=…` : '…')).join('&');
  url.search = '';
  const name = toResourceName(url, new URL(base));
  if (isThirdParty(name)) return `${kind} ${url.host}`;
  const path = withoutTokens(name).replace(/[^/]+/g, (segment) =>
    containsToken(segment, TOKEN_THRESHOLDS.credential) ? '…' : segment,
  );
  return `${kind} ${path}${query && `?${query}`}`;
}

export const isConnection = (blocked: string): boolean =>
  CONNECTION_KINDS.some((kind) => blocked === kind || blocked.startsWith(`${kind} `));

export function describeConnections(blocked: string[]): string[] {
  const connections = blocked.filter(isConnection);
  const workers = connections.filter((name) => name.startsWith('service worker'));
  const others = connections.filter((name) => !workers.includes(name));
  return [
    others.length > 0 &&
      `Blocked from the network, so pages are drawn without what these would bring: ${listSome(others, 10)}.`,
    workers.length > 0 && `Registered but not run, so pages are drawn as on a first visit: ${listSome(workers, 10)}.`,
  ].filter((line) => line !== false);
}
