import fs from 'node:fs';
import path from 'node:path';
import { isForeign } from '../../assets/reach.js';
import type { Reference } from '../../assets/references/reference.js';
import { decodeOrKeep, pathKey } from '../../base/paths.js';
import { type ContentRecord, isMissing, type Page } from '../../site/page.js';
import { isTwin, pathOn, urlOf } from '../../site/urls.js';
import type { Gathering } from '../aspect.js';

/** A folder's pages need some URL for their links to start from. */
const FOLDER_URL = 'http://folder.invalid/';
const OUTSIDE_BASE = '/..';
const MOST_BASE_SEGMENTS = 4;

/** Turns what one side's pages write into names that are the same on both sides, and reads files by those names. */
export class Home {
  private readonly base: URL;
  /** The site may have sent its pages on to `https` or `www`. */
  private origin: string;

  constructor(private readonly gathering: Pick<Gathering, 'site' | 'readElsewhere'>) {
    const { kind, base } = gathering.site.address;
    this.base = new URL(kind === 'url' ? base : FOLDER_URL);
    this.origin = this.base.origin;
  }

  urlOfPage(pagePath: string, { redirect }: ContentRecord): URL {
    const { site } = this.gathering;
    const file = site.fileAt?.(pagePath);
    if (file)
      return new URL(
        path.relative(site.address.base, file).split(path.sep).map(encodeURIComponent).join('/'),
        FOLDER_URL,
      );
    const url = new URL(redirect ?? urlOf(this.base.href, pagePath));
    if (isTwin(url, this.base) && redirect) this.origin = url.origin;
    return url;
  }

  urlOf(name: string): URL {
    if (isForeign(name)) return new URL(name);
    const own = name.startsWith(`${OUTSIDE_BASE}/`)
      ? name.slice(OUTSIDE_BASE.length)
      : this.base.pathname.replace(/\/$/, '') + name;
    return new URL(this.origin + own);
  }

  /** Undefined for what is no file, such as a `data:` URL or a part of the page itself. */
  nameOf({ url: written, isGuess }: Reference, from: URL): string | undefined {
    if (/^\s*(?:#|$)/.test(written) || !URL.canParse(written, from.href)) return undefined;
    // A bundler's table starts its paths at the top of its output, which the script's own path shows.
    const top = isGuess && /^[\w@-]+\//.exec(written)?.[0];
    const start = top ? from.pathname.lastIndexOf(`/${top}`) : -1;
    const url = new URL(start < 0 ? written : from.pathname.slice(0, start + 1) + written, from);
    if (!/^https?:$/.test(url.protocol)) return undefined;
    if (!isTwin(url, this.base)) return url.origin + url.pathname + url.search;
    return pathKey(pathOn(url, this.base) ?? OUTSIDE_BASE + url.pathname) + url.search;
  }

  async read(name: string): Promise<Page> {
    const { site, readElsewhere } = this.gathering;
    if (isForeign(name)) return readElsewhere(new URL(name));
    if (!site.readUrl) return this.readFromFolder(name);
    const isUnderBase = this.origin === this.base.origin && !name.startsWith(`${OUTSIDE_BASE}/`);
    return isUnderBase ? site.read(name) : site.readUrl(this.urlOf(name));
  }

  /** A site that is built for hosting under `/docs/` has no such folder itself. */
  private async readFromFolder(name: string): Promise<Page> {
    const { site } = this.gathering;
    const file = await site.read(name);
    const segments = name.split('?')[0].split('/').slice(1);
    if (!isMissing(file) || fs.existsSync(path.join(site.address.base, decodeOrKeep(segments[0])))) return file;
    const shorter = segments
      .slice(1, MOST_BASE_SEGMENTS + 1)
      .map((_, index) => `/${segments.slice(index + 1).join('/')}`);
    const found = shorter.find((one) => site.fileAt?.(one));
    return found ? site.read(found) : file;
  }
}
