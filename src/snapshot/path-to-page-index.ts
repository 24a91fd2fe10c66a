import path from 'node:path';
import { readChecksummedJson, writeChecksummedJson } from '../base/checksummed-json-file.js';
import type { SideName } from '../base/sides.js';
import { pathKey } from '../base/url-paths.js';
import { isFailure, type PageRecord } from '../site/page-and-failure-types.js';

const VERSION = 1;

/** When and from where pages were fetched. Stored as it is, so its keys must not change. */
export interface FetchInfo {
  at: string;
  /** The site that was read; unknown for the Ruby SiteDiff's pages. */
  from?: string;
  /** The side's URL at the time, which differs from `from` after a `store`. */
  for?: string;
}

export interface PageIndexEntry {
  page: PageRecord;
  fetchInfo: FetchInfo;
}

interface StoredPageIndex {
  takes: FetchInfo[];
  /** Path, position in `takes`, page. */
  pages: [string, number, PageRecord][];
}

/**
 * Maps each path of one side to its stored page. The file is replaced as a whole, so a side is always all old or all
 * new.
 */
export class PageIndex {
  readonly file: string;
  private readonly entries = new Map<string, PageIndexEntry>();
  private isChanged = false;

  private replacesDamaged = false;

  constructor(
    directory: string,
    private readonly side: SideName,
    name: string = side,
  ) {
    this.file = path.join(directory, 'snapshot', `${name}.json`);
  }

  load(): this {
    const remedy = 'Restore it, or take a new snapshot with "sitediff crawl" or "sitediff store".';
    const { takes: fetches = [], pages = [] } = readChecksummedJson<StoredPageIndex>(this.file, VERSION, remedy) ?? {};
    for (const [key, position, page] of pages) this.entries.set(key, { page, fetchInfo: fetches[position] });
    return this;
  }

  /** Marks an index that could not be loaded, so that `save` writes a new one. */
  replaceDamaged(): this {
    this.replacesDamaged = true;
    this.isChanged = true;
    return this;
  }

  get(pagePath: string): PageIndexEntry | undefined {
    return this.entries.get(pathKey(pagePath));
  }

  set(pagePath: string, entry: PageIndexEntry): void {
    this.entries.set(pathKey(pagePath), entry);
    this.isChanged = true;
  }

  delete(pagePath: string): void {
    if (this.entries.delete(pathKey(pagePath))) this.isChanged = true;
  }

  listFetches(): FetchInfo[] {
    return [...new Set(Array.from(this.entries.values(), (entry) => entry.fetchInfo))];
  }

  *pages(): Iterable<[string, PageIndexEntry]> {
    yield* this.entries;
  }

  *hashes(): Iterable<string> {
    for (const { page } of this.entries.values()) if (!isFailure(page)) yield page.hash;
  }

  save(): void {
    // Replacing a damaged baseline with an empty one would let the next diff pass.
    if (!this.isChanged || (this.replacesDamaged && this.side === 'before' && [...this.hashes()].length === 0)) return;
    const fetches = this.listFetches();
    const positions = new Map(fetches.map((fetchInfo, index) => [fetchInfo, index]));
    const pages: StoredPageIndex['pages'] = Array.from(this.entries, ([key, entry]) => [
      key,
      positions.get(entry.fetchInfo) ?? 0,
      entry.page,
    ]);
    writeChecksummedJson(this.file, VERSION, { takes: fetches, pages }, true);
    this.isChanged = false;
  }
}
