import type { CookieJar } from 'tough-cookie';
import type { Reply } from '../http/request.js';

/** What the requests of one chain of redirects share. */
export interface Chain {
  /** The cookies set along it. */
  jar?: CookieJar;
}

type Library = typeof import('./cookie-jar.js');

/** Decides which cookies a request carries. The configured ones and the jar go to the site's own origin alone. */
export class SiteCookies {
  private loading?: Promise<Library>;

  constructor(
    private readonly site: URL,
    private readonly customHost: string | undefined,
    private readonly jar: CookieJar | undefined,
  ) {}

  /** The `Cookie` header, given the configured one. */
  async header(url: URL, chain: Chain, configured?: string | string[]): Promise<string | string[] | undefined> {
    const jar = (url.origin === this.site.origin && this.jar) || chain.jar;
    if (!jar) return configured;
    const { isFromFile } = await this.library();
    const stored = jar.getCookiesSync(this.asNamed(url).href, { sort: true });
    if (stored.length === 0) return configured;
    const replaced = new Set(stored.filter((cookie) => !isFromFile(cookie)).map(({ key }) => key));
    const kept = [configured ?? []]
      .flat()
      .flatMap((line) => line.split(/; */))
      .filter((pair) => pair && !replaced.has(pair.split('=')[0].trim()));
    return [...stored.map((cookie) => cookie.cookieString()), ...kept].join('; ');
  }

  async keep({ status, headers }: Reply, url: URL, chain: Chain): Promise<void> {
    const lines = headers['set-cookie'];
    const leadsOn = status >= 300 && status < 400;
    if (!lines || !(leadsOn || this.jar)) return;
    const { emptyJar, keepCookie } = await this.library();
    if (leadsOn) chain.jar ??= emptyJar();
    for (const line of [lines].flat()) {
      for (const jar of [chain.jar, this.jar]) if (jar) keepCookie(jar, line, this.asNamed(url));
    }
  }

  /** A server sets cookies for the name that it is called by. */
  private asNamed(url: URL): URL {
    if (!this.customHost || url.origin !== this.site.origin) return url;
    const named = `${url.protocol}//${this.customHost}${url.pathname}`;
    return URL.canParse(named) ? new URL(named) : url;
  }

  /** Most runs meet no cookie that they must keep. */
  private library(): Promise<Library> {
    this.loading ??= import('./cookie-jar.js').then((library) => {
      const named = this.asNamed(this.site);
      if (this.jar && named.hostname !== this.site.hostname) library.shareWithHost(this.jar, this.site, named);
      return library;
    });
    return this.loading;
  }
}
