import fs from 'node:fs';
import { leftOutOf } from '../aspects/table.js';
import { SiteDiffError } from '../base/errors.js';
import { contentHash } from '../base/hash.js';
import { bothSides, type Pair, type SideName } from '../base/sides.js';
import { listSome, plural, withoutLogins } from '../base/text.js';
import type { Comparison } from '../compare/compare-pages.js';
import { type Config, comparisonOf } from '../config/config.js';
import { ACCEPTED_FILE, findProjectFile } from '../config/project-files.js';
import { mapWarnings } from '../moves/path-map.js';
import { frameOf } from '../report/overview.js';
import { clearReports } from '../report/write-reports.js';
import { Acceptance } from '../review/acceptance.js';
import { AcceptedFile } from '../review/accepted-file.js';
import { type Run, type RunSide, runFile } from '../review/run.js';
import { missingTargetsOf } from '../run/check-link-targets.js';
import { checkChosenParts } from '../run/chosen-parts.js';
import { comparePaths } from '../run/compare-paths.js';
import { crawlFirst, type PathsToCompare } from '../run/crawl-first.js';
import { baselineDoubts, redirectDoubts } from '../run/doubts.js';
import { HeldResults } from '../run/held-results.js';
import { withoutTargets } from '../run/mapped-paths.js';
import { Observers } from '../run/observers.js';
import { extentOf, listedPaths, namesPaths, type PathOptions } from '../run/path-lists.js';
import { checkBaseline, checkBaselineIsWhole, checkPathRules, warnOfActingPaths } from '../run/preflight.js';
import { type DiffResult, type OutputOptions, outputsOf, publish, recordsOf } from '../run/publish.js';
import { hasConclusions, reviseRun } from '../run/revise-run.js';
import { RuleAudit } from '../run/rule-audit.js';
import { parseShard, shareOf } from '../run/shard.js';
import { shellDoubts } from '../run/shell-doubts.js';
import { SideReader } from '../run/side-reader.js';
import { StrayWatch } from '../run/stray-warnings.js';
import { type Workspace, withWorkspace } from '../run/workspace.js';
import { allRules } from '../sanitize/rules.js';
import { Pool } from '../work/pool.js';
import {
  basics,
  type Cached,
  type ComparisonOptions,
  type CrawlingOptions,
  comparisonConfig,
  crawlSettingsOf,
  flagLayer,
  type ProjectOptions,
  shapesCrawl,
  usesStored,
} from './options.js';

export interface DiffOptions extends ProjectOptions, ComparisonOptions, CrawlingOptions, PathOptions, OutputOptions {
  /** The sides whose stored pages are used. Default `before`. */
  cached?: Cached;
  /** The base URL of the report's links to a side; false for no links. */
  beforeReport?: string | false;
  afterReport?: string | false;
  /** `I/N`: compare only the I-th of N shares of the paths. */
  shard?: string;
  /** Fail, and store nothing, if a path has no stored before page. */
  requireBaseline?: boolean;
  /** Give each `compared` event of a changed page its unified diff. */
  unifiedDiffs?: boolean;
  /** Tell of the user's rules that never matched. */
  verbose?: boolean;
}

/**
 * Compares the two sides and writes the reports.
 *
 * @example
 * const { passed, report } = await diff({ before: 'https://www.example.com', after: 'build' });
 */
