import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { PageError, SiteDiffError } from '../base/errors.js';
import { contentHash } from '../base/hash.js';
import { TIMINGS } from '../base/timings.js';
import { decodeOrKeep, encodePath } from '../base/url-paths.js';
import { maskTokensInText } from '../noise/mask-tokens-in-messages.js';
import type { RequestPolicy } from './allow-or-withhold-requests.js';
import type { RedirectChain } from './auth/choose-request-cookies.js';
import { chooseProxy } from './http/choose-proxy.js';
import { classifyErrorResponse, classifyNetworkError, type RequestFailure } from './http/classify-request-errors.js';
import type { HttpClient } from './http/client.js';
import { detectBotChallenge } from './http/detect-bot-challenge.js';
import type { RedirectHop } from './http/exchange-types.js';
import { asksAsPhone, PHONE_HEADERS } from './http/phone-user-agent.js';
import { findPost } from './http/post-from-page.js';
import { isProbe } from './http/probe-request-headers.js';
import type { RateLimiter } from './http/rate-limiter.js';
import { decompressResponse, getHeader, getListHeader, type HttpResponse } from './http/send-request.js';
import { type Content, type Failure, isMissing, type Page, type WithheldReason } from './page-and-failure-types.js';
import type { FormSubmission, HttpOptions, ScriptHeaders, Site, SiteAddress, SiteConfig } from './site-interface.js';
import { buildPageUrl, isSameSiteHost, scoreBaseMatch } from './url-path-mapping.js';

const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
/** Ends a response that streams forever, where the config sets no timeout. */
const ENDLESS_RESPONSE_MS = 300_000;
const MAX_RETRY_AFTER_MS = 120_000;
/** The sum of `outageWeight` over failures in a row at which the site is probed. */
const OUTAGE_THRESHOLD = 5;
const WITHHELD_CAUSES: Record<WithheldReason, string> = {
  'other-host': 'another host is not asked (other_hosts is false)',
  'state-change': 'a redirect that may log out or change the site is not followed',
};

export interface HttpSiteContext {
  client: HttpClient;
  limiter: RateLimiter;
  policy: RequestPolicy;
  retries: number;
  /** The other side's base URL, onto which this side must not redirect. */
  otherBase?: string;
}

/** What sets a request apart from a plain GET of a page. */
interface RequestOptions {
  /** A login follows its redirects whatever the config says, and whatever tokens they carry. */
  isLogin?: boolean;
  form?: FormSubmission;
  headers?: ScriptHeaders;
}

type FetchResult = Content | (RequestFailure & Pick<Failure, 'redirect' | 'isLoop' | 'withheld'>);

/** A site on a web server: follows redirects, tries again, and gives up on a server that is down. */
export class HttpSite implements Site {
  readonly address: SiteAddress;
  private readonly options: HttpOptions;
  private outageWeight = 0;
  private lastRespondingUrl: URL;
  /** Resolves to the cause if the site is down, or to undefined if the probe got through. */
  private outage: Promise<string | undefined> | undefined;

  constructor(
    { address, http }: SiteConfig,
    private readonly context: HttpSiteContext,
  ) {
    this.address = address;
    this.options = http;
    this.lastRespondingUrl = this.addBaseQuery(buildPageUrl(address.base, '/'));
  }

  async read(path: string, headers?: ScriptHeaders): Promise<Page> {
    const { base } = this.address;
    const page = await this.readUrl(this.addBaseQuery(buildPageUrl(base, path)), headers);
    if (path !== '/' || !isMissing(page) || findPost(headers) || new URL(base).pathname === '/') return page;
    // A server may serve its base path only as `/blog/`, or only as `/blog`.
    const otherSpelling = await this.readUrl(this.addBaseQuery(base.endsWith('/') ? base.slice(0, -1) : `${base}/`));
    return isMissing(otherSpelling) ? page : otherSpelling;
  }

  async readUrl(url: URL, headers?: ScriptHeaders): Promise<Page> {
    const page = await this.context.limiter.runInSlot(async (): Promise<Page> => {
      const outageCause = await this.outage;
      if (outageCause) return { failure: `not tried, as ${this.address.base} is down: ${outageCause}` };
      const form = findPost(headers);
      if (form) return this.toPage(await this.followRedirects(url, { headers, form }), url);
      const result = await this.fetchWithRetries(url, { headers });
      // Probe requests are left out of outage detection: it downloads an earlier URL in full, and a probed URL may be a
      // large video.
      if (!isProbe(headers)) this.watchForOutage(url, result);
      return this.toPage(result, url);
    });
    // The next request goes out before this page is worked on, as the server is usually what a run waits for.
    await nextTurn();
    return page;
  }

