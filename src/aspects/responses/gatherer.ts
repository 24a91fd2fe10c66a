import { once } from '../../base/lazy-load.js';
import { listSitemapUrls, MAX_ROBOTS_BYTES, parseRobotsTxt } from '../../crawl/parse-robots-txt.js';
import type { SitemapEntry } from '../../crawl/sitemap-types-and-damage-messages.js';
import { decodePage } from '../../site/decode-body.js';
import {
  type Content,
  type ContentRecord,
  isFailure,
  isUncertain,
  type Page,
} from '../../site/page-and-failure-types.js';
import { buildPageUrl, FOLDER_URL, isSameSiteHost } from '../../site/url-path-mapping.js';
import { findRecord, putRecord, putText } from '../../snapshot/save-and-load-aspect-records.js';
import type { GatherContext, Gatherer } from '../aspect.js';
import { ROBOTS, SITEMAP, UNKNOWN_PATH, UNREADABLE } from './diff-robots-sitemap-and-404.js';
import { findLeakedHost, findLeakedUrls, getSideUrls, type SideUrls } from './find-staging-and-localhost-urls.js';
import { createRobotsTest, describeRobotsTxt } from './normalize-and-match-robots-rules.js';
import { toLegacyRobotsLines } from './normalize-robots-txt-for-old-records.js';
import { RESPONSE_RECORD } from './page-serving-record-format.js';
import { describeHops, isRedirect, toStoredResponse } from './status-redirects-headers-format.js';

const MAX_SITEMAPS = 5;
/** After more redirects, crawlers take robots.txt for missing. */
const MAX_ROBOTS_REDIRECTS = 5;

/** Records how one side serves each page, and fetches robots.txt, the sitemap and an unknown path once. */
export class ResponseGatherer implements Gatherer {
  readonly needsExchange = true;
  private readonly siteUrls: SideUrls;
  private readonly base: URL;
  private readonly added: string[];
  private readonly unread: string[] = [];
  private readonly sufficient = new Map<string, boolean>();

  constructor(private readonly context: GatherContext) {
    const { config, side } = context;
    this.siteUrls = getSideUrls(side, config.sites);
    this.base = this.siteUrls.own ?? new URL(FOLDER_URL);
    this.added = config.comparison.headers?.add ?? [];
  }

  async gather(path: string, page: Content): Promise<string> {
    const { blocks, ...siteChecks } = await this.runSiteChecks();
    const url = new URL(buildPageUrl(this.base.href, path));
    const answer = page.exchange && toStoredResponse(page.exchange, this.base, this.added, url);
    const canonical = findLeakedHost(/<(.*?)>/.exec(answer?.headers.link ?? '')?.[1] ?? '', this.siteUrls);
    const leakedUrls = [
      ...new Set([...findLeakedUrls(page, this.siteUrls), ...(canonical ? [`canonical ${canonical}`] : [])]),
    ];
    return putRecord(this.context.store, RESPONSE_RECORD, {
      answer,
      isBlocked: blocks(url.pathname + url.search),
      strays: leakedUrls,
      ...siteChecks,
    });
  }

  isEnough(hash: string): boolean {
    if (!this.sufficient.has(hash)) this.sufficient.set(hash, this.hasAllHeaders(hash));
    return this.sufficient.get(hash) as boolean;
  }

  gaps(): string[] {
    return this.unread;
  }

  private hasAllHeaders(hash: string): boolean {
    const served = findRecord(this.context.store, RESPONSE_RECORD, hash);
    return !!served && this.added.every((name) => !served.answer || served.answer.added.includes(name));
  }

  private readonly runSiteChecks = once(async () => {
    const robots = await this.readAtRoot(ROBOTS);
    const isUnread = isFailure(robots) && (isUncertain(robots) || isRedirect(robots));
    if (isUnread) this.unread.push(`Stored as unreadable: robots.txt: ${robots.failure}.`);
    const status = isUnread ? [`Status: ${robots.status ?? UNREADABLE}`] : [];
    // Crawlers take a server error or a 429 as a ban on the whole site, and any other refusal as no rules.
    const bansAll = isFailure(robots) && (robots.status === 429 || (robots.status ?? 0) >= 500);
    const hasRules = !isFailure(robots) && (robots.exchange?.hops.length ?? 0) <= MAX_ROBOTS_REDIRECTS;
    const records = hasRules ? parseRobotsTxt(robots.body.subarray(0, MAX_ROBOTS_BYTES)) : [];
    const legacyLines = isFailure(robots) ? status : toLegacyRobotsLines(decodePage(robots), this.base);
    return {
      site: {
        [ROBOTS]: this.storeLines([...status, ...describeRobotsTxt(records, this.base)]),
        [SITEMAP]: this.storeLines(await this.findSitemapLeaks(listSitemapUrls(records))),
        [UNKNOWN_PATH]: this.storeLines(await this.probeUnknownPath()),
      },
      legacyRobots: this.storeLines(legacyLines),
      ...(hasRules && robots.body.length > MAX_ROBOTS_BYTES && { isRobotsCut: true as const }),
      blocks: bansAll ? () => true : createRobotsTest(records),
    };
  });

  private storeLines(lines: string[]): ContentRecord {
    const hash = putText(this.context.store, lines.map((line) => `${line}\n`).join(''));
    return { hash, type: 'text/plain; charset=utf-8' };
  }

  private readAtRoot(path: string): Promise<Page> {
    const { site } = this.context;
    return site.readUrl && this.base.pathname !== '/'
      ? site.readUrl(new URL(this.base.origin + path))
      : site.read(path);
  }

  private async probeUnknownPath(): Promise<string[]> {
    if (!this.siteUrls.own) return [];
    const page = await this.context.site.read(UNKNOWN_PATH);
    if (isFailure(page)) return [`${page.status ?? UNREADABLE}`];
    const answer = page.exchange && toStoredResponse(page.exchange, this.base, [], this.base);
    return answer ? [[describeHops(answer), answer.status].filter(Boolean).join(', then ')] : [];
  }

  /** A wrong host is wrong in every sitemap, so a few are enough. Sitemaps are read only from this side. */
  private async findSitemapLeaks(named: string[]): Promise<string[]> {
    const leakedUrls = new Set<string>();
    const paths = new Set<string>();
    const note = (href: string, isSitemap: boolean): void => {
      const leakedHost = findLeakedHost(href, this.siteUrls);
      if (leakedHost) leakedUrls.add(`sitemap ${leakedHost}`);
      const url = isSitemap && URL.canParse(href, this.base.href) ? new URL(href, this.base) : undefined;
      if (url && (leakedHost || !this.siteUrls.own || isSameSiteHost(url, this.base)) && paths.size < MAX_SITEMAPS)
        paths.add(url.pathname + url.search);
    };
    for (const href of named.length > 0 ? named : [buildPageUrl(this.base.href, SITEMAP)]) note(href, true);
    for (const path of paths) {
      for (const { location, isSitemap } of await this.readSitemapEntries(path)) note(location, isSitemap);
    }
    return [...leakedUrls].sort();
  }

  private async readSitemapEntries(path: string): Promise<SitemapEntry[]> {
    const sitemap = await this.readAtRoot(path);
    if (isFailure(sitemap)) return [];
    const { readListing } = await import('../../crawl/parse-sitemap.js');
    return readListing(sitemap.body, new URL(path, this.base))?.entries ?? [];
  }
}
