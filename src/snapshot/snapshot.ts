import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Listener } from '../base/events.js';
import { DamagedFileError, readSealed, writeSealed } from '../base/sealed-json.js';
import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import { type Content, gatheredOf, isFailure, isMissing, type Page, type PageRecord } from '../site/page.js';
import { Bodies } from './bodies.js';
import { journalledPages } from './journal.js';
import { landingOf } from './login-wall.js';
import type { RubySnapshot } from './ruby-snapshot.js';
import { type Entry, SideIndex, type Take } from './side-index.js';
import { findWall, type Wall } from './wall.js';

const PINS_VERSION = 1;

export interface StoredPage {
  page: Page;
  take: Take;
}

/** A project's stored pages. Nothing that is offered to it counts until `commit`. */
export class Snapshot {
  readonly bodies: Bodies;
  readonly folder: string;
  /** What was gathered for pages of the baseline, and is not for those that were offered in their place. */
  readonly droppedAspects = new Set<string>();
  private readonly replacements: PageRecord[] = [];

  private constructor(
    private readonly directory: string,
    private readonly indexes: Pair<SideIndex>,
    private readonly ruby: Partial<Pair<RubySnapshot>>,
  ) {
    this.bodies = new Bodies(directory);
    this.folder = path.join(directory, 'snapshot');
  }

  /** A damaged index is an error, unless `onDamage` is given: then it is set aside and that listener is told. */
  static async open(directory: string, onDamage?: Listener): Promise<Snapshot> {
    const indexes = bothSides((side) => loadIndex(new SideIndex(directory, side), onDamage));
    const hasRuby = SIDES.some((side) => fs.existsSync(path.join(directory, 'snapshot', side)));
    const reader = hasRuby ? (await import('./ruby-snapshot.js')).RubySnapshot : undefined;
    return new Snapshot(
      directory,
      indexes,
      bothSides((side) => reader?.find(directory, side)),
    );
  }

  takes(side: SideName): Take[] {
    const ruby = this.ruby[side];
    return [...this.indexes[side].takes(), ...(ruby ? [ruby.take] : [])];
  }

  /** The paths that have a page, as opposed to a failure. The Ruby SiteDiff's are not listed. */
  paths(side: SideName): string[] {
    return [...this.indexes[side].pages()].filter(([, { page }]) => !isFailure(page)).map(([key]) => key);
  }

  /** With the Ruby SiteDiff's, whose spelling is a guess, as it kept no last slash. */
  allPaths(side: SideName): string[] {
    return [...new Set([...this.paths(side), ...(this.ruby[side]?.paths() ?? [])])];
  }

  has(side: SideName, pagePath: string): boolean {
    return this.indexes[side].get(pagePath) !== undefined || (this.ruby[side]?.has(pagePath) ?? false);
  }

  /** As `read`, but it may leave the body on the disk. */
  entry(side: SideName, pagePath: string): Entry | undefined {
    return this.indexes[side].get(pagePath) ?? this.read(side, pagePath);
  }

  read(side: SideName, pagePath: string): StoredPage | undefined {
    const entry = this.indexes[side].get(pagePath);
    const page = entry ? this.bodies.load(entry.page) : this.ruby[side]?.read(pagePath);
    const take = entry?.take ?? this.ruby[side]?.take;
    return page && take && { page, take };
  }

  /** The wall, if any, that these pages show when they are set beside the baseline. Their bodies are in `bodies`. */
  findWall(pages: Map<string, PageRecord>): Wall | undefined {
    const good = (page: Page | undefined): Content | undefined => (page && !isFailure(page) ? page : undefined);
    return findWall({
      pages,
      load: (pagePath) => {
        const record = pages.get(pagePath);
        return good(record && this.bodies.load(record));
      },
      stored: (pagePath) => {
        const old = this.indexes.before.get(pagePath)?.page;
        if (!old) return this.ruby.before?.has(pagePath) ? {} : undefined;
        return isFailure(old) ? undefined : { hash: old.hash, landing: landingOf(old) };
      },
      loadStored: (pagePath) => good(this.read('before', pagePath)?.page),
    });
  }

  /**
   * Stores what one run read from a site, whose bodies are already in `bodies`. A failure never replaces a good page.
   * A 404 does, unless the site gave no page at all, which is what a wrong URL or a broken deploy looks like.
   */
  offer(side: SideName, pages: Map<string, PageRecord>, take: Take): void {
    const index = this.indexes[side];
    const siteWorks = [...pages.values()].some((page) => !isFailure(page));
    for (const [pagePath, page] of pages) {
      const old = index.get(pagePath)?.page;
      const mayBeGood = old ? !isFailure(old) || isMissing(old) : this.ruby[side]?.has(pagePath);
      if (isFailure(page) && mayBeGood && !(isMissing(page) && siteWorks)) continue;
      const replaces = side === 'before' && old && !isFailure(old) && !isFailure(page);
      if (replaces && (old.hash !== page.hash || !isDeepStrictEqual(old.gathered, page.gathered)))
        this.replacements.push(page);
      for (const name of replaces ? Object.keys(old.gathered ?? {}) : [])
        if (!gatheredOf(page)[name]) this.droppedAspects.add(name);
      index.set(pagePath, { page, take });
    }
  }

  async commit(): Promise<void> {
    // The old bodies are about to go, so the new ones must be on the disk first.
    await this.bodies.flush([...this.bodies.usedBy(this.replacements.splice(0))]);
    for (const side of SIDES) this.indexes[side].save();
  }

  /** Clears away the bodies that nothing uses. `reported` are the pages of a new report; else the last report's stay. */
  clearUnused(reported?: Iterable<PageRecord>): void {
    const pinsFile = path.join(this.folder, 'reported.json');
    const pins = reported ? [...this.bodies.usedBy(reported)] : readPins(pinsFile);
    if (reported) writeSealed(pinsFile, PINS_VERSION, pins, false);
    // An index that is restored from its damaged copy will want its bodies.
    if (SIDES.some((side) => fs.existsSync(`${this.indexes[side].file}.damaged`))) return;
    const stored = SIDES.flatMap((side) => Array.from(this.indexes[side].pages(), ([, { page }]) => page));
    const used = this.bodies.usedBy([...stored, ...journalledPages(this.directory)], reported && pins);
    for (const hash of pins) used.add(hash);
    this.bodies.keepOnly(used);
  }
}

function loadIndex(index: SideIndex, onDamage?: Listener): SideIndex {
  try {
    return index.load();
  } catch (error) {
    if (!onDamage || !(error instanceof DamagedFileError)) throw error;
    fs.copyFileSync(index.file, `${index.file}.damaged`);
    const message = `${index.file} is damaged. A new one takes its place; the old one is kept as ${index.file}.damaged, and no stored page is cleared away until you delete that.`;
    onDamage({ type: 'warning', message });
    return index.startAgain();
  }
}

function readPins(file: string): string[] {
  try {
    return readSealed<string[]>(file, PINS_VERSION, '') ?? [];
  } catch (error) {
    // Only the last report's pages depend on it, and the next diff writes it anew.
    if (error instanceof DamagedFileError) return [];
    throw error;
  }
}
