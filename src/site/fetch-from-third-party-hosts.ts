import type { RequestPolicy } from './allow-or-withhold-requests.js';
import { getRateLimiter } from './http/rate-limiter.js';
import type { Page } from './page-and-failure-types.js';
import type { HttpOptions, RateLimits, ScriptHeaders, Site } from './site-interface.js';

/**
 * Reads from third-party hosts, such as a CDN. They are sent no credentials, cookies, custom headers or client
 * certificate.
 */
export class ThirdPartyHosts {
  private readonly sites = new Map<string, Promise<Required<Pick<Site, 'readUrl' | 'close'>>>>();
  private readonly http: HttpOptions;

  constructor(
    { login, cookie, cookieFile, cert, key, ...http }: HttpOptions,
    private readonly rateLimits: RateLimits,
    private readonly policy: RequestPolicy,
  ) {
    this.http = { ...http, headers: {}, followRedirects: true };
  }

  async read(url: URL, headers?: ScriptHeaders): Promise<Page> {
    const site = this.sites.get(url.origin) ?? this.open(url.origin);
    this.sites.set(url.origin, site);
    return (await site).readUrl(url, headers);
  }

  async close(): Promise<void> {
    await Promise.allSettled(Array.from(this.sites.values(), async (site) => (await site).close()));
  }

  private async open(base: string) {
    const [{ HttpSite }, { HttpClient }] = await Promise.all([import('./http-site.js'), import('./http/client.js')]);
    const config = { address: { kind: 'url', base }, http: this.http } as const;
    return new HttpSite(config, {
      client: new HttpClient(config),
      limiter: getRateLimiter(base, this.rateLimits),
      policy: this.policy,
      retries: this.rateLimits.retries,
    });
  }
}
