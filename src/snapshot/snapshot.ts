import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { DamagedFileError, readChecksummedJson, writeChecksummedJson } from '../base/checksummed-json-file.js';
import type { Listener } from '../base/events.js';
import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import { pathKey } from '../base/url-paths.js';
import {
  type Content,
  getGatheredHashes,
  isFailure,
  isMissing,
  type Page,
  type PageRecord,
} from '../site/page-and-failure-types.js';
import { BodyStore } from './body-store.js';
import { type BlockPage, detectBlockPage } from './detect-block-page.js';
import { type FetchInfo, PageIndex, type PageIndexEntry } from './path-to-page-index.js';
import type { RubySnapshot } from './read-ruby-snapshot.js';
import { getRedirectTarget } from './redirect-target.js';
import { readJournalledPages } from './resume-journal.js';

/** The version of `reported.json`, which lists the bodies that the last report shows. */
const REPORTED_VERSION = 1;

export interface StoredPage {
  page: Page;
  fetchInfo: FetchInfo;
}

/** A project's stored pages. Pages passed to `offer` are not saved until `commit`. */
export class Snapshot {
  readonly bodies: BodyStore;
  readonly folder: string;
  /** Aspects that pages of the baseline had, and that the pages offered in their place lack. */
  readonly droppedAspects = new Set<string>();
  private readonly replacements: PageRecord[] = [];

  private constructor(
    private readonly directory: string,
    private readonly indexes: Pair<PageIndex>,
    /** The steps of journeys have indexes of their own, as they are no paths of the site. */
    private readonly stepIndexes: Pair<PageIndex>,
    private readonly ruby: Partial<Pair<RubySnapshot>>,
  ) {
    this.bodies = new BodyStore(directory);
    this.folder = path.join(directory, 'snapshot');
  }

  /**
   * A damaged index is an error, unless `onDamage` is given: then the index is set aside, and `onDamage` gets a
   * warning.
   */
  static async open(directory: string, onDamage?: Listener): Promise<Snapshot> {
    const indexes = bothSides((side) => loadIndex(new PageIndex(directory, side), onDamage));
    const stepIndexes = bothSides((side) => loadIndex(new PageIndex(directory, side, `${side}-journeys`), onDamage));
    const hasRuby = SIDES.some((side) => fs.existsSync(path.join(directory, 'snapshot', side)));
    const reader = hasRuby ? (await import('./read-ruby-snapshot.js')).RubySnapshot : undefined;
    return new Snapshot(
      directory,
      indexes,
      stepIndexes,
      bothSides((side) => reader?.find(directory, side)),
    );
  }

  listFetches(side: SideName): FetchInfo[] {
    const ruby = this.ruby[side];
    return [...this.indexes[side].listFetches(), ...(ruby ? [ruby.fetchInfo] : [])];
  }

  /** The paths that have a page, as opposed to a failure. The Ruby SiteDiff's are not listed. */
  paths(side: SideName): string[] {
    return [...this.indexes[side].pages()].filter(([, { page }]) => !isFailure(page)).map(([key]) => key);
  }

  /** Includes the Ruby SiteDiff's paths, whose spelling is a guess, as it stored no trailing slash. */
  allPaths(side: SideName): string[] {
    return [...new Set([...this.paths(side), ...(this.ruby[side]?.paths() ?? [])])];
  }

  has(side: SideName, pagePath: string): boolean {
    return this.indexes[side].get(pagePath) !== undefined || (this.ruby[side]?.has(pagePath) ?? false);
  }

  /** Like `read`, but does not load the body unless the Ruby SiteDiff stored it. */
  entry(side: SideName, pagePath: string): PageIndexEntry | undefined {
    return this.indexes[side].get(pagePath) ?? this.read(side, pagePath);
  }

  read(side: SideName, pagePath: string): StoredPage | undefined {
    const entry = this.indexes[side].get(pagePath);
    const page = entry ? this.bodies.load(entry.page) : this.ruby[side]?.read(pagePath);
    const storedFetch = entry?.fetchInfo ?? this.ruby[side]?.fetchInfo;
    return page && storedFetch && { page, fetchInfo: storedFetch };
  }

  /** Compares freshly read pages with the baseline to detect a block page. Their bodies must be in `bodies`. */
  detectBlockPage(pages: Map<string, PageRecord>): BlockPage | undefined {
    const unlessFailure = (page: Page | undefined): Content | undefined =>
      page && !isFailure(page) ? page : undefined;
    return detectBlockPage({
      pages,
      load: (pagePath) => {
        const record = pages.get(pagePath);
        return unlessFailure(record && this.bodies.load(record));
      },
      stored: (pagePath) => {
        const oldPage = this.indexes.before.get(pagePath)?.page;
        if (!oldPage) return this.ruby.before?.has(pagePath) ? {} : undefined;
        return isFailure(oldPage) ? undefined : { hash: oldPage.hash, redirectTarget: getRedirectTarget(oldPage) };
      },
      loadStored: (pagePath) => unlessFailure(this.read('before', pagePath)?.page),
    });
  }

