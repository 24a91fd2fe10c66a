import type { Pair, SideName } from '../base/sides.js';
import type { ComparePagesOptions, Comparison, PageDifference } from '../compare/compare-pages.js';
import type { Config } from '../config/config.js';
import type { Content, ContentRecord, Failure, Page } from '../site/page.js';
import type { Site } from '../site/site.js';

/** Bodies by their hashes. */
export interface Store {
  put(content: Content): void;
  load(record: ContentRecord): Page;
}

/** Reads what belongs to one side's pages. */
export interface Gatherer {
  /** Gives the hash of a JSON body, which may name further bodies in `"hash"` fields. All are in the store. */
  gather(path: string, page: Content): Promise<string | Failure>;
  /** Whether a body from an earlier run holds all that is asked for now. */
  isEnough(hash: string): boolean;
  /** What it looked for and did not get, for a command that only stores. */
  gaps?(): string[];
}

export interface Gathering {
  side: SideName;
  config: Config;
  site: Site;
  /** For a URL on another host. It sends no login. */
  readElsewhere(url: URL): Promise<Page>;
  store: Store;
}

export type ComparePage = (
  path: string,
  pages: Pair<Content>,
  options: ComparePagesOptions,
) => PageDifference | undefined;

/** Something that can count besides a page's HTML. */
export interface Aspect {
  /** What a run without it does not look at. */
  covers: string;
  gatherer(gathering: Gathering): Gatherer;
  /** A pure function of two pages and what was gathered for them. `inner` compares all that comes before it in the table. */
  comparer(inner: ComparePage, comparison: Comparison, store: Store): ComparePage;
  /** Says what it could not compare. */
  leftOut(gathered: Pair<string>[], comparison: Comparison, store: Store): string[];
}
