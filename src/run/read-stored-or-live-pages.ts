import fs from 'node:fs';
import { join } from 'node:path';
import type { ExtensionName } from '../aspects/table.js';
import { SiteDiffError } from '../base/errors.js';
import type { SideName } from '../base/sides.js';
import { formatTime } from '../base/text-helpers.js';
import { withoutTrailingSlash } from '../base/url-paths.js';
import { PATHS_FILE } from '../config/project-file-names.js';
import type { RunSide } from '../review/results-file.js';
import { maskDataPage } from '../site/auth/mask-tokens-in-fetched-data.js';
import { checkFolder } from '../site/folder-site.js';
import {
  type ContentRecord,
  isFailure,
  isMissing,
  type Page,
  type PageRecord,
} from '../site/page-and-failure-types.js';
import type { FetchInfo } from '../snapshot/path-to-page-index.js';
import { PageFetcher } from './fetch-and-store-pages.js';
import { describeBlockPageRemedy, probeUnreached } from './keep-block-pages-out-of-baseline.js';
import type { Workspace } from './open-and-lock-project.js';

const isSameBase = (a: string | undefined, b: string): boolean =>
  withoutTrailingSlash(a ?? '') === withoutTrailingSlash(b);

/**
 * Stored pages can be used for a side if they were fetched from its URL or on its behalf. When a site is compared with
 * its own past, the baseline is used wherever it came from.
 */
export function isUsableForSide(fetchInfo: FetchInfo, side: SideName, { config }: Pick<Workspace, 'config'>): boolean {
  const { base } = config.sites[side].address;
  return (
    !fetchInfo.from ||
    isSameBase(fetchInfo.from, base) ||
    isSameBase(fetchInfo.for, base) ||
    (side === 'before' && config.isOneSite)
  );
}

