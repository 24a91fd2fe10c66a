import type { Gatherer } from '../aspects/aspect.js';
import { activeExtensions, type ExtensionName, inactiveSourcesAmong } from '../aspects/table.js';
import type { SideName } from '../base/sides.js';
import type { Config } from '../config/load-config.js';
import { type Content, type ContentRecord, isFailure, type Page } from '../site/page-and-failure-types.js';
import type { ContentStore } from '../snapshot/save-and-load-aspect-records.js';
import type { Sources } from './open-sites-and-browser.js';

/** Gathers what the active aspects need for one side's pages besides the HTML, such as stylesheets or headers. */
export class Gatherers {
  private readonly active: [ExtensionName, Gatherer][];

  constructor(
    side: SideName,
    private readonly config: Config,
    { sites, browser, readElsewhere }: Sources,
    store: ContentStore,
  ) {
    const site = sites[side].files ?? sites[side];
    const gathering = { side, config, site, store, browser, readElsewhere: readElsewhere[side] };
    this.active = activeExtensions(config.comparison).map(([name, aspect]) => [name, aspect.gatherer(gathering)]);
    this.active.sort(([, a], [, b]) => Number(!!b.runsScripts) - Number(!!a.runsScripts));
  }

  get isEmpty(): boolean {
    return this.active.length === 0;
  }

  /**
   * Names the active aspects that have no data stored with the page. If the page came from a source that is now off,
   * such as `render`, that source is named too.
   */
  findMissingData(page: ContentRecord): ExtensionName[] {
    const { gathered = {} } = page;
    const missing = this.active
      .filter(([name, gatherer]) => !isEnough(gatherer, gathered[name] ?? gathered[gatherer.standIn ?? name]))
      .map(([name]) => name);
    return [...this.findInactiveSources(page), ...missing];
  }

  private findInactiveSources({ gathered }: ContentRecord): ExtensionName[] {
    return gathered ? inactiveSourcesAmong(Object.keys(gathered), this.config.comparison) : [];
  }

  /** Whether the missing data can be had only by fetching the page again, as with response headers. */
  needsFetching(page: ContentRecord): boolean {
    const missing = this.findMissingData(page);
    return (
      this.findInactiveSources(page).length > 0 ||
      this.active.some(([name, { needsExchange }]) => needsExchange && missing.includes(name))
    );
  }

  /** Takes what the aspects need from a fresh page's HTTP exchange, and returns the page without the exchange. */
  async gatherFromResponse(path: string, page: Content): Promise<Page> {
    const { exchange, ...content } = page;
    const needingResponse = this.active.filter(([, { needsExchange }]) => needsExchange);
    const gathered = needingResponse.length > 0 ? await gatherAll(needingResponse, path, page) : page;
    const kept = Object.assign({}, ...this.active.map(([, gatherer]) => gatherer.keep?.(page)));
    return isFailure(gathered) ? gathered : { ...content, ...kept, gathered: gathered.gathered };
  }

  /**
   * If some data cannot be gathered, the page becomes a failure, so that it neither passes nor replaces a stored page.
   */
  gatherMissing(path: string, page: Content): Promise<Page> {
    // Data of aspects that are now off is dropped. Keeping it would claim, for example, that files gathered now have
    // their headers stored.
    const stillWanted = Object.entries(page.gathered ?? {}).filter(([name]) =>
      this.active.some(([activeName]) => activeName === name),
    );
    const gathered = Object.fromEntries(stillWanted);
    const missing = this.active.filter(([name, gatherer]) => !isEnough(gatherer, gathered[name]));
    return gatherAll(missing, path, { ...page, gathered });
  }

  gaps(): string[] {
    return this.active.flatMap(([, gatherer]) => gatherer.gaps?.() ?? []);
  }
}

const isEnough = (gatherer: Gatherer, hash?: string): boolean => !!hash && gatherer.isEnough(hash);

/** Each gatherer sees the records of those before it. */
async function gatherAll(gatherers: [ExtensionName, Gatherer][], path: string, page: Content): Promise<Page> {
  const gathered = { ...page.gathered };
  for (const [name, gatherer] of gatherers) {
    const hash = await gatherer.gather(path, { ...page, gathered });
    if (typeof hash !== 'string') return hash;
    gathered[name] = hash;
  }
  return { ...page, gathered };
}
