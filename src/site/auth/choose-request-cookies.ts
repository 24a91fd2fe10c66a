import type { CookieJar } from 'tough-cookie';
import type { HttpResponse } from '../http/send-request.js';

/** What the requests of one chain of redirects share. */
export interface RedirectChain {
  /** The cookies that the chain's responses have set. */
  jar?: CookieJar;
}

type CookieJarModule = typeof import('./load-and-store-cookies.js');

/**
 * Decides which cookies a request carries. Configured cookies and those in the site's jar go only to the site's own
 * origin.
 */
export class RequestCookies {
  private loading?: Promise<CookieJarModule>;

  constructor(
    private readonly site: URL,
    private readonly customHost: string | undefined,
    private readonly jar: CookieJar | undefined,
  ) {}

  /** The `Cookie` header for a URL. A cookie that the server has set replaces a configured one of the same name. */
  async buildHeader(
    url: URL,
    chain: RedirectChain,
    configured?: string | string[],
  ): Promise<string | string[] | undefined> {
    const jar = (url.origin === this.site.origin && this.jar) || chain.jar;
    if (!jar) return configured;
    const { isFromFile } = await this.loadJarModule();
    const stored = jar.getCookiesSync(this.withCustomHost(url).href, { sort: true });
    if (stored.length === 0) return configured;
    const replacedNames = new Set(stored.filter((cookie) => !isFromFile(cookie)).map(({ key }) => key));
    const keptPairs = [configured ?? []]
      .flat()
      .flatMap((line) => line.split(/; */))
      .filter((pair) => pair && !replacedNames.has(pair.split('=')[0].trim()));
    return [...stored.map((cookie) => cookie.cookieString()), ...keptPairs].join('; ');
  }

  async storeFromResponse({ status, headers }: HttpResponse, url: URL, chain: RedirectChain): Promise<void> {
    const lines = headers['set-cookie'];
    const isRedirect = status >= 300 && status < 400;
    if (!lines || !(isRedirect || this.jar)) return;
    const { createCookieJar, storeCookie } = await this.loadJarModule();
    if (isRedirect) chain.jar ??= createCookieJar();
    for (const line of [lines].flat()) {
      for (const jar of [chain.jar, this.jar]) if (jar) storeCookie(jar, line, this.withCustomHost(url));
    }
  }

  /** The URL with the custom `Host` header as its host, since that is the name for which the server sets cookies. */
  private withCustomHost(url: URL): URL {
    if (!this.customHost || url.origin !== this.site.origin) return url;
    const href = `${url.protocol}//${this.customHost}${url.pathname}`;
    return URL.canParse(href) ? new URL(href) : url;
  }

  /** Loads tough-cookie only when needed, as most runs keep no cookie. */
  private loadJarModule(): Promise<CookieJarModule> {
    this.loading ??= import('./load-and-store-cookies.js').then((jarModule) => {
      const customHostUrl = this.withCustomHost(this.site);
      if (this.jar && customHostUrl.hostname !== this.site.hostname)
        jarModule.copyCookiesToCustomHost(this.jar, this.site, customHostUrl);
      return jarModule;
    });
    return this.loading;
  }
}
