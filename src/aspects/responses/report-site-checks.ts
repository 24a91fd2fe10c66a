import { bothSides, type Pair } from '../../base/sides.js';
import type { Store } from '../../snapshot/stored-records.js';
import { loadRecord } from '../../snapshot/stored-records.js';
import type { Revision } from '../aspect.js';
import { loadText, SERVED, type Served, servedHashOf } from './response-record.js';
import { siteEdits } from './site-checks.js';

/** A baseline that was stored in several runs has seen the site at several times. */
export function distinctSites(gathered: Pair<string>[], store: Store): Pair<Served>[] {
  const distinct = new Map<string, Pair<Served>>();
  for (const hashes of new Map(gathered.map((pair) => [pair.before + pair.after, pair])).values()) {
    const served = bothSides((side) => loadRecord(store, SERVED, hashes[side]));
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
  const witness = pages.find(({ isNew }, index) => !isNew && hashes[index].before && hashes[index].after) ?? pages[0];
  for (const path of Object.keys(sites[0].after.site)) {
    const found = sites.map((served) => {
      const records = bothSides((side) => served[side].site[path]);
      const texts = bothSides((side) => loadText(store, records[side].hash));
      return { records, edits: siteEdits(path, texts) };
    });
    const differing = found.filter(({ edits }) => edits.length > 0);
    // The same edit may have been seen at several times.
    const edits = new Map(differing.flatMap(({ edits }) => edits).map((edit) => [JSON.stringify(edit), edit]));
    if (edits.size > 0) await revision.addEdits(path, differing[0].records, [...edits.values()], witness.path);
  }
}
