import { bothSides, type Pair } from '../../base/sides.js';
import type { ContentRecord } from '../../site/page-and-failure-types.js';
import type { ContentStore } from '../../snapshot/save-and-load-aspect-records.js';
import { loadRecord } from '../../snapshot/save-and-load-aspect-records.js';
import type { Revision } from '../aspect.js';
import { diffSiteCheck, ROBOTS } from './diff-robots-sitemap-and-404.js';
import { getResponseHash, loadText, RESPONSE_RECORD, type ResponseRecord } from './page-serving-record-format.js';

/** The distinct results of the site checks. A baseline that was stored in several runs has several. */
export function distinctSites(gathered: Pair<string>[], store: ContentStore): Pair<ResponseRecord>[] {
  const distinct = new Map<string, Pair<ResponseRecord>>();
  for (const hashes of new Map(gathered.map((pair) => [pair.before + pair.after, pair])).values()) {
    const served = bothSides((side) => loadRecord(store, RESPONSE_RECORD, hashes[side]));
    distinct.set(JSON.stringify(bothSides((side) => [served[side].site, served[side].legacyRobots])), served);
  }
  return [...distinct.values()];
}

export const hasLegacyRecord = ({ before, after }: Pair<ResponseRecord>): boolean =>
  !before.legacyRobots || !after.legacyRobots;

/** The two results of a site check. If one record is a legacy one, both have its reading of robots.txt. */
export function pickSiteCheck(served: Pair<ResponseRecord>, path: string): Pair<ContentRecord> {
  const isLegacy = path === ROBOTS && hasLegacyRecord(served);
  return bothSides((side) => (isLegacy && served[side].legacyRobots) || served[side].site[path]);
}

/** robots.txt, the sitemap and an unknown path become pages of the run if they differ. */
export async function addSitePages(revision: Revision): Promise<void> {
  const { pages, store } = revision;
  const hashes = pages.map((page) => bothSides((side) => getResponseHash(page[side])));
  // After a migration the sides may share no path, so each side's first record is the fallback.
  const firstHashes = bothSides((side) => hashes.find((pair) => pair[side])?.[side]);
  if (!firstHashes.before || !firstHashes.after) return;
  const completePairs = hashes.filter(({ before, after }) => before && after);
  const sites = distinctSites(completePairs.length > 0 ? completePairs : [firstHashes as Pair<string>], store);
  const checkedWith =
    pages.find(({ isNew }, index) => !isNew && hashes[index].before && hashes[index].after) ?? pages[0];
  for (const path of Object.keys(sites[0].after.site)) {
    const found = sites.map((served) => {
      const records = pickSiteCheck(served, path);
      const texts = bothSides((side) => loadText(store, records[side].hash));
      return { records, edits: diffSiteCheck(path, texts) };
    });
    const differing = found.filter(({ edits }) => edits.length > 0);
    // A baseline stored over several runs has several results for one check, so duplicate edits are dropped.
    const edits = new Map(differing.flatMap(({ edits }) => edits).map((edit) => [JSON.stringify(edit), edit]));
    if (edits.size > 0) await revision.addEdits(path, differing[0].records, [...edits.values()], checkedWith.path);
  }
}
