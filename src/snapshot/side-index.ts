import path from 'node:path';
import { pathKey } from '../base/paths.js';
import { readSealed, writeSealed } from '../base/sealed-json.js';
import type { SideName } from '../base/sides.js';
import { isFailure, type PageRecord } from '../site/page.js';

const VERSION = 1;

/** When and from where pages were fetched. */
export interface Take {
  at: string;
  /** The site that was read; unknown for the Ruby SiteDiff's pages. */
  from?: string;
  /** The side's URL at the time, which differs from `from` after a `store`. */
  for?: string;
}

export interface Entry {
  page: PageRecord;
  take: Take;
}

interface Stored {
  takes: Take[];
  /** Path, position in `takes`, page. */
  pages: [string, number, PageRecord][];
}

/** Which body each path of one side has. It is replaced as a whole, so a side is always all old or all new. */
export class SideIndex {
  readonly file: string;
  private readonly entries = new Map<string, Entry>();
  private isChanged = false;

  private replacesDamaged = false;

  constructor(
    directory: string,
    private readonly side: SideName,
  ) {
    this.file = path.join(directory, 'snapshot', `${side}.json`);
  }

  load(): this {
    const remedy = 'Restore it, or take a new snapshot with "sitediff crawl" or "sitediff store".';
    const { takes = [], pages = [] } = readSealed<Stored>(this.file, VERSION, remedy) ?? {};
    for (const [key, take, page] of pages) this.entries.set(key, { page, take: takes[take] });
    return this;
  }

  /** Marks an index that could not be loaded as one to write anew. */
  startAgain(): this {
    this.replacesDamaged = true;
    this.isChanged = true;
    return this;
  }

  get(pagePath: string): Entry | undefined {
    return this.entries.get(pathKey(pagePath));
  }

  set(pagePath: string, entry: Entry): void {
    this.entries.set(pathKey(pagePath), entry);
    this.isChanged = true;
  }

  takes(): Take[] {
    return [...new Set(Array.from(this.entries.values(), ({ take }) => take))];
  }

  *pages(): Iterable<[string, Entry]> {
    yield* this.entries;
  }

  *hashes(): Iterable<string> {
    for (const { page } of this.entries.values()) if (!isFailure(page)) yield page.hash;
  }

  save(): void {
    // A damaged baseline that gave way to an empty one would let the next diff pass.
    if (!this.isChanged || (this.replacesDamaged && this.side === 'before' && [...this.hashes()].length === 0)) return;
    const takes = this.takes();
    const position = new Map(takes.map((take, index) => [take, index]));
    const pages: Stored['pages'] = Array.from(this.entries, ([key, { page, take }]) => [
      key,
      position.get(take) ?? 0,
      page,
    ]);
    writeSealed(this.file, VERSION, { takes, pages }, true);
    this.isChanged = false;
  }
}