/** Reads one side's pages for a diff: from the snapshot if `usesStored`, and otherwise from the site. */
export class SideReader {
  readonly fetcher: PageFetcher;
  /** Paths for which a stored page was asked for, and there was none. */
  readonly unstored = new Set<string>();
  /**
   * Paths whose stored page lacks an active aspect's data. They are fetched again, but not replaced in the baseline.
   */
  readonly incomplete = new Set<string>();
  /** Set if all stored pages came from a different site. Those pages are neither used nor replaced. */
  readonly otherSite: FetchInfo | undefined;
  private readonly usedPageCounts = new Map<FetchInfo, number>();
  private readonly fetched = new Set<string>();
  /** Pages of the baseline that were fetched only to tell whether this run's crawl met a block page. */
  private probes: Map<string, PageRecord> | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly side: SideName,
    readonly usesStored: boolean,
  ) {
    this.fetcher = new PageFetcher(workspace, side);
    const fetches = workspace.snapshot.listFetches(side);
    const hasUsablePages = fetches.some((fetchInfo) => isUsableForSide(fetchInfo, side, workspace));
    this.otherSite = hasUsablePages ? undefined : fetches[0];
    const { kind, base } = workspace.sites[side].address;
    if (kind === 'folder' && !(usesStored && hasUsablePages)) checkFolder(base);
  }

  async read(path: string): Promise<Page> {
    const isIncomplete = this.findMissingData(path).length > 0;
    const stored = this.usesStored && !isIncomplete ? this.readStored(path) : undefined;
    if (stored) return stored;
    if (isIncomplete) this.incomplete.add(path);
    else if (this.usesStored) this.unstored.add(path);
    this.fetched.add(path);
    const wasCrawled = path === '/' && this.fetcher.records.has(path);
    if (wasCrawled && this.guardsBaseline)
      this.probes = await probeUnreached(this.workspace, this.side, this.fetcher.records);
    return this.fetcher.readComplete(path);
  }

  /** With one site, a page that the baseline does not have is new, although the site gives it now. */
  async lacksPage(path: string): Promise<boolean> {
    const { snapshot, config } = this.workspace;
    const stored = this.usesStored ? snapshot.entry(this.side, path) : undefined;
    if (stored && isUsableForSide(stored.fetchInfo, this.side, this.workspace)) return isMissing(stored.page);
    return (this.usesStored && config.isOneSite) || isMissing(await this.fetcher.read(path));
  }

  /** Where a page's redirects end, in the stored or live version that `read` would return. */
  async readRedirectTarget(path: string): Promise<string | undefined> {
    const stored = this.usesStored ? this.workspace.snapshot.entry(this.side, path) : undefined;
    const isUsed = stored && isUsableForSide(stored.fetchInfo, this.side, this.workspace);
    return (isUsed ? stored.page : await this.fetcher.read(path)).redirect;
  }

  /** Keeps a moved page's new path out of the baseline, so that the next run pairs it with the old path again. */
  leaveUnstored(paths: string[]): void {
    for (const path of paths.filter((candidate) => this.isNew(candidate))) {
      this.unstored.delete(path);
      this.fetched.delete(path);
    }
  }

  /** Names the aspects whose data is missing from the path's stored page, if that page would be used. */
  findMissingData(path: string): ExtensionName[] {
    const { snapshot, gatherers } = this.workspace;
    const stored = this.usesStored ? snapshot.entry(this.side, path) : undefined;
    const isUsed = stored && !isFailure(stored.page) && isUsableForSide(stored.fetchInfo, this.side, this.workspace);
    return isUsed ? gatherers[this.side].findMissingData(stored.page as ContentRecord) : [];
  }

  /** Whether the baseline lacked the page, so that the live page was compared with itself. */
  isNew(path: string): boolean {
    return this.workspace.config.isOneSite && this.unstored.has(path);
  }

  private readStored(path: string): Page | undefined {
    const { snapshot, config } = this.workspace;
    const stored = snapshot.read(this.side, path);
    if (!stored || !isUsableForSide(stored.fetchInfo, this.side, this.workspace)) return undefined;
    // An earlier release stored tokens whole.
    let page = maskDataPage(stored.page);
    if (!isFailure(page)) {
      // The Ruby SiteDiff's pages are not among the bodies yet, and `serve` looks for them there.
      snapshot.bodies.put(page);
    } else if (!isMissing(page) && !page.isDamaged) {
      // Fetching one site for both sides would compare the page with itself.
      if (this.side === 'after' || !config.isOneSite) return undefined;
      page = {
        ...page,
        failure: `no baseline, because of ${page.failure} on ${formatTime(stored.fetchInfo.at)}; "sitediff store" takes one`,
      };
    }
    this.usedPageCounts.set(stored.fetchInfo, (this.usedPageCounts.get(stored.fetchInfo) ?? 0) + 1);
    return page;
  }

  get pageOrigins(): Pick<RunSide, 'stored' | 'fetchedPages'> {
    return {
      stored: Array.from(this.usedPageCounts, ([fetchInfo, pages]) => ({ ...fetchInfo, pages })),
      fetchedPages: this.fetched.size,
    };
  }

  private get guardsBaseline(): boolean {
    const { config, snapshot } = this.workspace;
    if (this.side !== 'before' || !config.file || this.otherSite) return false;
    // A one-site baseline is used with any `--before`, but cannot tell what a different site's pages should look like.
    const { base } = config.sites.before.address;
    const isFromThisSite = ({ from, for: side }: FetchInfo): boolean =>
      isSameBase(from, base) || isSameBase(side, base);
    return !config.tracksOneSite || snapshot.listFetches('before').some(isFromThisSite);
  }

  /**
   * Warns if the before side showed a block page. Throws if most paths gave the same body: should the after side give
   * that body too, the run would pass with nothing compared.
   */
  private checkForBlockPage(): boolean {
    const { snapshot, directory, emit, sites } = this.workspace;
    const fetched = [...this.fetcher.records].filter(([path]) => this.fetched.has(path));
    const blockPage = snapshot.detectBlockPage(new Map([...fetched, ...(this.probes ?? [])]));
    if (!blockPage) return false;
    // This run's crawl wrote `paths.txt` from the few pages that the block page let it find.
    if (this.probes) fs.rmSync(join(directory, PATHS_FILE), { force: true });
    const message = `At ${sites.before.address.base}, ${blockPage.cause}. ${describeBlockPageRemedy(this.workspace)}`;
    if (blockPage.kind === 'body') throw new SiteDiffError(message);
    emit({ type: 'warning', message });
    return true;
  }

  /** Offers the snapshot the fetched pages that a diff may store, and returns their number. */
  storeFetched(at: string): number {
    const { snapshot, config, sites } = this.workspace;
    const isBaseline = this.side === 'before';
    if (!config.file || (isBaseline && this.otherSite) || (this.guardsBaseline && this.checkForBlockPage())) return 0;
    const pages = new Map<string, PageRecord>();
    for (const [path, page] of this.fetcher.records) {
      if (!this.fetched.has(path) || (isFailure(page) && !isMissing(page))) continue;
      const keepsStoredPage =
        isBaseline && (this.incomplete.has(path) || (config.tracksOneSite && snapshot.has(this.side, path)));
      if (!keepsStoredPage) pages.set(path, page);
    }
    const { base } = sites[this.side].address;
    snapshot.offer(this.side, pages, { at, from: base, for: base });
    return pages.size;
  }
}
