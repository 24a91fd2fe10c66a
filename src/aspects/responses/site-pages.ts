import { bothSides, type Pair } from '../../base/sides.js';
import { siteEdits } from '../../responses/site-checks.js';
import type { Revision, Store } from '../aspect.js';
import { loadServed, loadText, type Served, servedHashOf } from './stored.js';

/** A baseline that was stored in several runs has seen the site at several times. */
export function distinctSites(gathered: Pair<string>[], store: Store): Pair<Served>[] {
  const distinct = new Map<string, Pair<Served>>();
  for (const hashes of new Map(gathered.map((pair) => [pair.before + pair.after, pair])).values()) {
    const served = bothSides((side) => loadServed(store, hashes[side]));
    distinct.set(JSON.stringify([served.before.site, served.after.site]), served);
  }
  return [...distinct.values()];
}

/** robots.txt, the sitemap and an unknown path become pages of the run if they differ. */
export async function addSitePages(revision: Revision): Promise<void> {
  const { pages, store } = revision;
  const hashes = pages.map((page) => bothSides((side) => servedHashOf(page[side])));
  // In a migration, no one path may be on both sides.
  const any = bothSides((side) => hashes.find((pair) => pair[side])?.[side]);
  if (!any.before || !any.after) return;
  const whole = hashes.filter(({ before, after }) => before && after);
  const sites = distinctSites(whole.length > 0 ? whole : [any as Pair<string>], store);
  for (const path of Object.keys(sites[0].after.site)) {
    const found = sites.map((served) => {
      const records = bothSides((side) => served[side].site[path]);
      return {
        records,
        edits: siteEdits(
          path,
          bothSides((side) => loadText(store, records[side].hash)),
        ),
      };
    });
    const differing = found.filter(({ edits }) => edits.length > 0);
    if (differing.length > 0)
      await revision.describe(
        path,
        differing[0].records,
        differing.flatMap(({ edits }) => edits),
        true,
      );
  }
}
