// Keeps a block page, such as a maintenance notice or a bot challenge, from replacing the baseline.

import type { SideName } from '../base/sides.js';
import { pathKey } from '../base/url-paths.js';
import { createPathFilter } from '../crawl/crawl-site.js';
import { isFailure, type PageRecord } from '../site/page-and-failure-types.js';
import { differsFromStored, sampleEvenly } from '../snapshot/detect-block-page.js';
import type { Journal } from '../snapshot/resume-journal.js';
import { PageFetcher } from './fetch-and-store-pages.js';
import type { Workspace } from './open-and-lock-project.js';

const MAX_PROBES = 8;

type RecordsByPath = Map<string, PageRecord>;

/**
 * A crawl that gets a block page at the root finds no other page, and one page is too few to judge by. So if the root
 * has changed and most of the baseline's paths were not reached, this fetches a sample of those paths.
 */
export async function probeUnreached(
  workspace: Workspace,
  side: SideName,
  crawled: RecordsByPath,
): Promise<RecordsByPath> {
  const { snapshot, config, sites } = workspace;
  const fetcher = new PageFetcher(workspace, side);
  const root = snapshot.read('before', '/')?.page;
  if (!root || isFailure(root) || !differsFromStored(crawled.get('/'), root)) return fetcher.records;
  const reached = new Set(Array.from(crawled.keys(), pathKey));
  const known = snapshot.allPaths('before').filter(createPathFilter(config.crawl, sites[side]));
  const unreached = known.filter((path) => !reached.has(pathKey(path)));
  if (2 * unreached.length >= known.length)
    await Promise.all(sampleEvenly(unreached, MAX_PROBES).map((path) => fetcher.read(path)));
  return fetcher.records;
}

/** If a crawl or store met a block page, warns and turns all fetched pages into failures, so that none is stored. */
export function refuseBlockPage(
  workspace: Workspace,
  journal: Journal,
  pages: RecordsByPath,
  probes: RecordsByPath = new Map(),
): boolean {
  const blockPage = workspace.snapshot.detectBlockPage(new Map([...pages, ...probes]));
  if (!blockPage) return false;
  for (const path of pages.keys()) pages.set(path, { failure: 'the site did not show its usual pages' });
  // With the journal, `--resume` would bring the block pages back.
  journal.discard();
  workspace.emit({ type: 'warning', message: `Not stored: ${blockPage.cause}. ${describeBlockPageRemedy(workspace)}` });
  return true;
}

export function describeBlockPageRemedy({ snapshot }: Workspace): string {
  return `The baseline stays as it was. Try again when the site is back; if the change is meant, delete ${snapshot.folder} first.`;
}
