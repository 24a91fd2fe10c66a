import path from 'node:path';
import type { GatherContext } from '../aspects/aspect.js';
import { pathKey, withoutQuery } from '../base/url-paths.js';
import { type ContentRecord, isFailure, type Page } from '../site/fetched-page.js';
import type { ScriptHeaders } from '../site/site-interface.js';
import { buildPageUrl, FOLDER_URL, findPathOnSite, isSameSiteHost } from '../site/url-path-mapping.js';
import { isThirdParty } from './allowlist.js';
import type { AssetReference } from './reference.js';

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

  constructor(private readonly context: Pick<GatherContext, 'site' | 'readElsewhere'>) {
    const { kind, base } = context.site.address;
    this.base = new URL(kind === 'url' ? base : FOLDER_URL);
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
    if (!site.readUrl) return this.readFromFolder(name);
    const fromRedirectOrigin =
      this.origin === this.base.origin ? undefined : await site.readUrl(this.urlOf(name), headers);
    if (fromRedirectOrigin && !isFailure(fromRedirectOrigin)) return fromRedirectOrigin;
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

  /** A site built for hosting under `/docs/` has its files in the folder without that prefix. */
  private async readFromFolder(name: string): Promise<Page & FolderMatch> {
    const { site } = this.context;
    const segments = withoutQuery(name).split('/').slice(1);
    const without = (count: number): string => `/${segments.slice(count).join('/')}`;
    const counts = [...segments.keys()].slice(0, MAX_BASE_SEGMENTS + 1);
    const dropped = counts.find((count) => site.fileAt?.(without(count))) ?? 0;
    return { ...(await site.read(without(dropped))), dropped };
  }
}
