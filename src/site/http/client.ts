import type { CookieJar } from 'tough-cookie';
import { type Chain, SiteCookies } from '../auth/site-cookies.js';
import type { HttpOptions, ScriptHeaders, SiteConfig, Submission } from '../site.js';
import { basicAuthorization } from './choose-proxy.js';
import { Connection } from './connection.js';
import { type Headers, header, type Reply } from './request.js';

/** Sends one side's requests. Its login, cookies and custom headers go to that side's own origin and no other. */
export class HttpClient {
  private readonly origin: string;
  private readonly options: HttpOptions;
  private readonly connections = new Map<string, Connection>();
  private readonly publicHeaders: Headers;
  private readonly ownHeaders: Headers;
  private readonly cookies: SiteCookies;

  constructor({ address, http }: SiteConfig, jar?: CookieJar) {
    this.origin = new URL(address.base).origin;
    this.options = http;
    const login = address.login ?? http.login;
    const forAnyone = {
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
    this.cookies = new SiteCookies(new URL(this.origin), header(this.ownHeaders, 'host'), jar);
    // Now, so that a bad proxy or certificate stops the run before its first request.
    this.connection(new URL(this.origin));
  }

  async request(
    url: URL,
    timeoutMs: number,
    form?: Submission,
    chain: Chain = {},
    ofScript?: ScriptHeaders,
  ): Promise<Reply> {
    const isOwn = url.origin === this.origin;
    const headers: Headers = { accept: '*/*', ...ofScript, ...(isOwn ? this.ownHeaders : this.publicHeaders) };
    if (isOwn && this.options.headers.accept === null) delete headers.accept;
    headers.cookie = await this.cookies.header(url, chain, headers.cookie);
    if (form) Object.assign(headers, formHeaders(form, header(headers, 'host') || form.from.host));

    const { maxBytesPerSecond } = this.options;
    const reply = await this.connection(url).send({ url, headers, body: form?.body, timeoutMs, maxBytesPerSecond });
    await this.cookies.keep(reply, url, chain);
    return reply;
  }

  async close(): Promise<void> {
    await Promise.all([...this.connections.values()].map((connection) => connection.close()));
  }

  private connection(url: URL): Connection {
    let connection = this.connections.get(url.origin);
    if (!connection) {
      connection = new Connection(url, this.options, url.origin === this.origin);
      this.connections.set(url.origin, connection);
    }
    return connection;
  }
}

/** Servers check where a form was sent from, and know themselves by the `Host` that they are given. */
function formHeaders({ type, from }: Submission, host: string): Record<string, string> {
  const origin = `${from.protocol}//${host}`;
  return { 'content-type': type, origin, referer: origin + from.pathname + from.search };
}

/** Drops unset headers, and gives the rest the UTF-8 bytes that libcurl would send. */
function sendable(headers: Record<string, Headers[string] | null>): Headers {
  const asBytes = (value: string): string => Buffer.from(value).toString('latin1');
  return Object.fromEntries(
    Object.entries(headers).flatMap(([name, value]) =>
      value === null || value === undefined ? [] : [[name, Array.isArray(value) ? value.map(asBytes) : asBytes(value)]],
    ),
  );
}
