import { bothSides, type Pair } from '../base/sides.js';
import type { Config } from '../config/load-config.js';
import { isFailure, type Page } from '../site/page-and-failure-types.js';
import type { ContentStore } from '../snapshot/save-and-load-aspect-records.js';
import { Gatherers } from './gather-aspect-data.js';
import type { Sources } from './open-sites-and-browser.js';

/** Readers that fetch a page and all that the aspects gather for it as a new run would, under the same guards. */
export function createFreshReaders(
  config: Config,
  sources: Sources,
  store: ContentStore,
): Pair<(path: string) => Promise<Page>> {
  sources.forgetFiles();
  return bothSides((side) => {
    const gatherers = new Gatherers(side, config, sources, store);
    return async (path) => {
      const served = await sources.sites[side].read(path);
      const page = isFailure(served) ? served : await gatherers.gatherFromResponse(path, served);
      return isFailure(page) ? page : gatherers.gatherMissing(path, page);
    };
  });
}