export async function diff(options: DiffOptions = {}): Promise<DiffResult> {
  const { directory, emit } = basics(options);
  // However this run ends, a merge must not take an earlier one's results for it.
  if (options.shard !== undefined) fs.rmSync(runFile(directory), { force: true });
  const report = { before_url_report: options.beforeReport, after_url_report: options.afterReport };
  const config = await comparisonConfig(options, [
    flagLayer({ export: options.export, report, settings: crawlSettingsOf(options) }),
  ]);
  const stored = usesStored(options.cached ?? 'before', config);
  const shard = options.shard === undefined ? undefined : parseShard(options.shard);
  const outputs = outputsOf(options, config.export);
  // A merge may be asked for a format that the shards were not.
  outputs.diffs ||= !!shard;
  const listed = listedPaths(options, directory, config, emit);
  const isReshaped = shapesCrawl(options);
  if (isReshaped && namesPaths(options))
    throw new SiteDiffError(
      '--depth, --include, --exclude, --sitemap and --follow-queries are for a crawl, and cannot go with --paths or --paths-file.',
    );
  const isPartial =
    namesPaths(options) || (!!config.file && (options.include ?? options.exclude ?? options.depth) !== undefined);
  if (listed && !isReshaped) warnOfActingPaths(config, listed, emit);
  const acceptedFile = findProjectFile(ACCEPTED_FILE, directory, config.file);
  const accepted = acceptedFile ? new AcceptedFile(acceptedFile, emit).accepted : [];

  return withWorkspace({ directory, config, emit, renews: false }, async (workspace) => {
    const { snapshot } = workspace;
    const startedAt = new Date().toISOString();
    const readers = bothSides((side) => new SideReader(workspace, side, stored[side]));
    const storedFrom =
      stored.before && !readers.before.otherSite ? snapshot.takes('before').flatMap(({ from }) => from ?? []) : [];
    const comparison = comparisonOf(config, storedFrom);
    const describeSides = (): Pair<RunSide> => bothSides((side) => describeSide(config, side, readers[side]));
    const { title, details } = config.report;
    const context = {
      directory,
      frame: frameOf({ title, sides: describeSides() }),
      diffsIn: outputs.diffs ? directory : undefined,
      wantsUnifiedDiff: options.unifiedDiffs,
    };
    const pool = new Pool({ ...context, comparison });
    const { concurrency } = config.pace;

    try {
      const { paths: known, gaps }: PathsToCompare =
        listed && !isReshaped
          ? { paths: listed, gaps: [] }
          : await crawlFirst(workspace, readers, pool, { listed, isReshaped });
      const allPaths = await withoutTargets(known, comparison, readers.before, 2 * concurrency);
      const positions = shard && shareOf(allPaths, shard);
      const paths = positions ? positions.map((position) => allPaths[position]) : allPaths;
      checkPathRules(comparison, paths);
      // A shard usually starts in an empty folder, where one site would only be compared with itself.
      if (options.requireBaseline ?? (shard && config.isOneSite)) checkBaseline(workspace, readers.before, paths);
      checkBaselineIsWhole(
        workspace,
        paths.map((path) => readers.before.lackedAt(path)),
      );
      clearReports(directory, outputs);

      const audit = new RuleAudit(comparison.rules, options.verbose ?? false);
      const observers = new Observers(comparison, snapshot.bodies, workspace.browser, context.diffsIn);
      const strays = new StrayWatch(config);
      const acceptance = new Acceptance(accepted);
      const results = new HeldResults(emit, !shard && hasConclusions({ comparison }));
      const found = await comparePaths({
        paths,
        readers,
        comparison,
        acceptance,
        strays,
        observers,
        audit,
        pool,
        concurrency,
        emit: results.listen,
      });
      for (const [index, position] of positions?.entries() ?? []) found.pages[index].position = position;
      const { sitePages, isAll } = extentOf(options, isPartial, known, workspace);
      if (isAll && !shard) checkChosenParts(audit.parts);
      const redirects = redirectDoubts(found.pages, !isPartial && !shard);
      const findings = { ...found, comparison };
      const revised = shard ? undefined : await reviseRun(findings, context, observers);
      readers.before.leaveUnstored(Object.values(findings.comparison.moves ?? {}));
      const kept = bothSides((side) => readers[side].keepFetched(startedAt));
      await workspace.commit();

      const run: Run = {
        ...findings,
        startedAt,
        title,
        details,
        sides: describeSides(),
        accepted,
        warnings: [
          ...gaps,
          ...baselineDoubts(config, readers, paths.length, kept.before > 0),
          ...redirects,
          ...audit.warnings(),
          ...strays.warnings(),
          ...observers.warnings(),
          ...shellDoubts(
            found.pages.map(({ after }) => after),
            comparison,
            snapshot.bodies,
          ),
          ...(shard ? [] : mapWarnings({ ...findings, isPartial })),
        ],
        isPartial,
        sitePages,
        parts: shard && isAll ? audit.parts : undefined,
        shard: shard && { ...shard, paths: contentHash(allPaths.join('\n')) },
      };
      if (revised) results.release(revised, run.pages, acceptance);
      run.warnings.push(...leftOutOf(run.pages, comparison, snapshot.bodies));
      run.missingTargets = await missingTargetsOf(run, readers.after, workspace);
      snapshot.clearUnused(recordsOf(run));
      if (!config.isOneSite && kept.before > 0 && readers.before.unstored.size === paths.length) {
        emit({
          type: 'notice',
          message: `There was no baseline, so ${run.sides.before.base} was fetched, and has just been stored as one.`,
        });
      }
      announceLearned(comparison, workspace);
      for (const rule of audit.neverMatched()) emit({ type: 'notice', message: `Never matched: ${rule}` });
      return await publish(directory, run, outputs, snapshot.bodies, (event) => {
        // The crawl has told of its gaps already.
        if (event.type !== 'warning' || !gaps.includes(event.message)) emit(event);
      });
    } finally {
      await pool.close();
    }
  });
}

function describeSide({ sites, report }: Config, side: SideName, reader: SideReader): RunSide {
  const { kind, base } = sites[side].address;
  const link = report[`${side}_url_report`] ?? base;
  return {
    kind,
    base,
    link: link === false ? false : withoutLogins(link),
    note: report[`${side}_note`],
    ...reader.taking,
  };
}

function announceLearned({ rules }: Comparison, { emit }: Workspace): void {
  const learned = allRules(rules.after).filter(({ origin }) => origin === 'learned');
  if (learned.length === 0) return;
  const file = learned[0].place.replace(/: [^:]*$/, '');
  const titles = listSome(
    learned.map(({ title, place }) => `"${title ?? place}"`),
    5,
  );
  emit({ type: 'notice', message: `Applied ${plural(learned.length, 'rule')} from ${file}: ${titles}.` });
}
