import fs from 'node:fs';
import path from 'node:path';
import { PageError, SiteDiffError } from '../base/errors.js';
import { readIfPresent, writeFile } from '../base/files.js';
import { BrowserPool } from '../browser/window-pool.js';
import { ACCEPTED_FILE, findProjectFile } from '../config/project-file-names.js';
import { copyReportImages } from '../report/copy-and-embed-images.js';
import { buildPageContext } from '../report/overview-page.js';
import { diffFile } from '../report/page-diff-html.js';
import { clearReports } from '../report/write-reports.js';
import { AcceptedFile } from '../review/accepted-yaml-file.js';
import { Acceptance } from '../review/match-accepted-changes.js';
import { loadRun } from '../review/results-file.js';
import { createComparedEvent } from '../review/verdict.js';
import { checkSelectorsMatched } from '../run/check-selectors-matched.js';
import { joinShards, type ShardRun } from '../run/merge-shard-results.js';
import { mergeShardWarnings } from '../run/merge-shard-warnings.js';
import { Observers } from '../run/run-browser-comparisons.js';
import { needsAllPages, reviseRun } from '../run/run-cross-page-aspect-steps.js';
import {
  type DiffResult,
  listPageRecords,
  type OutputOptions,
  reportResults,
  resolveOutputs,
} from '../run/write-reports-and-notices.js';
import { isFailure } from '../site/page-and-failure-types.js';
import { BodyStore } from '../snapshot/body-store.js';
import { whileLocked } from '../snapshot/project-lock.js';
import { Snapshot } from '../snapshot/snapshot.js';
import { type CommonOptions, resolveCommonOptions } from './shared-options.js';

export interface MergeOptions extends CommonOptions, OutputOptions {
  /** The project folders of all the shards of one run. */
  directories: string[];
}

/**
 * Joins the shards of a run into the reports and the result of a single one.
 *
 * @example
 * const { passed } = await merge({ directories: ['part1', 'part2'], reportFormat: 'html,junit' });
 */
export async function merge(options: MergeOptions): Promise<DiffResult> {
  const { directory, emit } = resolveCommonOptions(options);
  const outputs = resolveOutputs(options, options.export ?? false);
  const shards = (options.directories ?? []).map((folder) => readShard(folder, directory));
  const run = joinShards(shards);
  checkSelectorsMatched(shards.flatMap((shard) => shard.run.parts ?? []));
  run.warnings = mergeShardWarnings(run, shards);
  const acceptedFile = findProjectFile(ACCEPTED_FILE, directory);
  if (acceptedFile) {
    const localEntries = new AcceptedFile(acceptedFile, emit).accepted;
    const ids = new Set(localEntries.map(([id]) => id));
    run.accepted = [...run.accepted.filter(([id]) => !ids.has(id)), ...localEntries];
  }

  return whileLocked(directory, emit, async () => {
    const snapshot = await Snapshot.open(directory);
    clearReports(directory, outputs);
    for (const shard of shards) copyPages(shard, directory, snapshot.bodies, outputs.diffs);
    const context = { directory, frame: buildPageContext(run), diffsIn: outputs.diffs ? directory : undefined };
    const browser = new BrowserPool();
    await reviseRun(run, context, new Observers(run.comparison, snapshot.bodies, browser, context.diffsIn))
      .finally(() => browser.close())
      .catch((error) => {
        if (!(error instanceof PageError)) throw error;
        throw new SiteDiffError(
          'A page that the merge must compare is not stored. Keep each shard\'s "snapshot" folder with its results.',
        );
      });
    snapshot.clearUnused(listPageRecords(run));
    const acceptance = new Acceptance(run.accepted);
    for (const page of run.pages) emit(createComparedEvent(page, acceptance));
    return reportResults(directory, run, outputs, snapshot.bodies, emit);
  });
}

function readShard(folder: string, target: string): ShardRun {
  if (path.resolve(folder) === path.resolve(target)) {
    throw new SiteDiffError(`${folder}: a shard cannot be merged into its own folder. Choose another with -C.`);
  }
  const run = loadRun(folder);
  if (run?.shard) return { folder, run, shard: run.shard };
  const cause = fs.existsSync(folder) ? 'holds no results of "sitediff diff --shard I/N"' : 'no such folder';
  throw new SiteDiffError(`${folder}: ${cause}`);
}

/**
 * Copies a shard's diffs and screenshots and, if it kept its snapshot, its page bodies. Without the bodies the report
 * lacks only its extra views.
 */
function copyPages({ folder, run }: ShardRun, directory: string, bodies: BodyStore, wantsDiffs: boolean): void {
  if (wantsDiffs) copyReportImages(run, folder, directory);
  const shardBodies = new BodyStore(folder);
  const copied = new Set<string>();
  for (const page of run.pages.filter(({ outcome }) => outcome !== 'unchanged' || needsAllPages(run))) {
    for (const hash of shardBodies.collectUsedHashes([page.before, page.after, page.oldUrl ?? page.after])) {
      const content = !copied.has(hash) && shardBodies.load({ hash, type: '' });
      if (content && !isFailure(content)) bodies.put(content);
      copied.add(hash);
    }
    if (!wantsDiffs || page.outcome !== 'changed') continue;
    const html = readIfPresent(diffFile(folder, page.path));
    if (!html)
      throw new SiteDiffError(
        `${diffFile(folder, page.path)}: no such file. Keep each shard's "diffs" folder with its results.`,
      );
    writeFile(diffFile(directory, page.path), html);
  }
}
