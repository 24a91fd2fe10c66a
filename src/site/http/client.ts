import type { CookieJar } from 'tough-cookie';
import { type RedirectChain, RequestCookies } from '../auth/choose-request-cookies.js';
import type { FormSubmission, HttpOptions, ScriptHeaders, SiteConfig } from '../site-interface.js';
import { basicAuthorization } from './choose-proxy.js';
import { ConnectionPool } from './connection-pool.js';
import { asksAsPhone, PHONE_USER_AGENT } from './phone-user-agent.js';
import { isProbe } from './probe-request-headers.js';
import { getHeader, type HttpHeaders, type HttpResponse } from './send-request.js';

/** Sends one side's requests. Its login, cookies and custom headers go to that side's own origin and no other. */
export class HttpClient {
  private readonly origin: string;
  private readonly options: HttpOptions;
  private readonly pools = new Map<string, ConnectionPool>();
  private readonly publicHeaders: HttpHeaders;
  private readonly siteHeaders: HttpHeaders;
  private readonly cookies: RequestCookies;

  constructor({ address, http }: SiteConfig, jar?: CookieJar) {
    this.origin = new URL(address.base).origin;
    this.options = http;
    const login = address.login ?? http.login;
    const commonHeaders = {
      'accept-encoding': 'gzip, deflate, br',
      'user-agent': http.userAgent ?? 'Mozilla/5.0 (compatible; SiteDiff)',
      referer: http.referer,
    };
    this.publicHeaders = encodeHeaders(commonHeaders);
    this.siteHeaders = encodeHeaders({
      ...commonHeaders,
      authorization: login && basicAuthorization(login),
      cookie: http.cookie,
      ...http.headers,
    });
    this.cookies = new RequestCookies(new URL(this.origin), getHeader(this.siteHeaders, 'host'), jar);
    // Creates the pool at once, so that a bad proxy or certificate stops the run before its first request.
    this.getPool(new URL(this.origin));
  }

  async request(
    url: URL,
    timeoutMs: number,
    form?: FormSubmission,
    chain: RedirectChain = {},
    scriptHeaders?: ScriptHeaders,
  ): Promise<HttpResponse> {
    const isSiteOrigin = url.origin === this.origin;
    const headers: HttpHeaders = {
      accept: '*/*',
      ...scriptHeaders,
      ...(isSiteOrigin ? this.siteHeaders : this.publicHeaders),
    };
    if (asksAsPhone(scriptHeaders)) {
      // A configured user agent stays in it, as a firewall may let requests in by that.
      const configured = getHeader(headers, 'user-agent')
        .replace(PHONE_USER_AGENT, '')
        .replace(/^Mozilla\/5\.0 /, '');
      headers['user-agent'] = `${PHONE_USER_AGENT} ${configured}`.trim();
    }
    if (isSiteOrigin && this.options.headers.accept === null) delete headers.accept;
    headers.cookie = await this.cookies.buildHeader(url, chain, headers.cookie);
    if (form) Object.assign(headers, buildFormHeaders(form, getHeader(headers, 'host') || form.from.host));

    const { maxBytesPerSecond } = this.options;
    const request = { url, headers, body: form?.body, timeoutMs, maxBytesPerSecond, dropsBody: isProbe(scriptHeaders) };
    const response = await this.getPool(url).send(request);
    await this.cookies.storeFromResponse(response, url, chain);
    return response;
  }

  async close(): Promise<void> {
    await Promise.all([...this.pools.values()].map((pool) => pool.close()));
  }

  private getPool(url: URL): ConnectionPool {
    let pool = this.pools.get(url.origin);
    if (!pool) {
      pool = new ConnectionPool(url, this.options, url.origin === this.origin);
      this.pools.set(url.origin, pool);
    }
    return pool;
  }
}

/** Servers check a form's `Origin` and `Referer` against the `Host` header, which may be a custom one. */
function buildFormHeaders({ type, from }: FormSubmission, host: string): Record<string, string> {
  const origin = `${from.protocol}//${host}`;
  return { ...(type && { 'content-type': type }), origin, referer: origin + from.pathname + from.search };
}

/** Drops unset headers, and encodes the others as the UTF-8 bytes that libcurl would send. */
function encodeHeaders(headers: Record<string, HttpHeaders[string] | null>): HttpHeaders {
  const asBytes = (value: string): string => Buffer.from(value).toString('latin1');
  return Object.fromEntries(
    Object.entries(headers).flatMap(([name, value]) =>
      value === null || value === undefined ? [] : [[name, Array.isArray(value) ? value.map(asBytes) : asBytes(value)]],
    ),
  );
}
