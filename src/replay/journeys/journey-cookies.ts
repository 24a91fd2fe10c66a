import { lazyRequire } from '../../base/lazy-load.js';
import type { PageRequest } from '../../browser/page-load-types.js';
import type { Tab } from '../../browser/tab.js';
import { isFailure, type Page, SESSION_MASK } from '../../site/page-and-failure-types.js';
import { replaceReaders, type Site } from '../../site/site-interface.js';
import { buildPageUrl, isSameSiteHost } from '../../site/url-path-mapping.js';

const toughCookie = lazyRequire<typeof import('tough-cookie')>('tough-cookie');

/**
 * Carries cookies between the site and the tab, such as a cart's: SiteDiff sends the requests, and the browser sees no
 * `Set-Cookie`. They last for one journey, and are not stored.
 */
export class JourneyCookies {
  private tab: Tab | undefined;
  private readonly received: { line: string; url: string }[] = [];
  /** The config's cookies, which the site's client sends by itself. */
  private configured = new Set<string>();

  constructor(private readonly site: Site) {}

  /** The site, with the cookies of its answers going to the tab. */
  get watchedSite(): Site {
    const { site } = this;
    const readUrl = site.readUrl?.bind(site);
    if (!readUrl) return site;
    return replaceReaders(
      site,
      async (path, headers) => this.receive(await site.read(path, headers), buildPageUrl(site.address.base, path)),
      async (url, headers) => this.receive(await readUrl(url, headers), url.href),
    );
  }

  async attach(tab: Tab): Promise<void> {
    const { cookies } = await tab.send('Network.getCookies');
    this.configured = new Set(cookies.map(({ name, value }) => `${name}=${value}`));
    this.tab = tab;
    await this.passToTab();
  }

  /** The request with the tab's cookies, if it asks the site for a page or for data. */
  async addTo(request: PageRequest): Promise<PageRequest> {
    const { tab, site } = this;
    const isForSite = site.address.kind === 'url' && isSameSiteHost(request.url, new URL(site.address.base));
    if (!tab || !isForSite || !/^(?:document|xhr|fetch)$/.test(request.kind)) return request;
    const { cookies } = await tab.send('Network.getCookies', { urls: [request.url.href] });
    const pairs = cookies.map(({ name, value }) => `${name}=${value}`).filter((pair) => !this.configured.has(pair));
    // The browser lists them in any order.
    pairs.sort();
    return pairs.length > 0 ? { ...request, headers: { ...request.headers, cookie: pairs.join('; ') } } : request;
  }

  private async receive(page: Page, url: string): Promise<Page> {
    const lines = isFailure(page) ? [] : [page.exchange?.headers['set-cookie'] ?? []].flat();
    const isOnSite = isSameSiteHost(new URL(page.redirect ?? url), new URL(this.site.address.base));
    // A login's session is masked, and stays with the site's client.
    for (const line of isOnSite ? lines : [])
      if (!line.includes(SESSION_MASK)) this.received.push({ line, url: page.redirect ?? url });
    await this.passToTab();
    return page;
  }

  private async passToTab(): Promise<void> {
    const { tab } = this;
    if (!tab) return;
    for (const { line, url } of this.received.splice(0)) {
      const cookie = toughCookie().Cookie.parse(line);
      if (!cookie) continue;
      const { key: name, value, path, httpOnly, secure } = cookie;
      const expires = cookie.TTL() > 0 ? undefined : 1;
      // The browser refuses a malformed cookie, as it would from a server.
      await tab
        .send('Network.setCookie', { url, name, value, path: path ?? '/', httpOnly, secure, expires })
        .catch(() => {});
    }
  }
}
