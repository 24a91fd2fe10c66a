import type { CookieJar } from 'tough-cookie';
import type { Dispatcher } from 'undici';
import { basicAuthorization, connectTo } from './connection.js';
import { type Reply, send } from './request.js';
import type { HttpOptions, SiteConfig, Submission } from './site.js';

/** Sends one side's requests. Its login, cookies and custom headers go to that side's own origin and no other. */
export class HttpClient {
  private readonly origin: string;
  private readonly options: HttpOptions;
  private readonly connections = new Map<string, Dispatcher>();
  private readonly publicHeaders: Record<string, string>;
  private readonly ownHeaders: Record<string, string>;

  constructor(
    { address, http }: SiteConfig,
    private readonly jar?: CookieJar,
  ) {
    this.origin = new URL(address.base).origin;
    this.options = http;
    const login = address.login ?? http.login;
    const forAnyone = {
      accept: '*/*',
      'accept-encoding': 'gzip, deflate, br',
      'user-agent': http.userAgent ?? 'Mozilla/5.0 (compatible; SiteDiff)',
      referer: http.referer,
    };
    this.publicHeaders = sendable(forAnyone);
    this.ownHeaders = sendable({
      ...forAnyone,
      authorization: login && basicAuthorization(login),
      cookie: http.cookie,
      ...http.headers,
    });
    // Now, so that a bad proxy or certificate stops the run before its first request.
    this.connection(new URL(this.origin));
  }

  async request(url: URL, timeoutMs: number, form?: Submission): Promise<Reply> {
    const isOwn = url.origin === this.origin;
    const headers = { ...(isOwn ? this.ownHeaders : this.publicHeaders) };
    const jar = isOwn ? this.jar : undefined;
    const stored = jar?.getCookieStringSync(url.href);
    if (stored) headers.cookie = headers.cookie ? `${stored}; ${headers.cookie}` : stored;
    if (form) Object.assign(headers, formHeaders(form, headers.host));

    const { maxBytesPerSecond } = this.options;
    const reply = await send(this.connection(url), { url, headers, body: form?.body, timeoutMs, maxBytesPerSecond });
    for (const cookie of [reply.headers['set-cookie'] ?? []].flat()) {
      jar?.setCookieSync(cookie, url.href, { ignoreError: true });
    }
    return reply;
  }

  async close(): Promise<void> {
    await Promise.all([...this.connections.values()].map((connection) => connection.destroy()));
  }

  private connection(url: URL): Dispatcher {
    let connection = this.connections.get(url.origin);
    if (!connection) {
      connection = connectTo(url, this.options, url.origin === this.origin);
      this.connections.set(url.origin, connection);
    }
    return connection;
  }
}

/** Servers check where a form was sent from, and know themselves by the `Host` that they are given. */
function formHeaders({ type, from }: Submission, host = from.host): Record<string, string> {
  const origin = `${from.protocol}//${host}`;
  return { 'content-type': type, origin, referer: origin + from.pathname + from.search };
}

/** Drops unset headers, and gives the rest the UTF-8 bytes that libcurl would send. */
function sendable(headers: Record<string, string | null | undefined>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(headers).flatMap(([name, value]) =>
      value === null || value === undefined ? [] : [[name, Buffer.from(value).toString('latin1')]],
    ),
  );
}
