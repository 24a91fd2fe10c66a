import { once } from '../../base/on-demand.js';
import type { Entry } from '../../crawl/sitemap-listing.js';
import { decodePage } from '../../site/decode.js';
import { type Content, isFailure, isUncertain, type Page } from '../../site/page.js';
import { FOLDER_URL, isTwin, urlOf } from '../../site/urls.js';
import { findRecord, putRecord, putText } from '../../snapshot/stored-records.js';
import type { Gatherer, Gathering } from '../aspect.js';
import { answerOf, describeHops, isRedirect } from './http-answer.js';
import { type Homes, homesOf, strayOf, straysIn } from './leaked-urls.js';
import { SERVED } from './response-record.js';
import { blockerOf, ROBOTS, robotsLines, SITEMAP, UNKNOWN_PATH, UNREADABLE } from './site-checks.js';

const MOST_SITEMAPS = 5;

/** Notes how one side serves each page, and asks it once for what is never listed. */
export class ResponseGatherer implements Gatherer {
  readonly needsExchange = true;
  private readonly homes: Homes;
  private readonly base: URL;
  private readonly added: string[];
  private readonly unread: string[] = [];
  private readonly sufficient = new Map<string, boolean>();

  constructor(private readonly gathering: Gathering) {
    const { config, side } = gathering;
    this.homes = homesOf(side, config.sites);
    this.base = this.homes.own ?? new URL(FOLDER_URL);
    this.added = config.comparison.headers?.add ?? [];
  }

  async gather(path: string, page: Content): Promise<string> {
    const { site, blocks } = await this.askSite();
    const url = new URL(urlOf(this.base.href, path));
    const answer = page.exchange && answerOf(page.exchange, this.base, this.added, url);
    const canonical = strayOf(/<(.*?)>/.exec(answer?.headers.link ?? '')?.[1] ?? '', this.homes);
    const strays = [...new Set([...straysIn(page, this.homes), ...(canonical ? [`canonical ${canonical}`] : [])])];
    return putRecord(this.gathering.store, SERVED, {
      answer,
      isBlocked: blocks(url.pathname + url.search),
      strays,
      site,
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
    const served = findRecord(this.gathering.store, SERVED, hash);
    return !!served && this.added.every((name) => !served.answer || served.answer.added.includes(name));
  }

  private readonly askSite = once(async () => {
    const robots = await this.readAtRoot(ROBOTS);
    const text = isFailure(robots) ? '' : decodePage(robots);
    // A robot takes a server's failure here for a ban on the whole site, and any other refusal for no rules.
    const failure =
      isFailure(robots) && (isUncertain(robots) || isRedirect(robots))
        ? [`Status: ${robots.status ?? UNREADABLE}`]
        : [];
    if (failure.length > 0 && isFailure(robots))
      this.unread.push(`Stored as unreadable: robots.txt: ${robots.failure}.`);
    const rules = /^\s*</.test(text) ? '' : text;
    const lines = {
      [ROBOTS]: [...failure, ...robotsLines(rules, this.base)],
      [SITEMAP]: await this.sitemapStrays(rules),
      [UNKNOWN_PATH]: await this.unknownPath(),
    };
    const site = Object.entries(lines).map(([path, own]) => [
      path,
      {
        hash: putText(this.gathering.store, own.map((line) => `${line}\n`).join('')),
        type: 'text/plain; charset=utf-8',
      },
    ]);
    return { site: Object.fromEntries(site), blocks: blockerOf(rules) };
  });

  private readAtRoot(path: string): Promise<Page> {
    const { site } = this.gathering;
    return site.readUrl && this.base.pathname !== '/'
      ? site.readUrl(new URL(this.base.origin + path))
      : site.read(path);
  }

  private async unknownPath(): Promise<string[]> {
    if (!this.homes.own) return [];
    const page = await this.gathering.site.read(UNKNOWN_PATH);
    if (isFailure(page)) return [`${page.status ?? UNREADABLE}`];
    const answer = page.exchange && answerOf(page.exchange, this.base, [], this.base);
    return answer ? [[describeHops(answer), answer.status].filter(Boolean).join(', then ')] : [];
  }

  /** A host that is wrong in a sitemap is wrong throughout, so the first few tell. Only the side's own are read. */
  private async sitemapStrays(robots: string): Promise<string[]> {
    const named = Array.from(robots.matchAll(/^\s*sitemap\s*:\s*([^\s#]+)/gim), ([, url]) => url);
    const strays = new Set<string>();
    const paths = new Set<string>();
    const note = (href: string, isSitemap: boolean): void => {
      const stray = strayOf(href, this.homes);
      if (stray) strays.add(`sitemap ${stray}`);
      const url = isSitemap && URL.canParse(href, this.base.href) ? new URL(href, this.base) : undefined;
      if (url && (stray || !this.homes.own || isTwin(url, this.base)) && paths.size < MOST_SITEMAPS)
        paths.add(url.pathname + url.search);
    };
    for (const href of named.length > 0 ? named : [urlOf(this.base.href, SITEMAP)]) note(href, true);
    for (const path of paths) {
      for (const { location, isSitemap } of await this.entriesAt(path)) note(location, isSitemap);
    }
    return [...strays].sort();
  }

  private async entriesAt(path: string): Promise<Entry[]> {
    const sitemap = await this.readAtRoot(path);
    if (isFailure(sitemap)) return [];
    const { readListing } = await import('../../crawl/sitemap-body.js');
    return readListing(sitemap.body, new URL(path, this.base))?.entries ?? [];
  }
}
