import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { contentHash } from '../base/hash.js';
import { LruCache } from '../base/lru-cache.js';
import type { SideName } from '../base/sides.js';
import { plural } from '../base/text-helpers.js';
import {
  type ContentRecord,
  isFailure,
  type Page,
  type PageRecord,
  toPageRecord,
} from '../site/page-and-failure-types.js';
import { buildPageUrl } from '../site/url-path-mapping.js';
import { Journal, type JournalledCommand } from '../snapshot/resume-journal.js';
import type { Workspace } from './open-and-lock-project.js';

const MAX_SHARED_METADATA = 200;

/** Fetches one side's pages, each at most once. It stores their bodies and keeps a record of each. */
export class PageFetcher {
  readonly records = new Map<string, PageRecord>();
  /** Most pages have the same `type` and `gathered` hashes. Sharing one copy saves memory on a large site. */
  private readonly sharedMetadata = new LruCache<Omit<ContentRecord, 'hash'>>(MAX_SHARED_METADATA);

  constructor(
    private readonly workspace: Workspace,
    private readonly side: SideName,
    private readonly journal?: Journal,
  ) {}

  async read(path: string): Promise<Page> {
    const { snapshot, sites, gatherers, emit } = this.workspace;
    const known = this.records.get(path) ?? this.journal?.get(this.side, path);
    let page = known && snapshot.bodies.load(known);
    if (!page || (isFailure(page) ? page.isDamaged : gatherers[this.side].needsFetching(page))) {
      page = await sites[this.side].read(path);
      if (!isFailure(page)) page = await gatherers[this.side].gatherFromResponse(path, page);
      if (!isFailure(page)) {
        snapshot.bodies.put(page);
        this.journal?.add(this.side, path, toPageRecord(page) as ContentRecord);
        emit({ type: 'fetched', url: buildPageUrl(sites[this.side].address.base, path) });
      }
    }
    return this.recordPage(path, page);
  }

  /** Reads a page together with what the active aspects gather for it, such as its stylesheets. */
  async readComplete(path: string): Promise<Page> {
    const gatherers = this.workspace.gatherers[this.side];
    const page = await this.read(path);
    if (isFailure(page) || gatherers.findMissingData(page).length === 0) return page;
    const completePage = this.recordPage(path, await gatherers.gatherMissing(path, page));
    if (!isFailure(completePage)) this.journal?.add(this.side, path, toPageRecord(completePage) as ContentRecord);
    return completePage;
  }

  private recordPage(path: string, page: Page): Page {
    const metadata = isFailure(page)
      ? undefined
      : { type: page.type, ...(page.gathered && { gathered: page.gathered }) };
    const deduplicated = metadata
      ? { ...page, ...this.sharedMetadata.get(JSON.stringify(metadata), () => metadata) }
      : page;
    this.records.set(path, toPageRecord(deduplicated));
    return deduplicated;
  }

  /** Gathers the aspects' data for pages that a crawl read only for links. Returns the pages where that fails. */
  async completeAll(): Promise<{ path: string; message: string }[]> {
    const { gatherers, config, emit } = this.workspace;
    if (gatherers[this.side].isEmpty) return [];
    const paths = [...this.records].flatMap(([path, record]) => (isFailure(record) ? [] : [path]));
    const failures: { path: string; message: string }[] = [];
    let done = 0;
    await forEachConcurrently(paths, 2 * config.pace.concurrency, async (path) => {
      const page = await this.readComplete(path);
      if (isFailure(page)) failures.push({ path, message: page.failure });
      emit({ type: 'progress', task: 'Reading what pages load', done: ++done, total: paths.length });
    });
    for (const message of gatherers[this.side].gaps()) emit({ type: 'warning', message });
    return failures;
  }
}

/** Runs a crawl or store with a journal. Unless the work completes, the journal stays on disk for `--resume`. */
export async function withJournal<T extends { isComplete: boolean }>(
  { directory, config, emit, snapshot }: Workspace,
  job: JournalledCommand,
  resume: boolean,
  work: (journal: Journal) => Promise<T>,
): Promise<T> {
  const sites = contentHash(`${config.sites.before.address.base} ${config.sites.after.address.base}`);
  const journal = new Journal(directory, job, sites, resume);
  if (resume) {
    const pages = journal.resumedPages;
    const message =
      pages > 0
        ? `Going on with the ${job}: ${plural(pages, 'page')} already fetched.`
        : `No ${job} of these sites was left unfinished; starting anew.`;
    emit({ type: 'notice', message });
  }
  const result = await work(journal).finally(() => journal.close());
  if (result.isComplete) journal.discard();
  snapshot.clearUnused();
  return result;
}
