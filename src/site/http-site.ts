import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { PageError, SiteDiffError } from '../base/errors.js';
import { contentHash } from '../base/hash.js';
import { decodeOrKeep, encodePath } from '../base/paths.js';
import type { Chain } from './auth/site-cookies.js';
import { challengeIn } from './http/bot-challenge.js';
import { proxyFor } from './http/choose-proxy.js';
import type { HttpClient } from './http/client.js';
import type { Hop } from './http/exchange.js';
import type { Limiter } from './http/rate-limiter.js';
import { contentOf, header, listHeader, type Reply } from './http/request.js';
import { type Fault, faultOfError, faultOfReply } from './http/request-errors.js';
import { type Content, isMissing, type Page } from './page.js';
import type { Address, HttpOptions, ScriptHeaders, Site, SiteConfig, Submission } from './site.js';
import { claimOn, urlOf } from './urls.js';

const REDIRECTS = [301, 302, 303, 307, 308];
const ENDLESS_ANSWER_MS = 300_000;
const LONGEST_RETRY_AFTER_MS = 120_000;
const OUTAGE_WEIGHT = 5;

export interface Surroundings {
  client: HttpClient;
  limiter: Limiter;
  retries: number;
  /** The other side's base URL, onto which this side must not redirect. */
  otherBase?: string;
}

/** How a request differs from one for a page. */
interface Manner {
  follows?: boolean;
  form?: Submission;
  headers?: ScriptHeaders;
}

type Attempt = Content | (Fault & { redirect?: string; isLoop?: boolean });

/** A site on a web server: follows redirects, tries again, and gives up on a server that is down. */
export class HttpSite implements Site {
  readonly address: Address;
  private readonly options: HttpOptions;
  private outageWeight = 0;
  private lastAnswered: URL;
  /** Settles with the cause once the site is known to be down. */
  private outage: Promise<string | undefined> | undefined;

  constructor(
    { address, http }: SiteConfig,
    private readonly surroundings: Surroundings,
  ) {
    this.address = address;
    this.options = http;
    this.lastAnswered = this.urlFor(urlOf(address.base, '/'));
  }

  async read(path: string, headers?: ScriptHeaders): Promise<Page> {
    const { base } = this.address;
    const page = await this.readUrl(this.urlFor(urlOf(base, path)), headers);
    if (path !== '/' || !isMissing(page) || new URL(base).pathname === '/') return page;
    // A server may know its base path only with the last slash, or only without.
    const other = await this.readUrl(this.urlFor(base.endsWith('/') ? base.slice(0, -1) : `${base}/`));
    return isMissing(other) ? page : other;
  }

  async readUrl(url: URL, headers?: ScriptHeaders): Promise<Page> {
    const page = await this.surroundings.limiter.inSlot(async (): Promise<Page> => {
      const down = await this.outage;
      if (down) return { failure: `not tried, as ${this.address.base} is down: ${down}` };
      const result = await this.withRetries(url, { headers });
      this.watchForOutage(url, result);
      return this.toPage(result, url);
    });
    // The next request goes out before this page is worked on, as the server is usually what a run waits for.
    await nextTurn();
    return page;
  }

  /** Opens a page of a login, or posts its form, which is tried once. Its redirects are followed in any case. */
  visit(url: URL, form?: Submission): Promise<Page> {
    return this.surroundings.limiter.inSlot(async () => {
      const result = form
        ? await this.followRedirects(url, { follows: true, form })
        : await this.withRetries(url, { follows: true });
      return this.toPage(result, url);
    });
  }

  private toPage(result: Attempt, url: URL): Page {
    if ('body' in result) return result;
    const via = result.redirect ? `, redirected to ${result.redirect}` : '';
    return {
      failure: `${result.cause} at ${this.shown(url)}${via}${result.advice ? `; ${result.advice}` : ''}`,
      status: result.status,
      redirect: result.redirect,
      ...(result.isLoop && { isLoop: true }),
    };
  }

  close(): Promise<void> {
    return this.surroundings.client.close();
  }

  /** With the base URL's query. */
  urlFor(href: string): URL {
    const { query } = this.address;
    return new URL(query ? `${href}${href.includes('?') ? '&' : '?'}${query}` : href);
  }

  /** A URL without its login, and without the base URL's query, which may be a token. */
  private shown(url: URL): string {
    const hidden = this.address.query?.split('&') ?? [];
    const kept = url.search
      .slice(1)
      .split('&')
      .filter((part) => !hidden.includes(part))
      .join('&');
    // A login page's query may repeat it, encoded.
    const isClean = !hidden.some((part) => part && decodeOrKeep(kept).includes(decodeOrKeep(part)));
    return url.origin + url.pathname + (kept && isClean ? `?${kept}` : '');
  }

