import { bothSides, type Pair } from '../../base/sides.js';
import type { Config } from '../../config/config.js';
import type { Tally } from '../../review/tally.js';
import { isFailure, type Page } from '../../site/page.js';
import type { PageWatcher } from '../aspect.js';
import { type Homes, homesOf, newStrays, OTHER_SIDE, straysIn } from './leaked-urls.js';

/** `ignore_site_urls` takes either side's address for the site's own, and so hides a link that leads to the wrong one. */
export class StrayWatch implements PageWatcher {
  private readonly homes: Pair<Homes>;
  private readonly paths = new Map<string, string[]>();

  constructor(private readonly config: Config) {
    this.homes = bothSides((side) => homesOf(side, config.sites));
  }

  note(path: string, { before, after }: Pair<Page>): void {
    if (isFailure(after)) return;
    const now = straysIn(after, this.homes.after);
    const old = now.length === 0 || isFailure(before) ? [] : straysIn(before, this.homes.before);
    for (const host of new Set(newStrays({ before: old, after: now }).map((stray) => stray.replace(/^\w+ /, ''))))
      this.paths
        .set(host, this.paths.get(host) ?? [])
        .get(host)
        ?.push(path);
  }

  tallies(): Tally[] {
    return Array.from(this.paths, ([host, paths]) => ({
      kind: 'stray-host',
      subject: host === OTHER_SIDE ? `the before side, ${this.config.sites.before.address.base}` : host,
      paths,
    }));
  }
}
