import type { Pair, SideName } from '../base/sides.js';
import type { Browser } from '../browser/launch.js';
import type { Shot } from '../browser/page-capture.js';
import type { Change, Edit } from '../compare/change.js';
import type { ComparePagesOptions, Comparison, PageDifference } from '../compare/compare-pages.js';
import type { Config } from '../config/config.js';
import type { PageOutcome } from '../review/run.js';
import type { Tally } from '../review/tally.js';
import type { Content, ContentRecord, Failure, PageRecord } from '../site/page.js';
import type { ReadUrl, Site } from '../site/site.js';
import type { Store } from '../snapshot/stored-records.js';

/** Reads what belongs to one side's pages. */
export interface Gatherer {
  /** It must be given each page as that arrives, with the server's answer. */
  needsExchange?: boolean;
  /** What it will later need of that answer, to be kept in the page's record. */
  keep?(page: Content): Partial<ContentRecord>;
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
  readElsewhere: ReadUrl;
  store: Store;
  browser: Browser;
}

export interface Observing {
  comparison: Comparison;
  store: Store;
  browser: Browser;
  /** Keeps a PNG for the report, and gives its name. There is none if the report shows no pictures. */
  keepPicture?(png: Buffer): string;
}

export interface Observation {
  edits: Edit[];
  shots?: Shot[];
}

export interface Observer {
  observe(path: string, pages: Pair<Content>): Promise<Observation>;
  /** What it could not look at. */
  tallies(): Tally[];
}

export type ComparePage = (
  path: string,
  pages: Pair<Content>,
  options: ComparePagesOptions,
) => PageDifference | undefined;

/** A run whose pages have all been compared, and the ways to revise it. */
export interface Revision {
  pages: PageOutcome[];
  store: Store;
  changeOf(id: string): Change;
  /** Old paths with their new ones. It must come before any page is compared again. */
  noteMoves(moves: Record<string, string>): void;
  /** Compares a path again, as these two pages and with these edits besides. */
  compare(path: string, records: Pair<ContentRecord>, edits: Edit[], movedTo?: string): Promise<void>;
  /** Gives the new path of a page just the edits of its move. */
  noteArrival(path: string, records: Pair<ContentRecord>, edits: Edit[], movedFrom: string): Promise<void>;
  /** Adds edits to a path that need not be listed. If it is not, the lines of `records` are shown. */
  addEdits(path: string, records: Pair<ContentRecord>, edits: Edit[], checkedWith: string): Promise<void>;
}

/** Something that can count besides a page's HTML. */
export interface Aspect {
  /** What a run without it does not look at. One with nothing here has an option of its own, and no name in `compare`. */
  covers?: string;
  gatherer(gathering: Gathering): Gatherer;
  /** A pure function of two pages and what was gathered for them. `inner` compares all that comes before it in the table. */
  comparer?(inner: ComparePage, comparison: Comparison, store: Store): ComparePage;
  /** In place of that, for what needs the browser. */
  observer?(observing: Observing): Observer;
  /** The edits of a page that a side does not give. */
  refusalEdits?(pages: Pair<PageRecord>): Edit[];
  /** What needs all pages. */
  conclude?(revision: Revision): Promise<void>;
  /** Says what it could not compare. */
  leftOut(gathered: Pair<string>[], comparison: Comparison, store: Store): string[];
}
