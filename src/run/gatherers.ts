import type { Gatherer, Store } from '../aspects/aspect.js';
import { type AspectName, aspectsOf } from '../aspects/table.js';
import type { SideName } from '../base/sides.js';
import type { Config } from '../config/config.js';
import { OtherHosts } from '../site/other-hosts.js';
import type { Content, ContentRecord, Page } from '../site/page.js';
import type { Site } from '../site/site.js';

/** Gathers for one side's pages all that counts besides their HTML. */
export class Gatherers {
  private readonly all: [AspectName, Gatherer][];
  private readonly otherHosts: OtherHosts;

  constructor(side: SideName, config: Config, site: Site, store: Store) {
    this.otherHosts = new OtherHosts(config.sites[side].http, config.pace);
    const gathering = { side, config, site, store, readElsewhere: (url: URL) => this.otherHosts.read(url) };
    this.all = aspectsOf(config.comparison).map(([name, aspect]) => [name, aspect.gatherer(gathering)]);
  }

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** What is asked for, and was not stored with the page. */
  lackedBy({ gathered = {} }: ContentRecord): AspectName[] {
    return this.all
      .filter(([name, gatherer]) => !gathered[name] || !gatherer.isEnough(gathered[name]))
      .map(([name]) => name);
  }

  /** A page that cannot be had whole is a failure, so that it neither passes nor replaces a stored one. */
  async completed(path: string, page: Content): Promise<Page> {
    const gathered: Record<string, string> = {};
    for (const [name, gatherer] of this.all) {
      const hash = await gatherer.gather(path, page);
      if (typeof hash !== 'string') return hash;
      gathered[name] = hash;
    }
    return { ...page, gathered };
  }

  gaps(): string[] {
    return this.all.flatMap(([, gatherer]) => gatherer.gaps?.() ?? []);
  }

  close(): Promise<void> {
    return this.otherHosts.close();
  }
}