  /**
   * Stores what one run read from a site, whose bodies are already in `bodies`. A failure never replaces a good page.
   * A 404 does, unless the site gave no page at all, which is what a wrong URL or a broken deploy looks like.
   */
  offer(side: SideName, pages: Map<string, PageRecord>, newFetch: FetchInfo): void {
    const index = this.indexes[side];
    const siteWorks = [...pages.values()].some((page) => !isFailure(page));
    for (const [pagePath, page] of pages) {
      const oldPage = index.get(pagePath)?.page;
      const mayBeGood = oldPage ? !isFailure(oldPage) || isMissing(oldPage) : this.ruby[side]?.has(pagePath);
      if (isFailure(page) && mayBeGood && !(isMissing(page) && siteWorks)) continue;
      const replaces = side === 'before' && oldPage && !isFailure(oldPage) && !isFailure(page);
      if (replaces && (oldPage.hash !== page.hash || !isDeepStrictEqual(oldPage.gathered, page.gathered)))
        this.replacements.push(page);
      for (const name of replaces ? Object.keys(oldPage.gathered ?? {}) : [])
        if (!getGatheredHashes(page)[name]) this.droppedAspects.add(name);
      index.set(pagePath, { page, fetchInfo: newFetch });
    }
  }

  /** The stored steps of a journey, in their order. Empty if it is not stored. */
  listSteps(side: SideName, journey: string): PageIndexEntry[] {
    const steps: PageIndexEntry[] = [];
    for (;;) {
      const step = this.stepIndexes[side].get(toStepKey(journey, steps.length));
      if (!step) return steps;
      steps.push(step);
    }
  }

  /** Replaces all stored steps of a journey. The bodies are already in `bodies`. */
  offerSteps(side: SideName, journey: string, steps: PageRecord[], fetchInfo: FetchInfo): void {
    const index = this.stepIndexes[side];
    for (const position of this.listSteps(side, journey).keys()) index.delete(toStepKey(journey, position));
    for (const [position, page] of steps.entries()) index.set(toStepKey(journey, position), { page, fetchInfo });
    if (side === 'before') this.replacements.push(...steps);
  }

  /** Forgets the stored journeys that have none of these names. */
  keepJourneys(side: SideName, journeys: string[]): void {
    const index = this.stepIndexes[side];
    const kept = new Set(journeys.map((journey) => toStepKey(journey, 0)));
    for (const [key] of [...index.pages()]) if (!kept.has(key.replace(/\d+$/, '1'))) index.delete(key);
  }

  private get allIndexes(): PageIndex[] {
    return SIDES.flatMap((side) => [this.indexes[side], this.stepIndexes[side]]);
  }

  async commit(): Promise<void> {
    // The old bodies are about to go, so the new ones must be on the disk first.
    await this.bodies.flush([...this.bodies.collectUsedHashes(this.replacements.splice(0))]);
    for (const index of this.allIndexes) index.save();
  }

  /**
   * Deletes the bodies that nothing uses. `reported` are the pages of a new report; without it, the last report's pages
   * are kept.
   */
  clearUnused(reported?: Iterable<PageRecord>): void {
    const reportedFile = path.join(this.folder, 'reported.json');
    const reportedHashes = reported ? [...this.bodies.collectUsedHashes(reported)] : readReportedHashes(reportedFile);
    if (reported) writeChecksummedJson(reportedFile, REPORTED_VERSION, reportedHashes, false);
    // The user may restore an index from its `.damaged` copy, and would then need its bodies.
    if (this.allIndexes.some(({ file }) => fs.existsSync(`${file}.damaged`))) return;
    const stored = this.allIndexes.flatMap((index) => Array.from(index.pages(), ([, { page }]) => page));
    const used = this.bodies.collectUsedHashes(
      [...stored, ...readJournalledPages(this.directory)],
      reported && reportedHashes,
    );
    for (const hash of reportedHashes) used.add(hash);
    this.bodies.keepOnly(used);
  }
}

const toStepKey = (journey: string, position: number): string =>
  pathKey(`${encodeURIComponent(journey)}/${position + 1}`);

function loadIndex(index: PageIndex, onDamage?: Listener): PageIndex {
  try {
    return index.load();
  } catch (error) {
    if (!onDamage || !(error instanceof DamagedFileError)) throw error;
    fs.copyFileSync(index.file, `${index.file}.damaged`);
    const message = `${index.file} is damaged. A new one takes its place; the old one is kept as ${index.file}.damaged, and no stored page is cleared away until you delete that.`;
    onDamage({ type: 'warning', message });
    return index.replaceDamaged();
  }
}

function readReportedHashes(file: string): string[] {
  try {
    return readChecksummedJson<string[]>(file, REPORTED_VERSION, '') ?? [];
  } catch (error) {
    // Only the last report's pages depend on this file, and the next diff rewrites it.
    if (error instanceof DamagedFileError) return [];
    throw error;
  }
}
