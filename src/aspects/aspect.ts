// The interfaces that an aspect (assets, responses, look, controls) or a source of pages (render) implements.

import type { Pair, SideName } from '../base/sides.js';
import type { SliderScreenshots } from '../browser/slider-screenshot-types.js';
import type { BrowserPool } from '../browser/window-pool.js';
import type { Change, Edit } from '../compare/change.js';
import type { ComparePagesOptions, Comparison, PageDifference } from '../compare/compare-pages.js';
import type { NormalFormOptions } from '../compare/sanitize-page-pair.js';
import type { Config } from '../config/load-config.js';
import type { ConfigData } from '../config/schema.js';
import type { LocatedChange } from '../groups/change-with-locations.js';
import type { CreateDesignTest } from '../groups/fold-redesign.js';
import type { GroupDraft, Grouper } from '../groups/group-types-and-ranks.js';
import type { RecordingSource } from '../replay/record-page-requests.js';
import type { PageOutcome, Run } from '../review/results-file.js';
import type { CountedWarning } from '../review/warnings-with-page-counts.js';
import type { Rules } from '../sanitize/rule-types.js';
import type { Body } from '../site/decode-body.js';
import type { Content, ContentRecord, Failure, Page, PageRecord } from '../site/page-and-failure-types.js';
import type { ReadUrl, Site } from '../site/site-interface.js';
import type { ContentStore } from '../snapshot/save-and-load-aspect-records.js';
import type { AssetLink } from '../subresources/asset-reference-types.js';

/** Fetches and stores what an aspect needs with each page of one side, such as its stylesheets. */
export interface Gatherer {
  /** True if the gatherer needs each page's HTTP exchange, which exists only right after the fetch. */
  needsExchange?: boolean;
  /** Such a gatherer goes first: a page's scripts show which values are tokens, before others store those. */
  runsScripts?: boolean;
  /** A stored page that lacks this gatherer's record is still used if it has the record of this other aspect. */
  standIn?: string;
  /** The fields to copy from the HTTP exchange into the page's record, for use in a later run. */
  keep?(page: Content): Partial<ContentRecord>;
  /** Gives the hash of a JSON body, which may name further bodies in `"hash"` fields. All are in the store. */
  gather(path: string, page: Content): Promise<string | Failure>;
  /** Whether a body from an earlier run holds all that is asked for now. */
  isEnough(hash: string): boolean;
  /** Warnings about what could not be fetched, for commands that store without comparing. */
  gaps?(): string[];
}

export interface GatherContext {
  side: SideName;
  config: Config;
  site: Site;
  /** For a URL on another host. It sends no login. */
  readElsewhere: ReadUrl;
  store: ContentStore;
  browser: BrowserPool;
}

export interface ObserveContext {
  comparison: Comparison;
  store: ContentStore;
  browser: BrowserPool;
  /** Saves a PNG for the report and returns its name. Absent if the report shows no screenshots. */
  keepPicture?(png: Buffer): string;
}

export interface Observation {
  /** An edit with an `expectedSource` merges into the page's change that fits, if there is one. */
  edits: Edit[];
  shots?: SliderScreenshots[];
}

export interface Observer {
  observe(path: string, pages: Pair<Content>): Promise<Observation>;
  /** Lists what the observer could not check. */
  tallies(): CountedWarning[];
}

export type DigestPage = (path: string, page: Content, options: NormalFormOptions) => string;

export type ComparePage = (
  path: string,
  pages: Pair<Content>,
  options: ComparePagesOptions,
) => PageDifference | undefined;

/** A run whose pages have all been compared, and the ways to revise it. */
export interface Revision {
  pages: PageOutcome[];
  store: ContentStore;
  changeOf(id: string): Change;
  /** Maps old paths to new ones. Call this before any page is compared again. */
  noteMoves(moves: Record<string, string>): void;
  /** Compares a path again from these two records, and adds `edits` to the result. */
  compare(path: string, records: Pair<ContentRecord>, edits: Edit[], movedTo?: string): Promise<void>;
  /** Gives the new path of a page just the edits of its move. */
  noteArrival(path: string, records: Pair<ContentRecord>, edits: Edit[], movedFrom: string): Promise<void>;
  /** Adds edits to a path such as /robots.txt. If the run lacks that path, the diff of `records` is shown. */
  addEdits(path: string, records: Pair<ContentRecord>, edits: Edit[], checkedWith: string): Promise<void>;
}

/** The config as an aspect reads its settings from it. */
export interface SettingsInput {
  /** Every file, preset and flag. The first that sets a single value wins. */
  layers: ConfigData[];
  /** The `settings` sections of the files and the flags. Their lists are joined. */
  settings: NonNullable<ConfigData['settings']>[];
  /** The sides' URLs. A folder has none. */
  bases: Pair<string | undefined>;
}

