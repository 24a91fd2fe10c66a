import type { Pair, SideName } from '../base/sides.js';
import type { Browser } from '../browser/launch.js';
import type { Shot } from '../browser/page-capture.js';
import type { Change, Edit } from '../compare/change.js';
import type { ComparePagesOptions, Comparison, PageDifference } from '../compare/compare-pages.js';
import type { Config } from '../config/config.js';
import type { ConfigData } from '../config/schema.js';
import type { Draft, Grouper } from '../groups/group.js';
import type { Member } from '../groups/member.js';
import type { Source } from '../replay/recorder.js';
import type { PageOutcome, Run } from '../review/run.js';
import type { Tally } from '../review/tally.js';
import type { Body } from '../site/decode.js';
import type { Content, ContentRecord, Failure, Page, PageRecord } from '../site/page.js';
import type { ReadUrl, Site } from '../site/site.js';
import type { Store } from '../snapshot/stored-records.js';
import type { Link } from '../subresources/reference.js';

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
  /** Its part of the `Comparison`, which is plain data that goes to threads and is stored with a run. */
  settings(input: SettingsInput): Partial<Comparison>;
  gatherer(gathering: Gathering): Gatherer;
  /** A pure function of two pages and their records. `inner` compares all that comes before it in the table. */
  comparer?(inner: ComparePage, comparison: Comparison, store: Store): ComparePage;
  /** They run also when the extension is off, as `path_map` alone can make a change of a response. */
  groupers: Grouper[];
  /** Says what it could not compare. `gathered` are the hashes of the pages' records. */
  leftOut(gathered: Pair<string>[], comparison: Comparison, store: Store): string[];
}

/** Gives other pages than those that a site serves, such as the HTML that their scripts leave. */
export interface PageSource extends Extension {
  /** The option that turns it on. */
  flag: string;
  isOn(input: SettingsInput): boolean;
  openSite(served: Source, browser: Browser, comparison: Comparison): Site;
}

/** Something that can count besides a page's HTML. `compare` names it by its key in the table. */
export interface Aspect extends Extension {
  /** What a run without it does not look at. */
  covers: string;
  /** Takes the place of a comparer where comparing needs the browser. Its gatherer then records all that a source does. */
  observer?(observing: Observing): Observer;
  /** The edits of a page that one side refuses to give. */
  refusalEdits?(pages: Pair<PageRecord>): Edit[];
  /** Does what needs all pages. Shards leave it to `merge`. */
  conclude?(revision: Revision): Promise<void>;

  /** For each of its changes that another change causes, that change. The two are then one group. */
  findCauses?(members: Member[]): Map<Member, Member>;
  /** Corrects the ranks of all groups by what it knows. */
  rerank?(drafts: Draft[]): void;

  /** A file beside the reports. `render` gives undefined if the run has nothing to list. */
  reportFile?: { name: string; render(run: Run): string | undefined };
  /** Warns of what a run hides while the aspect is off. */
  watcherWhenOff?(config: Config): PageWatcher | undefined;
  /** The next step to suggest after a run that failed with these open changes. */
  advise?(open: Change[], run: Run, store: Store): string | undefined;
  /** Whether it, and not `learn`, is the remedy for a change that looks like noise. */
  absorbs?(change: Change): boolean;
  /** For `sitediff rule`. Undefined if the change is not one of its own. */
  offerRules?(change: Change, run: Run, quoteYaml: (text: string) => string): RuleOffers | undefined;
  /** The after page as its comparer handed it on, for views that compare the HTML again. */
  asCompared?<T extends Body>(after: T, outcome: Pick<PageOutcome, 'renames'>): T;
  /** The files that it stored with a page, for `serve` to show the page with. Undefined if the record is gone. */
  listFiles?(hash: string, store: Store): StoredFileList | undefined;
}

export interface PageWatcher {
  note(path: string, pages: Pair<Page>): void;
  tallies(): Tally[];
}

export interface RuleOffer {
  yaml: string;
  /** The comparison once the YAML is in the config. Only needed where the YAML holds settings and no rules. */
  comparison?: Comparison;
  /** Where the YAML goes and what it does. */
  sentences: string[];
}

export interface RuleOffers {
  /** The narrowest first. Each is tried before it is shown. */
  offers: RuleOffer[];
  /** What to say if none of them works. */
  fallback: string;
}

export interface StoredFileList {
  /** What the page itself names. */
  links: Link[];
  /** One that the site did not give has no content. `links` are what the file names in turn. */
  files: { link: Link; content?: ContentRecord; links: Link[] }[];
}
