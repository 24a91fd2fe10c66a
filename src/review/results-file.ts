// The record of a run, as `report-data/results.json` stores it. Property names here are stored keys.

import path from 'node:path';
import { readChecksummedJson, writeChecksummedJson } from '../base/checksummed-json-file.js';
import type { PageResult } from '../base/events.js';
import type { Pair } from '../base/sides.js';
import type { Change, ChangeLocation } from '../compare/change.js';
import type { Comparison } from '../compare/compare-pages.js';
import type { WordDiff } from '../compare/word-diff-for-display.js';
import type { PageRecord } from '../site/page-and-failure-types.js';
import type { FetchInfo } from '../snapshot/path-to-page-index.js';
import type { AcceptedChange } from './match-accepted-changes.js';
import type { StoredChange } from './migrate-old-results.js';
import { migrateChange } from './migrate-old-results.js';
import type { CountedWarning } from './warnings-with-page-counts.js';

/**
 * Version 1 has no `spots` or scopes, and lacks the other optional fields. Before version 3, changes have no subject.
 */
const VERSION = 3;

export const DATA_FOLDER = 'report-data';

/** What was found for one path, before any change is accepted. */
export interface PageOutcome extends Pair<PageRecord> {
  path: string;
  outcome: Exclude<PageResult, 'accepted'>;
  message?: string;
  changes: string[];
  /** For each change, where on the page it occurs. */
  spots?: ChangeLocation[][];
  /** The page's path on the after side, if it has moved. */
  movedTo?: string;
  /** The page's old path on the before side, under which it was compared. */
  movedFrom?: string;
  /**
   * For a file that is checked without being listed, such as robots.txt: a listed path whose diff checks the file
   * again.
   */
  checkedWith?: string;
  /** With `path_map`, what the after side gives for the old path. */
  oldUrl?: PageRecord;
  /** The site is compared with its own past, and the baseline lacks this page. */
  isNew?: true;
  /** Set if the page looks different: the file names of its screenshots, if any, as before, after, before and so on. */
  pictures?: string[];
  /** The generated names in the after page that were read as the before page's. */
  renames?: Record<string, string>;
  /** The page has Text and Structure views. */
  isHtml?: boolean;
  /** The page's HTML is unchanged, so the report shows only its list of changes. */
  isOnlyInFiles?: true;
  /** The journey whose step this is. `path` is then the page that the step reached, with the step after a `#`. */
  journey?: string;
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
  stored: (FetchInfo & { pages: number })[];
  fetchedPages: number;
}

export interface Shard {
  index: number;
  count: number;
}

/** A selector or region, and whether it matched on any page. */
export interface SelectorUsage {
  name: string;
  place: string;
  hasMatched: boolean;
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
  /** The reworded passages, by the keys that the pages' `spots` refer to. */
  passages?: Record<string, WordDiff>;
  /** Paths outside the run that new links lead to, and that the after side does not have. */
  missingTargets?: string[];
  /** The entries of `accepted.yaml` at the time. */
  accepted: AcceptedChange[];
  warnings: string[];
  /** Only some of the project's paths were asked for. */
  isPartial: boolean;
  /** How many paths the project has, if that is known. */
  sitePages?: number;
  /** In a shard: which selectors and regions matched. Only `merge` can tell that one matched nowhere. */
  parts?: SelectorUsage[];
  /** In a shard: the data behind the warnings that count pages or files, so that `merge` can add them up. */
  counted?: { tallies: CountedWarning[]; redirects: string[]; leftOut: string[] };
  /** `paths` is a hash of the whole list, which all shards of a run share, and `journeys` likewise. */
  shard?: Shard & { paths: string; journeys?: string };
}

export function runFile(directory: string): string {
  return path.join(directory, DATA_FOLDER, 'results.json');
}

export function saveRun(directory: string, run: Run): void {
  writeChecksummedJson(runFile(directory), VERSION, run, false);
}

export function loadRun(directory: string): Run | undefined {
  type StoredRun = Omit<Run, 'changes'> & { changes: StoredChange[] };
  const stored = readChecksummedJson<StoredRun>(runFile(directory), VERSION, 'Run "sitediff diff" again.');
  return stored && { ...stored, changes: stored.changes.map(migrateChange) };
}
