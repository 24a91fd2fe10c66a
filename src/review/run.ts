import path from 'node:path';
import type { Result } from '../base/events.js';
import { readSealed, writeSealed } from '../base/sealed-json.js';
import type { Pair } from '../base/sides.js';
import type { Change } from '../compare/change.js';
import type { Comparison } from '../compare/compare-pages.js';
import type { PageRecord } from '../site/page.js';
import type { Take } from '../snapshot/side-index.js';

const VERSION = 1;

export const DATA_FOLDER = 'report-data';

/** What was found for one path, before any change is accepted. */
export interface PageOutcome extends Pair<PageRecord> {
  path: string;
  outcome: Exclude<Result, 'accepted'>;
  message?: string;
  changes: string[];
  /** The page has Text and Structure views. */
  isHtml?: boolean;
  /** In a shard: the path's position among all paths. */
  position?: number;
}

export interface RunSide {
  kind: 'url' | 'folder';
  base: string;
  /** Where the report's links lead; false for none. */
  link: string | false;
  note?: string;
  /** The stored pages that were used. */
  stored: (Take & { pages: number })[];
  fetchedPages: number;
}

export interface Shard {
  index: number;
  count: number;
}

/** All that a report is made from. `accept`, `merge` and `serve` read it back. */
export interface Run {
  startedAt: string;
  title?: string;
  details?: string;
  sides: Pair<RunSide>;
  comparison: Comparison;
  pages: PageOutcome[];
  changes: Change[];
  /** The entries of `accepted.yaml` at the time: id and reason. */
  accepted: [string, string][];
  warnings: string[];
  /** Only some of the project's paths were asked for. */
  isPartial: boolean;
  /** `paths` is a hash of the whole list, which all shards of a run share. */
  shard?: Shard & { paths: string };
}

export function runFile(directory: string): string {
  return path.join(directory, DATA_FOLDER, 'results.json');
}

export function saveRun(directory: string, run: Run): void {
  writeSealed(runFile(directory), VERSION, run, false);
}

export function loadRun(directory: string): Run | undefined {
  return readSealed<Run>(runFile(directory), VERSION, 'Run "sitediff diff" again.');
}
