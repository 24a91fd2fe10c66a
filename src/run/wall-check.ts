import { pathKey } from '../base/paths.js';
import type { SideName } from '../base/sides.js';
import { pathFilter } from '../crawl/crawl-site.js';
import { isFailure, type PageRecord } from '../site/page.js';
import type { Journal } from '../snapshot/journal.js';
import { isChanged, sampleOf } from '../snapshot/wall.js';
import { Fetcher } from './fetcher.js';
import type { Workspace } from './workspace.js';

const MOST_PROBES = 8;

type Pages = Map<string, PageRecord>;

/**
 * A crawl that meets a wall at the root finds no other page, and one page says nothing about most. So if the root has
 * changed and most of the baseline was not reached, this reads some of that.
 */
export async function probeUnreached(workspace: Workspace, side: SideName, crawled: Pages): Promise<Pages> {
  const { snapshot, config, sites } = workspace;
  const fetcher = new Fetcher(workspace, side);
  const root = snapshot.read('before', '/')?.page;
  if (!root || isFailure(root) || !isChanged(crawled.get('/'), root)) return fetcher.records;
  const reached = new Set(Array.from(crawled.keys(), pathKey));
  const known = snapshot.allPaths('before').filter(pathFilter(config.crawl, sites[side]));
  const unreached = known.filter((path) => !reached.has(pathKey(path)));
  if (2 * unreached.length >= known.length)
    await Promise.all(sampleOf(unreached, MOST_PROBES).map((path) => fetcher.read(path)));
  return fetcher.records;
}

/** If a crawl or store met a wall: says so, and turns its pages into failures, so that none is stored. */
export function refuseWall(workspace: Workspace, journal: Journal, pages: Pages, probes: Pages = new Map()): boolean {
  const wall = workspace.snapshot.findWall(new Map([...pages, ...probes]));
  if (!wall) return false;
  for (const path of pages.keys()) pages.set(path, { failure: 'the site did not show its usual pages' });
  // Going on from this run would bring the wall back.
  journal.discard();
  workspace.emit({ type: 'warning', message: `Not stored: ${wall.cause}. ${wayOn(workspace)}` });
  return true;
}

export function wayOn({ snapshot }: Workspace): string {
  return `The baseline stays as it was. Try again when the site is back; if the change is meant, delete ${snapshot.folder} first.`;
}
