import { bothSides, type Pair } from '../../base/sides.js';
import type { Config } from '../../config/load-config.js';
import type { CountedWarning } from '../../review/warnings-with-page-counts.js';
import { isFailure, type Page } from '../../site/page-and-failure-types.js';
import type { PageWatcher } from '../aspect.js';
import {
  findLeakedUrls,
  findNewLeaks,
  getSideUrls,
  OTHER_SIDE,
  type SideUrls,
} from './find-staging-and-localhost-urls.js';

/** Warns of links to the wrong side, which `ignore_site_urls` hides by treating both addresses as one. */
export class LeakedUrlWatcher implements PageWatcher {
  private readonly siteUrls: Pair<SideUrls>;
  private readonly paths = new Map<string, string[]>();

  constructor(private readonly config: Config) {
    this.siteUrls = bothSides((side) => getSideUrls(side, config.sites));
  }

  note(path: string, { before, after }: Pair<Page>): void {
    if (isFailure(after)) return;
    const now = findLeakedUrls(after, this.siteUrls.after);
    const old = now.length === 0 || isFailure(before) ? [] : findLeakedUrls(before, this.siteUrls.before);
    for (const host of new Set(findNewLeaks({ before: old, after: now }).map((leak) => leak.replace(/^\w+ /, ''))))
      this.paths
        .set(host, this.paths.get(host) ?? [])
        .get(host)
        ?.push(path);
  }

  tallies(): CountedWarning[] {
    return Array.from(this.paths, ([host, paths]) => ({
      kind: 'stray-host',
      subject: host === OTHER_SIDE ? `the before side, ${this.config.sites.before.address.base}` : host,
      paths,
    }));
  }
}
