import type { Gatherer } from '../aspects/aspect.js';
import { activeExtensions, type ExtensionName, inactiveSourcesAmong } from '../aspects/table.js';
import type { SideName } from '../base/sides.js';
import type { Config } from '../config/config.js';
import { type Content, type ContentRecord, isFailure, type Page } from '../site/page.js';
import type { Store } from '../snapshot/stored-records.js';
import type { Sources } from './open-sources.js';

/** Gathers for one side's pages all that counts besides their HTML. */
export class Gatherers {
  private readonly all: [ExtensionName, Gatherer][];

  constructor(
    side: SideName,
    private readonly config: Config,
    { sites, browser, readElsewhere }: Sources,
    store: Store,
  ) {
    const site = sites[side].files ?? sites[side];
    const gathering = { side, config, site, store, browser, readElsewhere: readElsewhere[side] };
    this.all = activeExtensions(config.comparison).map(([name, aspect]) => [name, aspect.gatherer(gathering)]);
  }

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** What is asked for, and was not stored with the page. A source that is off is listed too, if it gave the page. */
  lackedBy(page: ContentRecord): ExtensionName[] {
    const { gathered = {} } = page;
    const lacked = this.all
      .filter(([name, gatherer]) => !gathered[name] || !gatherer.isEnough(gathered[name]))
      .map(([name]) => name);
    return [...this.wrongSources(page), ...lacked];
  }

  private wrongSources({ gathered }: ContentRecord): ExtensionName[] {
    return gathered ? inactiveSourcesAmong(Object.keys(gathered), this.config.comparison) : [];
  }

  /** Whether only fetching it again can make the page whole. */
  needsFetching(page: ContentRecord): boolean {
    const lacked = this.lackedBy(page);
    return (
      this.wrongSources(page).length > 0 ||
      this.all.some(([name, { needsExchange }]) => needsExchange && lacked.includes(name))
    );
  }

  /** For a page that has just been fetched. The server's answer goes no further. */
  async received(path: string, page: Content): Promise<Page> {
    const { exchange, ...content } = page;
    const eager = this.all.filter(([, { needsExchange }]) => needsExchange);
    const gathered = eager.length > 0 ? await gatherAll(eager, path, page) : page;
    const kept = Object.assign({}, ...this.all.map(([, gatherer]) => gatherer.keep?.(page)));
    return isFailure(gathered) ? gathered : { ...content, ...kept, gathered: gathered.gathered };
  }

  /** A page that cannot be had whole is a failure, so that it neither passes nor replaces a stored one. */
  completed(path: string, page: Content): Promise<Page> {
    const lacked = this.lackedBy(page);
    // What only an earlier run asked for would vouch for parts that are gathered without it, such as files' headers.
    const asked = Object.entries(page.gathered ?? {}).filter(([name]) => this.all.some(([own]) => own === name));
    return gatherAll(
      this.all.filter(([name]) => lacked.includes(name)),
      path,
      { ...page, gathered: Object.fromEntries(asked) },
    );
  }

  gaps(): string[] {
    return this.all.flatMap(([, gatherer]) => gatherer.gaps?.() ?? []);
  }
}

async function gatherAll(gatherers: [ExtensionName, Gatherer][], path: string, page: Content): Promise<Page> {
  const gathered = { ...page.gathered };
  for (const [name, gatherer] of gatherers) {
    const hash = await gatherer.gather(path, page);
    if (typeof hash !== 'string') return hash;
    gathered[name] = hash;
  }
  return { ...page, gathered };
}
