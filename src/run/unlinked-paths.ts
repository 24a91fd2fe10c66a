// What becomes of the paths in `paths.txt` that a new crawl does not find.

import path from 'node:path';
import { inLanes } from '../base/in-lanes.js';
import { pathKey } from '../base/paths.js';
import { DamagedFileError, readSealed, writeSealed } from '../base/sealed-json.js';
import { SIDES } from '../base/sides.js';
import { listSome, plural } from '../base/text.js';
import { isAliasAmong } from '../crawl/file-paths.js';
import { LinkFilter } from '../crawl/link-filter.js';
import { isMissing } from '../site/page.js';
import type { SideToCrawl } from './find-paths.js';
import type { Workspace } from './workspace.js';

const VERSION = 1;

const fileOf = ({ snapshot }: Workspace): string => path.join(snapshot.folder, 'crawled.json');

/** Notes which lines of `paths.txt` are a crawl's, so that the next one knows the user's. */
export function noteCrawled(workspace: Workspace, paths: string[]): void {
  writeSealed(fileOf(workspace), VERSION, paths.map(pathKey), false);
}

/** With no note, as from an earlier release, a path that was ever stored is taken for a crawl's. */
export function crawledBefore(workspace: Workspace): Set<string> {
  let noted: string[] | undefined;
  try {
    noted = readSealed<string[]>(fileOf(workspace), VERSION, '');
  } catch (error) {
    if (!(error instanceof DamagedFileError)) throw error;
  }
  return new Set(noted ?? SIDES.flatMap((side) => workspace.snapshot.allPaths(side).map(pathKey)));
}

/** Of the earlier paths that were not found, gives those that the user added and a side still has. It names the rest. */
export async function keepAddedPaths(
  { config, emit }: Workspace,
  sides: SideToCrawl[],
  { earlier, crawled, found }: { earlier: string[]; crawled: Set<string>; found: string[] },
): Promise<string[]> {
  const foundKeys = new Set(found.map(pathKey));
  const hasFolder = SIDES.some((side) => config.sites[side].address.kind === 'folder');
  const isAlias = hasFolder ? isAliasAmong(found) : () => false;
  const unfound = earlier.filter((one) => !foundKeys.has(pathKey(one)));
  const filter = new LinkFilter(config.crawl, config.sites.after.address);
  const added = unfound.filter((one) => !crawled.has(pathKey(one)) && !isAlias(one) && !filter.acts(one));

  const kept = new Set<string>();
  await inLanes(added, config.pace.concurrency, async (one) => {
    const pages = await Promise.all(sides.map(({ read }) => read(one)));
    if (!pages.every(isMissing)) kept.add(one);
  });
  const dropped = unfound.filter((one) => !kept.has(one));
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
