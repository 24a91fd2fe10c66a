import fs from 'node:fs';
import { join } from 'node:path';
import type { ExtensionName } from '../aspects/table.js';
import { SiteDiffError } from '../base/errors.js';
import { withoutLastSlash } from '../base/paths.js';
import type { SideName } from '../base/sides.js';
import { formatTime } from '../base/text.js';
import { PATHS_FILE } from '../config/project-files.js';
import type { RunSide } from '../review/run.js';
import { checkFolder } from '../site/folder-site.js';
import { type ContentRecord, isFailure, isMissing, type Page, type PageRecord } from '../site/page.js';
import type { Take } from '../snapshot/side-index.js';
import { Fetcher } from './fetcher.js';
import { probeUnreached, wayOn } from './wall-check.js';
import type { Workspace } from './workspace.js';

const sameBase = (a: string | undefined, b: string): boolean => withoutLastSlash(a ?? '') === withoutLastSlash(b);

/** Stored pages stand for a side if they were taken from it or for it. One site's baseline counts wherever it is from. */
export function standsFor(take: Take, side: SideName, { config }: Pick<Workspace, 'config'>): boolean {
  const { base } = config.sites[side].address;
  return !take.from || sameBase(take.from, base) || sameBase(take.for, base) || (side === 'before' && config.isOneSite);
}

