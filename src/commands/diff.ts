import fs from 'node:fs';
import { SiteDiffError } from '../base/errors.js';
import type { Config } from '../config/load-config.js';
import { ACCEPTED_FILE, findProjectFile } from '../config/project-file-names.js';
import { checkJourneys } from '../config/read-journeys.js';
import { AcceptedFile } from '../review/accepted-yaml-file.js';
import { runFile } from '../review/results-file.js';
import { withWorkspace } from '../run/open-and-lock-project.js';
import { warnOfStateChangingPaths } from '../run/preflight-checks.js';
import { hasPathOptions, type PathOptions, readListedPaths } from '../run/read-and-write-path-lists.js';
import { type DiffPlan, DiffRun } from '../run/run-diff-steps.js';
import { parseShard } from '../run/split-into-shards.js';
import { type DiffResult, type OutputOptions, resolveOutputs } from '../run/write-reports-and-notices.js';
import {
  type CachedSides,
  type ComparisonOptions,
  type CrawlingOptions,
  changesCrawlScope,
  chooseStoredSides,
  createFlagLayer,
  loadComparisonConfig,
  type ProjectOptions,
  resolveCommonOptions,
  toCrawlSettings,
} from './shared-options.js';

export interface DiffOptions extends ProjectOptions, ComparisonOptions, CrawlingOptions, PathOptions, OutputOptions {
  /** The sides whose stored pages are used. Default `before`. */
  cached?: CachedSides;
  /** The base URL of the report's links to a side; false for no links. */
  beforeReport?: string | false;
  afterReport?: string | false;
  /** `I/N`: compare only the I-th of N shares of the paths. */
  shard?: string;
  /** Fail, and store nothing, if a path has no stored before page. */
  requireBaseline?: boolean;
  /** Give each `compared` event of a changed page its unified diff. */
  unifiedDiffs?: boolean;
  /** Report the user's rules that never matched. */
  verbose?: boolean;
}

/**
 * Compares the two sides and writes the reports.
 *
 * @example
 * const { passed, report } = await diff({ before: 'https://www.example.com', after: 'build' });
 */
export async function diff(options: DiffOptions = {}): Promise<DiffResult> {
  const { directory, emit } = resolveCommonOptions(options);
  // An earlier run's results go first, so that a merge cannot mistake them for this shard's if this run fails.
  if (options.shard !== undefined) fs.rmSync(runFile(directory), { force: true });
  const report = { before_url_report: options.beforeReport, after_url_report: options.afterReport };
  const config = await loadComparisonConfig(options, [
    createFlagLayer({ export: options.export, report, settings: toCrawlSettings(options) }),
  ]);
  checkJourneys(config);
  const plan = planDiff(options, config);

  return withWorkspace({ directory, config, emit, renews: false }, async (workspace) => {
    const steps = new DiffRun(workspace, plan);
    try {
      const paths = await steps.choosePaths();
      steps.prepare(paths);
      const compared = await steps.compare(paths);
      const run = await steps.store(paths, compared);
      return await steps.report(paths, run);
    } finally {
      await steps.close();
    }
  });
}

function planDiff(options: DiffOptions, config: Config): DiffPlan {
  const { directory, emit } = resolveCommonOptions(options);
  const stored = chooseStoredSides(options.cached ?? 'before', config);
  const shard = options.shard === undefined ? undefined : parseShard(options.shard);
  const outputs = resolveOutputs(options, config.export);
  // A merge may be asked for a format that the shards were not.
  outputs.diffs ||= !!shard;
  const listed = readListedPaths(options, directory, config, emit);
  const isReshaped = changesCrawlScope(options);
  if (isReshaped && hasPathOptions(options))
    throw new SiteDiffError(
      '--depth, --include, --exclude, --sitemap and --follow-queries are for a crawl, and cannot go with --paths or --paths-file.',
    );
  const isPartial =
    hasPathOptions(options) || (!!config.file && (options.include ?? options.exclude ?? options.depth) !== undefined);
  if (listed && !isReshaped) warnOfStateChangingPaths(config, listed, emit);
  const acceptedFile = findProjectFile(ACCEPTED_FILE, directory, config.file);
  const accepted = acceptedFile ? new AcceptedFile(acceptedFile, emit).accepted : [];
  return { options, usesStored: stored, shard, outputs, listed, isReshaped, isPartial, accepted };
}