/** What aspects and sources of pages have in common: each stores a record with every page, and may find changes. */
export interface Extension {
  /** The extension's part of the `Comparison`: plain data that goes to threads and is stored with a run. */
  settings(input: SettingsInput): Partial<Comparison>;
  gatherer(gathering: GatherContext): Gatherer;
  /** A pure function of two pages and their records. `inner` compares all that comes before it in the table. */
  comparer?(inner: ComparePage, comparison: Comparison, store: ContentStore): ComparePage;
  /** For a page that only the after side has. Accepting that page covers it only while this digest stays the same. */
  digester?(comparison: Comparison, store: ContentStore): DigestPage;
  /** Replaces the comparer where comparing needs the browser. */
  observer?(observing: ObserveContext): Observer;
  /** Groupers run even when the extension is off, as `path_map` alone can cause a response change. */
  groupers: Grouper[];
  /** Maps a change to the change that causes it, such as a new colour to a CSS edit. The two form one group. */
  findCauses?(members: LocatedChange[]): Map<LocatedChange, LocatedChange>;
  /** Describes what was not compared. `gathered` are the hashes of the pages' records. */
  leftOut(gathered: Pair<string>[], comparison: Comparison, store: ContentStore, pages: Pair<PageRecord>[]): string[];
}

/** Gives other pages than those that a site serves, such as the HTML that their scripts leave. */
export interface PageSource extends Extension {
  /** The option that turns it on. */
  flag: string;
  isOn(input: SettingsInput): boolean;
  /** Lists the requests that were blocked. An aspect that draws pages does that in the source's place. */
  describeBlocked(gathered: Pair<string>[], store: ContentStore): string[];
  openSite(served: Site, files: RecordingSource, browser: BrowserPool, comparison: Comparison): Site;
}

/** Something that can count besides a page's HTML. `compare` names it by its key in the table. */
export interface Aspect extends Extension {
  /** Names what goes unchecked while the aspect is off, such as "stylesheets, scripts and images". */
  covers: string;
  /** Its observer compares what shows once a visitor acts, and not how the page looks at rest. */
  needsInput?: true;
  /** The edits of a page that one side refuses to give. */
  refusalEdits?(pages: Pair<PageRecord>): Edit[];
  /** Does the work that needs all pages, such as finding moved ones. Shards leave this to `merge`. */
  conclude?(revision: Revision): Promise<void>;

  /** Adjusts the ranks of all groups, for example to demote a CSS edit that shows on no page. */
  rerank?(drafts: GroupDraft[]): void;
  /** On pages with a new design, the changes that pass this test become one group. */
  createDesignTest?: CreateDesignTest;

  /** A file beside the reports. `render` gives undefined if the run has nothing to list. */
  reportFile?: { name: string; render(run: Run): string | undefined };
  /** Warns of what a run hides while the aspect is off. */
  watcherWhenOff?(config: Config): PageWatcher | undefined;
  /** The next step to suggest after a run that failed with these open changes. */
  advise?(open: Change[], run: Run, store: ContentStore): string | undefined;
  /** Whether turning this aspect on, rather than running `learn`, is the remedy for a noisy change. */
  absorbs?(change: Change): boolean;
  /** Lists the files that are compared with a page, so that `learn` and `rule` can write rules for them. */
  filePairer?(comparison: Comparison, store: ContentStore): PairFiles;
  /** Suggests config for `sitediff rule`. Undefined if the change belongs to another aspect. */
  offerRules?(change: Change, context: OfferContext): RuleOffers | undefined;
  /** The after page as the aspect's comparer rewrote it, for views that compare the HTML again. */
  asCompared?<T extends Body>(after: T, outcome: Pick<PageOutcome, 'renames'>): T;
  /** The files stored with a page, which `serve` needs to show the page. Undefined if the record is gone. */
  listFiles?(hash: string, store: ContentStore): StoredFileList | undefined;
}

export interface PageWatcher {
  note(path: string, pages: Pair<Page>): void;
  tallies(): CountedWarning[];
}

/** One version of a text file that a page loads. */
export interface FileText {
  hash: string;
  /** How rules read the file. */
  kind: 'html' | 'text';
  read(): Body;
  /** Picks the rules that apply to the file. */
  selectRules(rules: Rules): Rules;
}

/** A file that a page loads, in two versions of that page. */
export interface PairedFile {
  /** What a rule's `path` is matched against. A version that does not load the file has no name. */
  names: Partial<Pair<string>>;
  /** Undefined unless the file is text in both versions. */
  texts?: Pair<FileText>;
  /** What counts as a change between two texts of the file, after the rules. */
  diff(texts: Pair<string>): Edit[];
}

export type PairFiles = (path: string, pages: Pair<Content>) => PairedFile[];

export interface OfferContext {
  run: Run;
  store: ContentStore;
  /** For a change in a file: a pattern for the files that have it, and their names on the first page with each. */
  files?: { pattern: string; names: string[] };
}

export interface RuleOffer {
  /** What to add to the config. */
  config: {
    sanitization?: { path?: string; selector?: string; pattern: string; substitute: string }[];
    settings?: object;
  };
  /** The comparison once that is in the config. Only needed for settings. */
  comparison?: Comparison;
  /** Where it goes and what it does. */
  sentences: string[];
  /** For settings that leave files out: how many files go besides those with the change. */
  otherFiles?: number;
}

export interface RuleOffers {
  /** The narrowest first. Each is tried before it is shown. */
  offers: RuleOffer[];
  /** What to say if none of them works. */
  fallback: string;
}

export interface StoredFileList {
  /** What the page itself names. */
  links: AssetLink[];
  /** A missing file has no content. `links` are the files that it references in turn. */
  files: { link: AssetLink; content?: ContentRecord; links: AssetLink[] }[];
}