  /**
   * Opens a login page or posts its form. A POST is never retried, and redirects are followed whatever the config says.
   */
  fetchForLogin(url: URL, form?: FormSubmission): Promise<Page> {
    return this.context.limiter.runInSlot(async () => {
      const result = form
        ? await this.followRedirects(url, { isLogin: true, form })
        : await this.fetchWithRetries(url, { isLogin: true });
      return this.toPage(result, url);
    });
  }

  private toPage(result: FetchResult, url: URL): Page {
    if ('body' in result) return result;
    const via = result.redirect ? `, redirected to ${result.redirect}` : '';
    return {
      failure: maskTokensInText(
        `${result.cause} at ${this.redactUrl(url)}${via}${result.advice ? `; ${result.advice}` : ''}`,
      ),
      status: result.status,
      redirect: result.redirect && maskTokensInText(result.redirect),
      ...(result.isLoop && { isLoop: true }),
      ...(result.withheld && { withheld: result.withheld }),
    };
  }

  close(): Promise<void> {
    return this.context.client.close();
  }

  /** Adds the base URL's query, which every request carries. */
  addBaseQuery(href: string): URL {
    const { query } = this.address;
    return new URL(query ? `${href}${href.includes('?') ? '&' : '?'}${query}` : href);
  }

  /** A URL that is safe to print: without credentials, and without the base URL's query, which may be a token. */
  private redactUrl(url: URL): string {
    const baseParameters = this.address.query?.split('&') ?? [];
    const keptQuery = url.search
      .slice(1)
      .split('&')
      .filter((part) => !baseParameters.includes(part))
      .join('&');
    // A login page's query may repeat the base URL's query percent-encoded, as in `?next=%2F%3Ftoken%3Dabc`.
    const isClean = !baseParameters.some((part) => part && decodeOrKeep(keptQuery).includes(decodeOrKeep(part)));
    return url.origin + url.pathname + (keptQuery && isClean ? `?${keptQuery}` : '');
  }

  /** After several failures in a row, probes a URL that responded before, since a few bad pages are no outage. */
  private watchForOutage(url: URL, result: FetchResult): void {
    if ('withheld' in result) return;
    const weight = 'body' in result ? 0 : (result.outageWeight ?? 0);
    if (weight === 0) this.lastRespondingUrl = url;
    this.outageWeight = weight === 0 ? 0 : this.outageWeight + weight;
    if (this.outageWeight < OUTAGE_THRESHOLD || this.outage) return;
    this.outage = this.fetchWithRetries(this.lastRespondingUrl).then((probe) => {
      if (!('body' in probe) && probe.outageWeight) return probe.cause;
      this.outageWeight = 0;
      this.outage = undefined;
      return undefined;
    });
    // A config error is thrown to the requests that await the probe. If none does, the rejection must not go unhandled.
    this.outage.catch(() => {});
  }

  private async fetchWithRetries(url: URL, requestOptions: RequestOptions = {}): Promise<FetchResult> {
    const { retries } = this.context;
    for (let tries = 0; ; tries++) {
      const result = await this.followRedirects(url, requestOptions);
      if ('body' in result || !result.isTransient || tries >= retries) return result;
      if ((result.retryAfterMs ?? 0) > MAX_RETRY_AFTER_MS) return result;
      await sleep(Math.min(TIMINGS.firstRetryMs * 2 ** tries, 10_000));
    }
  }

