// What becomes of the paths in `paths.txt` that a new crawl does not find.

import path from 'node:path';
import { DamagedFileError, readChecksummedJson, writeChecksummedJson } from '../base/checksummed-json-file.js';
import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { SIDES } from '../base/sides.js';
import { listSome, plural } from '../base/text-helpers.js';
import { pathKey } from '../base/url-paths.js';
import { createAliasTest } from '../crawl/equivalent-path-spellings.js';
import { LinkFilter } from '../crawl/link-filter.js';
import { isMissing } from '../site/page-and-failure-types.js';
import type { SideToCrawl } from './crawl-for-paths.js';
import type { Workspace } from './open-and-lock-project.js';

const VERSION = 1;

const crawledPathsFile = ({ snapshot }: Workspace): string => path.join(snapshot.folder, 'crawled.json');

/** Records which lines of `paths.txt` a crawl wrote, so that the next crawl can tell which ones the user added. */
export function saveCrawledPaths(workspace: Workspace, paths: string[]): void {
  writeChecksummedJson(crawledPathsFile(workspace), VERSION, paths.map(pathKey), false);
}

/** Without `crawled.json`, which earlier releases did not write, every stored path counts as crawled. */
export function loadCrawledPaths(workspace: Workspace): Set<string> {
  let saved: string[] | undefined;
  try {
    saved = readChecksummedJson<string[]>(crawledPathsFile(workspace), VERSION, '');
  } catch (error) {
    if (!(error instanceof DamagedFileError)) throw error;
  }
  return new Set(saved ?? SIDES.flatMap((side) => workspace.snapshot.allPaths(side).map(pathKey)));
}

/** Returns the paths that the crawl did not find, but that the user added and a side still has. Warns of the rest. */
export async function keepAddedPaths(
  { config, emit }: Workspace,
  sides: SideToCrawl[],
  { earlier, crawled, found }: { earlier: string[]; crawled: Set<string>; found: string[] },
): Promise<string[]> {
  const foundKeys = new Set(found.map(pathKey));
  const hasFolder = SIDES.some((side) => config.sites[side].address.kind === 'folder');
  const isAlias = hasFolder ? createAliasTest(found) : () => false;
  const notFound = earlier.filter((listedPath) => !foundKeys.has(pathKey(listedPath)));
  const filter = new LinkFilter(config.crawl, config.sites.after.address);
  const added = notFound.filter(
    (listedPath) => !crawled.has(pathKey(listedPath)) && !isAlias(listedPath) && !filter.isStateChanging(listedPath),
  );

  const kept = new Set<string>();
  await forEachConcurrently(added, config.pace.concurrency, async (listedPath) => {
    const pages = await Promise.all(sides.map(({ read }) => read(listedPath)));
    if (!pages.every(isMissing)) kept.add(listedPath);
  });
  const dropped = notFound.filter((listedPath) => !kept.has(listedPath));
  if (kept.size > 0) {
    const message = `Kept ${plural(kept.size, 'path')} that no link leads to, added to paths.txt by hand: ${listSome([...kept].sort(), 5)}.`;
    emit({ type: 'notice', message });
  }
  if (dropped.length > 0) {
    const message = `Dropped ${plural(dropped.length, 'path')} from paths.txt that the crawl did not find: ${listSome(dropped, 10)}. One that you add there now stays, as long as a side has it.`;
    emit({ type: 'warning', message });
  }
  return [...kept];
}