/** One side's pages for a diff: stored ones where that is asked for, else fetched ones. */
export class SideReader {
  readonly fetcher: Fetcher;
  /** Paths for which a stored page was asked for, and there was none. */
  readonly unstored = new Set<string>();
  /** Paths whose stored page lacks something that is asked for. They are fetched, and a baseline's stay as they are. */
  readonly incomplete = new Set<string>();
  /** All stored pages are another site's. They are neither used nor replaced. */
  readonly otherSite: Take | undefined;
  private readonly used = new Map<Take, number>();
  private readonly fetched = new Set<string>();
  /** Baseline pages that were read only to tell whether this run's crawl met a wall. */
  private probes: Map<string, PageRecord> | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly side: SideName,
    readonly usesStored: boolean,
  ) {
    this.fetcher = new Fetcher(workspace, side);
    const takes = workspace.snapshot.takes(side);
    const hasOwn = takes.some((take) => standsFor(take, side, workspace));
    this.otherSite = hasOwn ? undefined : takes[0];
    const { kind, base } = workspace.sites[side].address;
    if (kind === 'folder' && !(usesStored && hasOwn)) checkFolder(base);
  }

  async read(path: string): Promise<Page> {
    const lacks = this.lackedAt(path).length > 0;
    const stored = this.usesStored && !lacks ? this.readStored(path) : undefined;
    if (stored) return stored;
    if (lacks) this.incomplete.add(path);
    else if (this.usesStored) this.unstored.add(path);
    this.fetched.add(path);
    const wasCrawled = path === '/' && this.fetcher.records.has(path);
    if (wasCrawled && this.guardsBaseline)
      this.probes = await probeUnreached(this.workspace, this.side, this.fetcher.records);
    return this.fetcher.readWhole(path);
  }

  /** With one site, a page that the baseline does not have is new, although the site gives it now. */
  async lacksPage(path: string): Promise<boolean> {
    const { snapshot, config } = this.workspace;
    const stored = this.usesStored ? snapshot.entry(this.side, path) : undefined;
    if (stored && standsFor(stored.take, this.side, this.workspace)) return isMissing(stored.page);
    return (this.usesStored && config.isOneSite) || isMissing(await this.fetcher.read(path));
  }

  /** Where a page's redirects end, as this side will give it. */
  async landingOf(path: string): Promise<string | undefined> {
    const stored = this.usesStored ? this.workspace.snapshot.entry(this.side, path) : undefined;
    const isUsed = stored && standsFor(stored.take, this.side, this.workspace);
    return (isUsed ? stored.page : await this.fetcher.read(path)).redirect;
  }

  /** A new page that was compared with an old one's baseline gets none of its own, so that the next run pairs them too. */
  leaveUnstored(paths: string[]): void {
    for (const path of paths.filter((one) => this.isNew(one))) {
      this.unstored.delete(path);
      this.fetched.delete(path);
    }
  }

  /** What is asked for, and was not stored with a page that would be used. */
  lackedAt(path: string): ExtensionName[] {
    const { snapshot, gatherers } = this.workspace;
    const stored = this.usesStored ? snapshot.entry(this.side, path) : undefined;
    const isUsed = stored && !isFailure(stored.page) && standsFor(stored.take, this.side, this.workspace);
    return isUsed ? gatherers[this.side].lackedBy(stored.page as ContentRecord) : [];
  }

  /** The site stood in for its own baseline. */
  isNew(path: string): boolean {
    return this.workspace.config.isOneSite && this.unstored.has(path);
  }

  private readStored(path: string): Page | undefined {
    const { snapshot, config } = this.workspace;
    const stored = snapshot.read(this.side, path);
    if (!stored || !standsFor(stored.take, this.side, this.workspace)) return undefined;
    let { page } = stored;
    if (!isFailure(page)) {
      // The Ruby SiteDiff's pages are not among the bodies yet, and `serve` looks for them there.
      snapshot.bodies.put(page);
    } else if (!isMissing(page) && !page.isDamaged) {
      // Fetching one site for both sides would compare the page with itself.
      if (this.side === 'after' || !config.isOneSite) return undefined;
      page = {
        ...page,
        failure: `no baseline, because of ${page.failure} on ${formatTime(stored.take.at)}; "sitediff store" takes one`,
      };
    }
    this.used.set(stored.take, (this.used.get(stored.take) ?? 0) + 1);
    return page;
  }

  get taking(): Pick<RunSide, 'stored' | 'fetchedPages'> {
    return { stored: Array.from(this.used, ([take, pages]) => ({ ...take, pages })), fetchedPages: this.fetched.size };
  }

  private get guardsBaseline(): boolean {
    const { config, snapshot } = this.workspace;
    if (this.side !== 'before' || !config.file || this.otherSite) return false;
    // One site's baseline stands for any `--before`, but says nothing about what another site used to show.
    const { base } = config.sites.before.address;
    const isOwn = ({ from, for: side }: Take): boolean => sameBase(from, base) || sameBase(side, base);
    return !config.tracksOneSite || snapshot.takes('before').some(isOwn);
  }

  /** Throws for one body at most paths: if the after side shows it too, the run would pass with nothing compared. */
  private metWall(): boolean {
    const { snapshot, directory, emit, sites } = this.workspace;
    const fetched = [...this.fetcher.records].filter(([path]) => this.fetched.has(path));
    const wall = snapshot.findWall(new Map([...fetched, ...(this.probes ?? [])]));
    if (!wall) return false;
    // This run's crawl wrote the list, from what the wall let it see.
    if (this.probes) fs.rmSync(join(directory, PATHS_FILE), { force: true });
    const message = `At ${sites.before.address.base}, ${wall.cause}. ${wayOn(this.workspace)}`;
    if (wall.kind === 'body') throw new SiteDiffError(message);
    emit({ type: 'warning', message });
    return true;
  }

  /** Offers what was fetched to the snapshot, as far as a diff may. Returns how many pages that is. */
  keepFetched(at: string): number {
    const { snapshot, config, sites } = this.workspace;
    const isBaseline = this.side === 'before';
    if (!config.file || (isBaseline && this.otherSite) || (this.guardsBaseline && this.metWall())) return 0;
    const pages = new Map<string, PageRecord>();
    for (const [path, page] of this.fetcher.records) {
      if (!this.fetched.has(path) || (isFailure(page) && !isMissing(page))) continue;
      const stays =
        isBaseline && (this.incomplete.has(path) || (config.tracksOneSite && snapshot.has(this.side, path)));
      if (!stays) pages.set(path, page);
    }
    const { base } = sites[this.side].address;
    snapshot.offer(this.side, pages, { at, from: base, for: base });
    return pages.size;
  }
}