  private async followRedirects(start: URL, requestOptions: RequestOptions): Promise<FetchResult> {
    const shouldFollow = requestOptions.isLogin || this.options.followRedirects;
    const { timeoutMs, maxBytesPerSecond, maxRedirects } = this.options;
    // Even "no limit" must end on a loop.
    const redirectLimit = maxRedirects < 0 ? 1000 : maxRedirects;
    const allowedMs = timeoutMs ?? (maxBytesPerSecond ? 0 : ENDLESS_RESPONSE_MS);
    const isProbing = isProbe(requestOptions.headers);
    const post = findPost(requestOptions.headers);
    const headersElsewhere = asksAsPhone(requestOptions.headers) ? PHONE_HEADERS : undefined;
    const chain: RedirectChain = {};
    const hops: RedirectHop[] = [];
    const cookies: string[] = [];
    let spentMs = 0;
    let url = start;
    let { form } = requestOptions;
    let redirect: string | undefined;
    try {
      for (let count = 0; ; count++) {
        const withheld = this.context.policy.check(url, count > 0 && !requestOptions.isLogin ? start : undefined);
        if (withheld) return { cause: WITHHELD_CAUSES[withheld], redirect, withheld };
        await this.context.limiter.waitForTurn();
        const sentAt = performance.now();
        const remainingMs = allowedMs && Math.max(1, allowedMs - spentMs);
        const headers = url.origin === start.origin || isProbing ? requestOptions.headers : headersElsewhere;
        const response = await this.context.client.request(url, remainingMs, form, chain, headers);
        spentMs += performance.now() - sentAt;
        this.honorRetryAfter(response);
        const challenge = detectBotChallenge(response);
        if (challenge) return { ...challenge, redirect };
        const location = REDIRECT_STATUSES.includes(response.status) ? getHeader(response.headers, 'location') : '';
        cookies.push(...[response.headers['set-cookie'] ?? []].flat());
        if (!location) return { ...this.toFetchResult(response, url, hops, cookies), redirect };
        url = resolveLocation(location, url);
        redirect = this.redactUrl(url);
        hops.push({ status: response.status, to: redirect + url.hash });
        // Only 307 and 308 repeat a POST, and the form's password must not go to another origin.
        if (response.status < 307 || (requestOptions.isLogin && url.origin !== start.origin)) form = undefined;
        if (form && post && (url.origin !== start.origin || !post.mayRepeatAt(url)))
          return { cause: WITHHELD_CAUSES['state-change'], redirect, withheld: 'state-change' };
        if (!shouldFollow || (isProbing && !isSameSiteHost(url, start)))
          return { ...classifyErrorResponse(response), redirect };
        if (this.isOnOtherSide(url)) return { cause: 'a redirect onto the other side', redirect };
        if (count >= redirectLimit) return { cause: `more than ${redirectLimit} redirects`, redirect, isLoop: true };
      }
    } catch (error) {
      if (error instanceof SiteDiffError && !(error instanceof PageError)) throw error;
      const failure = classifyNetworkError(error);
      const proxy = failure.outageWeight && chooseProxy(url, this.options);
      return {
        ...failure,
        cause: proxy ? `${failure.cause} (by way of the proxy ${proxy.url})` : failure.cause,
        redirect,
      };
    }
  }

  /** Pauses all requests to the server as Retry-After asks, whether or not this one is retried. */
  private honorRetryAfter(response: HttpResponse): void {
    if (!response.headers['retry-after']) return;
    const { isTransient, retryAfterMs = 0 } = classifyErrorResponse(response);
    if (isTransient && retryAfterMs <= MAX_RETRY_AFTER_MS) this.context.limiter.pause(retryAfterMs);
  }

  private toFetchResult(response: HttpResponse, url: URL, hops: RedirectHop[], cookies: string[]): FetchResult {
    if (response.status >= 200 && response.status < 300) {
      const body = decompressResponse(response);
      const exchange = { hops, status: response.status, headers: { ...response.headers, 'set-cookie': cookies } };
      return { body, hash: contentHash(body), type: getListHeader(response.headers, 'content-type'), exchange };
    }
    const failure = classifyErrorResponse(response);
    const siteOrigin = new URL(this.address.base).origin;
    const lacksLogin = [401, 403].includes(response.status) && url.origin !== siteOrigin;
    return lacksLogin ? { ...failure, cause: `${failure.cause} (credentials go only to ${siteOrigin})` } : failure;
  }

  private isOnOtherSide(url: URL): boolean {
    const { otherBase } = this.context;
    return !!otherBase && scoreBaseMatch(url, new URL(otherBase)) > scoreBaseMatch(url, new URL(this.address.base));
  }
}

function resolveLocation(location: string, from: URL): URL {
  // Header bytes arrive as Latin-1, and browsers percent-encode them as they are.
  const href = location.replace(/[^\0-\x7f]/g, (byte) =>
    byte > '\xff' ? encodePath(byte) : `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const url = URL.canParse(href, from.href) ? new URL(href, from) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw new PageError('a redirect to something that is not an http URL');
  return url;
}