  /** After several failures in a row, asks for a page that answered before: a few bad pages are no outage. */
  private watchForOutage(url: URL, result: Attempt): void {
    const weight = 'body' in result ? 0 : (result.outageWeight ?? 0);
    if (weight === 0) this.lastAnswered = url;
    this.outageWeight = weight === 0 ? 0 : this.outageWeight + weight;
    if (this.outageWeight < OUTAGE_WEIGHT || this.outage) return;
    this.outage = this.withRetries(this.lastAnswered).then((probe) => {
      if (!('body' in probe) && probe.outageWeight) return probe.cause;
      this.outageWeight = 0;
      this.outage = undefined;
      return undefined;
    });
    // A mistake in the config is thrown to the requests that wait for the probe; there may be none.
    this.outage.catch(() => {});
  }

  private async withRetries(url: URL, manner: Manner = {}): Promise<Attempt> {
    const { retries } = this.surroundings;
    for (let tries = 0; ; tries++) {
      const result = await this.followRedirects(url, manner);
      if ('body' in result || !result.isPassing || tries >= retries) return result;
      if ((result.retryAfterMs ?? 0) > LONGEST_RETRY_AFTER_MS) return result;
      await sleep(Math.min(250 * 2 ** tries, 10_000));
    }
  }

  private async followRedirects(start: URL, manner: Manner): Promise<Attempt> {
    const follows = manner.follows ?? this.options.followRedirects;
    const { timeoutMs, maxBytesPerSecond, maxRedirects } = this.options;
    // Even "no limit" must end on a loop.
    const mostRedirects = maxRedirects < 0 ? 1000 : maxRedirects;
    const allowedMs = timeoutMs ?? (maxBytesPerSecond ? 0 : ENDLESS_ANSWER_MS);
    const chain: Chain = {};
    const hops: Hop[] = [];
    const cookies: string[] = [];
    let spentMs = 0;
    let url = start;
    let { form } = manner;
    let redirect: string | undefined;
    try {
      for (let count = 0; ; count++) {
        await this.surroundings.limiter.turn();
        const sentAt = performance.now();
        const leftMs = allowedMs && Math.max(1, allowedMs - spentMs);
        const headers = url.origin === start.origin ? manner.headers : undefined;
        const reply = await this.surroundings.client.request(url, leftMs, form, chain, headers);
        spentMs += performance.now() - sentAt;
        this.heedRetryAfter(reply);
        const challenge = challengeIn(reply);
        if (challenge) return { ...challenge, redirect };
        const location = REDIRECTS.includes(reply.status) ? header(reply.headers, 'location') : '';
        cookies.push(...[reply.headers['set-cookie'] ?? []].flat());
        if (!location) return { ...this.outcome(reply, url, hops, cookies), redirect };
        url = resolveLocation(location, url);
        redirect = this.shown(url);
        hops.push({ status: reply.status, to: redirect + url.hash });
        // Only these two ask for the form again, and its password goes to no other origin.
        if (reply.status < 307 || url.origin !== start.origin) form = undefined;
        if (!follows) return { ...faultOfReply(reply), redirect };
        if (this.isOnOtherSide(url)) return { cause: 'a redirect onto the other side', redirect };
        if (count >= mostRedirects) return { cause: `more than ${mostRedirects} redirects`, redirect, isLoop: true };
      }
    } catch (error) {
      if (error instanceof SiteDiffError && !(error instanceof PageError)) throw error;
      const fault = faultOfError(error);
      const proxy = fault.outageWeight && proxyFor(url, this.options);
      return { ...fault, cause: proxy ? `${fault.cause} (by way of the proxy ${proxy.url})` : fault.cause, redirect };
    }
  }

  /** The server is left alone whether or not this request is tried again. */
  private heedRetryAfter(reply: Reply): void {
    if (!reply.headers['retry-after']) return;
    const { isPassing, retryAfterMs = 0 } = faultOfReply(reply);
    if (isPassing && retryAfterMs <= LONGEST_RETRY_AFTER_MS) this.surroundings.limiter.holdFor(retryAfterMs);
  }

  private outcome(reply: Reply, url: URL, hops: Hop[], cookies: string[]): Attempt {
    if (reply.status >= 200 && reply.status < 300) {
      const body = contentOf(reply);
      const exchange = { hops, status: reply.status, headers: { ...reply.headers, 'set-cookie': cookies } };
      return { body, hash: contentHash(body), type: listHeader(reply.headers, 'content-type'), exchange };
    }
    const fault = faultOfReply(reply);
    const own = new URL(this.address.base).origin;
    const lacksLogin = [401, 403].includes(reply.status) && url.origin !== own;
    return lacksLogin ? { ...fault, cause: `${fault.cause} (credentials go only to ${own})` } : fault;
  }

  private isOnOtherSide(url: URL): boolean {
    const { otherBase } = this.surroundings;
    return !!otherBase && claimOn(url, new URL(otherBase)) > claimOn(url, new URL(this.address.base));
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
