import path from 'node:path';
import type { GatherContext } from '../aspects/aspect.js';
import { pathKey, withoutQuery } from '../base/url-paths.js';
import { findPost } from '../site/http/post-from-page.js';
import { PROBE_HEADERS } from '../site/http/probe-request-headers.js';
import { type ContentRecord, isFailure, type Page, type PageRecord } from '../site/page-and-failure-types.js';
import type { ScriptHeaders } from '../site/site-interface.js';
import { buildPageUrl, FOLDER_URL, findPathOnSite, isSameSiteHost } from '../site/url-path-mapping.js';
import type { AssetReference } from './asset-reference-types.js';
import { isThirdParty } from './host-allowlist-and-excludes.js';

const OUTSIDE_BASE = '/..';
const MAX_BASE_SEGMENTS = 4;

export interface FolderMatch {
  /** In a folder, how many leading segments of the file's name were dropped as the hosting path, such as `/docs`. */
  dropped?: number;
}

/** A path from the side's base; `/../path` for one outside that; a whole URL for another host. */
export function toResourceName(url: URL, base: URL): string {
  if (!isSameSiteHost(url, base)) return url.origin + url.pathname + url.search;
  return pathKey(findPathOnSite(url, base) ?? OUTSIDE_BASE + url.pathname) + url.search;
}

/** Turns what one side's pages write into names that are the same on both sides, and reads files by those names. */
export class UrlResolver {
  private readonly base: URL;
  /** The site may have sent its pages on to `https` or `www`. */
  private origin: string;
  /** False for a folder. */
  readonly isServed: boolean;

  constructor(private readonly context: Pick<GatherContext, 'site' | 'readElsewhere'>) {
    const { kind, base } = context.site.address;
    this.isServed = kind === 'url';
    this.base = new URL(this.isServed ? base : FOLDER_URL);
    this.origin = this.base.origin;
  }

  urlOfPage(pagePath: string, { redirect }: ContentRecord): URL {
    const { site } = this.context;
    const file = site.fileAt?.(pagePath);
    if (file)
      return new URL(
        path.relative(site.address.base, file).split(path.sep).map(encodeURIComponent).join('/'),
        FOLDER_URL,
      );
    const url = new URL(redirect ?? buildPageUrl(this.base.href, pagePath));
    if (isSameSiteHost(url, this.base) && redirect) this.origin = url.origin;
    return url;
  }

  urlOf(name: string): URL {
    if (isThirdParty(name)) return new URL(name);
    const pathname = name.startsWith(`${OUTSIDE_BASE}/`)
      ? name.slice(OUTSIDE_BASE.length)
      : this.base.pathname.replace(/\/$/, '') + name;
    return new URL(this.origin + pathname);
  }

  /** Undefined for what is no file, such as a `data:` URL or a part of the page itself. */
  nameOf({ url: written, isGuess }: AssetReference, from: URL): string | undefined {
    if (/^\s*(?:#|$)/.test(written) || !URL.canParse(written, from.href)) return undefined;
    // A bundler's table starts its paths at the top of its output, which the script's own path shows.
    const top = isGuess && /^[\w@-]+\//.exec(written)?.[0];
    const start = top ? from.pathname.lastIndexOf(`/${top}`) : -1;
    const url = new URL(start < 0 ? written : from.pathname.slice(0, start + 1) + written, from);
    if (!/^https?:$/.test(url.protocol)) return undefined;
    return toResourceName(url, this.base);
  }

  async read(name: string, headers?: ScriptHeaders): Promise<Page & FolderMatch> {
    const { site, readElsewhere } = this.context;
    if (isThirdParty(name)) return readElsewhere(new URL(name), headers);
    const isPost = !!findPost(headers);
    if (!site.readUrl) return isPost ? { failure: 'a folder takes no POST', status: 405 } : this.readFromFolder(name);
    const fromRedirectOrigin =
      this.origin === this.base.origin ? undefined : await site.readUrl(this.urlOf(name), headers);
    if (fromRedirectOrigin && (isPost || !isFailure(fromRedirectOrigin))) return fromRedirectOrigin;
    // Perhaps only some pages redirect to the `www` or `https` origin, which gets no login. So try the base too.
    const file = await (name.startsWith(`${OUTSIDE_BASE}/`)
      ? site.readUrl(this.outsideBase(name), headers)
      : site.read(name, headers));
    return fromRedirectOrigin && isFailure(file) ? fromRedirectOrigin : file;
  }

  /** Adds the base URL's query, which may hold an access token. */
  private outsideBase(name: string): URL {
    const { query } = this.context.site.address;
    const href = this.base.origin + name.slice(OUTSIDE_BASE.length);
    return new URL(query ? `${href}${href.includes('?') ? '&' : '?'}${query}` : href);
  }

  /** Like `read`, but only asks whether the file is there, and gives no body. */
  async probe(name: string): Promise<PageRecord & FolderMatch> {
    if (this.isServed || isThirdParty(name)) return this.read(name, PROBE_HEADERS);
    const dropped = this.findInFolder(name);
    return dropped === undefined ? { failure: 'no such file', status: 404 } : { hash: '', type: '', dropped };
  }

  /**
   * How many leading segments must be dropped to find the file, if it is there. A site built for hosting under `/docs/`
   * has its files in the folder without that prefix.
   */
  findInFolder(name: string): number | undefined {
    const counts = [...withoutQuery(name).split('/').slice(1).keys()].slice(0, MAX_BASE_SEGMENTS + 1);
    return counts.find((count) => this.context.site.fileAt?.(dropSegments(name, count)));
  }

  private async readFromFolder(name: string): Promise<Page & FolderMatch> {
    const dropped = this.findInFolder(name) ?? 0;
    return { ...(await this.context.site.read(dropSegments(name, dropped))), dropped };
  }
}

function dropSegments(name: string, count: number): string {
  const segments = withoutQuery(name).split('/');
  return `/${segments.slice(count + 1).join('/')}`;
}
