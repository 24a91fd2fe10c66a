import { describeLeftOut } from '../aspects/compare-html-and-aspects.js';
import { ASPECTS, inactiveAspectNames } from '../aspects/table.js';
import { contentHash } from '../base/hash.js';
import { bothSides, type Pair } from '../base/sides.js';
import { listSome, plural, withoutCredentials } from '../base/text-helpers.js';
import type { Comparison } from '../compare/compare-pages.js';
import { listPathMapWarnings } from '../compare/map-old-paths-to-new.js';
import { buildComparison } from '../config/load-config.js';
import { buildPageContext } from '../report/overview-page.js';
import { clearReports, type ReportOutputs } from '../report/write-reports.js';
import { Acceptance, type AcceptedChange } from '../review/match-accepted-changes.js';
import type { Run, RunSide, Shard } from '../review/results-file.js';
import { formatCountedWarnings } from '../review/warnings-with-page-counts.js';
import { allRules } from '../sanitize/rule-types.js';
import type { TaskContext } from '../work/cpu-heavy-tasks.js';
import { ThreadPool } from '../work/thread-pool.js';
import { findAppShellWarnings } from './app-shell-warning.js';
import { dropMapTargets } from './apply-path-map.js';
import { findBaselineWarning, findRedirectWarnings } from './baseline-and-redirect-warnings.js';
import { PageResultBuffer } from './buffer-compared-events.js';
import { checkSelectorsMatched } from './check-selectors-matched.js';
import { comparePaths } from './compare-all-pages.js';
import { crawlBeforeDiff } from './crawl-before-diff.js';
import { findMissingLinkTargets } from './find-new-broken-links.js';
import { chooseJourneys, type JourneyChoice } from './journeys/choose-journeys.js';
import type { JourneyComparer } from './journeys/compare-journeys.js';
import type { Workspace } from './open-and-lock-project.js';
import { checkBaseline, checkBaselineIsComplete, checkPathRules } from './preflight-checks.js';
import { measureCoverage, type PathOptions } from './read-and-write-path-lists.js';
import { SideReader } from './read-stored-or-live-pages.js';
import { Observers } from './run-browser-comparisons.js';
import { needsAllPages, type RunFindings, reviseRun } from './run-cross-page-aspect-steps.js';
import { selectShardPositions } from './split-into-shards.js';
import { RuleMatchTracker } from './track-rule-matches.js';
import { type DiffResult, listPageRecords, reportResults } from './write-reports-and-notices.js';

/** A diff's options, after validation. */
export interface DiffPlan {
  options: PathOptions & { requireBaseline?: boolean; unifiedDiffs?: boolean; verbose?: boolean };
  usesStored: Pair<boolean>;
  shard?: Shard;
  outputs: ReportOutputs;
  /** The paths of the options or the project, if there are any. */
  listed?: string[];
  /** Options such as `--depth` ask for a different crawl from the project's. */
  isReshaped: boolean;
  isPartial: boolean;
  accepted: AcceptedChange[];
}

export interface ChosenPaths extends Pick<Run, 'shard' | 'sitePages'> {
  paths: string[];
  /** In a shard, each path's position among the paths of all shards. */
  positions?: number[];
  /** The run, with all its shards, covers every path of the project. */
  isAll: boolean;
  /** Warnings about what the crawl left out. */
  gaps: string[];
  journeys: JourneyChoice;
}

type ComparedRun = RunFindings & Pick<Run, 'warnings' | 'counted'>;

/** The steps of one diff, in their order. */
export class DiffRun {
  private readonly startedAt = new Date().toISOString();
  private readonly readers: Pair<SideReader>;
  private readonly comparison: Comparison;
  private readonly context: Omit<TaskContext, 'comparison'>;
  private readonly pool: ThreadPool;
  private readonly audit: RuleMatchTracker;
  private journeys: JourneyComparer | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: DiffPlan,
  ) {
    const { config, directory, snapshot } = workspace;
    this.readers = bothSides((side) => new SideReader(workspace, side, plan.usesStored[side]));
    const fetches = plan.usesStored.before && !this.readers.before.otherSite ? snapshot.listFetches('before') : [];
    this.comparison = buildComparison(
      config,
      fetches.flatMap(({ from }) => from ?? []),
    );
    this.context = {
      directory,
      frame: buildPageContext({ title: config.report.title, sides: this.describeSides() }),
      diffsIn: plan.outputs.diffs ? directory : undefined,
      wantsUnifiedDiff: plan.options.unifiedDiffs,
    };
    this.pool = new ThreadPool({ ...this.context, comparison: this.comparison });
    this.audit = new RuleMatchTracker(this.comparison.rules, plan.options.verbose ?? false);
  }

  async choosePaths(): Promise<ChosenPaths> {
    const { workspace, readers } = this;
    const { listed, isReshaped, isPartial, shard, options } = this.plan;
    const { paths: knownPaths, gaps } =
      listed && !isReshaped
        ? { paths: listed, gaps: [] }
        : await crawlBeforeDiff(workspace, readers, this.pool, { listed, isReshaped });
    const allPaths = await dropMapTargets(
      knownPaths,
      this.comparison,
      readers.before,
      2 * workspace.config.pace.concurrency,
    );
    const positions = shard && selectShardPositions(allPaths, shard);
    const coverage = measureCoverage(options, isPartial, knownPaths, workspace);
    const isWhole = !isPartial || (coverage.isAll && !options.paths);
    const journeys = chooseJourneys(workspace.config, isWhole ? undefined : allPaths, shard, allPaths.length);
    return {
      paths: positions ? positions.map((position) => allPaths[position]) : allPaths,
      positions,
      gaps,
      shard: shard && { ...shard, paths: contentHash(allPaths.join('\n')), journeys: journeys.digest },
      journeys,
      ...coverage,
    };
  }

  /** Throws if the run could give no trustworthy result. Only after these checks are the old reports removed. */
  prepare({ paths }: ChosenPaths): void {
    const { workspace, plan, readers } = this;
    checkPathRules(this.comparison, paths);
    // A shard usually starts in an empty folder, where one site would only be compared with itself.
    if (plan.options.requireBaseline ?? (plan.shard && workspace.config.isOneSite))
      checkBaseline(workspace, readers.before, paths);
    checkBaselineIsComplete(
      workspace,
      paths.map((path) => readers.before.findMissingData(path)),
    );
    clearReports(workspace.directory, plan.outputs);
  }

  async compare({ paths, positions, isAll, journeys }: ChosenPaths): Promise<ComparedRun> {
    const { readers, comparison, audit, pool, context } = this;
    const { config, snapshot, browser, emit } = this.workspace;
    const { shard, isPartial, accepted } = this.plan;
    const observers = new Observers(comparison, snapshot.bodies, browser, context.diffsIn);
    const watchers = inactiveAspectNames(comparison).flatMap((name) => ASPECTS[name].watcherWhenOff?.(config) ?? []);
    const acceptance = new Acceptance(accepted);
    const results = new PageResultBuffer(emit, !shard && needsAllPages({ comparison }));
    const collaborators = { readers, comparison, acceptance, watchers, observers, audit, pool };
    const found = await comparePaths({
      ...collaborators,
      paths,
      concurrency: config.pace.concurrency,
      emit: results.listen,
    });
    for (const [index, position] of positions?.entries() ?? []) found.pages[index].position = position;
    await this.compareJourneys(journeys);
    if (isAll && !shard) checkSelectorsMatched(audit.parts);
    const redirects = findRedirectWarnings(found.pages, !isPartial && !shard);

    const findings = { ...found, comparison };
    if (!shard) results.release(await reviseRun(findings, context, observers), findings.pages, acceptance);
    const tallies = [audit, ...watchers, observers, this.journeys].flatMap((counter) => counter?.tallies() ?? []);
    const leftOut = describeLeftOut(findings.pages, comparison, snapshot.bodies);
    const warnings = [
      ...redirects,
      ...formatCountedWarnings(tallies),
      ...findAppShellWarnings(
        findings.pages.map(({ after }) => after),
        comparison,
        snapshot.bodies,
      ),
      ...(shard ? [] : listPathMapWarnings({ ...findings, isPartial })),
      ...leftOut,
      ...journeys.warnings,
      ...(this.journeys?.warnings ?? []),
    ];
    this.journeys?.addTo(findings, acceptance);
    return { ...findings, warnings, counted: shard && { tallies, redirects, leftOut } };
  }

  /** Journeys come after the pages, as a cookie that one of them gets may change what the site serves. */
  private async compareJourneys({ chosen }: JourneyChoice): Promise<void> {
    if (chosen.length === 0) return;
    const { workspace, comparison, pool, audit, plan, context } = this;
    const { JourneyComparer } = await import('./journeys/compare-journeys.js');
    const { usesStored, options, shard } = plan;
    const needsBaseline = options.requireBaseline ?? (!!shard && workspace.config.isOneSite);
    const { diffsIn } = context;
    this.journeys = new JourneyComparer(workspace, { comparison, pool, audit, diffsIn, usesStored, needsBaseline });
    for (const [done, journey] of chosen.entries()) {
      workspace.emit({ type: 'progress', task: 'Walking journeys', done, total: chosen.length });
      await this.journeys.compare(journey);
    }
    workspace.emit({ type: 'progress', task: 'Walking journeys', done: chosen.length, total: chosen.length });
  }

  /** Stores the fetched pages that a diff may keep, and returns the run's record. */
  async store({ paths, gaps, shard, sitePages, isAll }: ChosenPaths, compared: ComparedRun): Promise<Run> {
    const { workspace, readers, startedAt } = this;
    const { config, snapshot, emit } = workspace;
    readers.before.leaveUnstored(Object.values(compared.comparison.moves ?? {}));
    const storedCounts = bothSides((side) => readers[side].storeFetched(startedAt));
    this.journeys?.storeWalked(startedAt);
    await workspace.commit();

    const { warning, tally } = findBaselineWarning(config, readers, paths.length, storedCounts.before > 0);
    const tallies = tally ? [tally] : [];
    const baselineMessages = warning ? [warning] : formatCountedWarnings(tallies);
    compared.counted?.tallies.push(...tallies);
    const run: Run = {
      ...compared,
      startedAt,
      title: config.report.title,
      details: config.report.details,
      sides: this.describeSides(),
      accepted: this.plan.accepted,
      warnings: [...gaps, ...baselineMessages, ...compared.warnings],
      isPartial: this.plan.isPartial,
      sitePages,
      parts: shard && isAll ? this.audit.parts : undefined,
      shard,
    };
    run.missingTargets = await findMissingLinkTargets(run, readers.after, workspace);
    snapshot.clearUnused(listPageRecords(run));
    const message = `There was no baseline, so ${run.sides.before.base} was fetched, and has just been stored as one.`;
    if (!config.isOneSite && storedCounts.before > 0 && readers.before.unstored.size === paths.length)
      emit({ type: 'notice', message });
    return run;
  }

  report({ gaps }: ChosenPaths, run: Run): Promise<DiffResult> {
    const { directory, snapshot, emit } = this.workspace;
    const notices = [
      ...learnedNotices(this.comparison),
      ...this.audit.listNeverMatched().map((rule) => `Never matched: ${rule}`),
    ];
    for (const message of notices) emit({ type: 'notice', message });
    return reportResults(directory, run, this.plan.outputs, snapshot.bodies, (event) => {
      // The crawl has emitted its own warnings already.
      if (event.type !== 'warning' || !gaps.includes(event.message)) emit(event);
    });
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private describeSides(): Pair<RunSide> {
    const { sites, report } = this.workspace.config;
    return bothSides((side) => {
      const { kind, base } = sites[side].address;
      const link = report[`${side}_url_report`] ?? base;
      return {
        kind,
        base,
        link: link === false ? false : withoutCredentials(link),
        note: report[`${side}_note`],
        ...this.readers[side].pageOrigins,
      };
    });
  }
}

function learnedNotices({ rules }: Comparison): string[] {
  const learned = allRules(rules.after).filter(({ origin }) => origin === 'learned');
  if (learned.length === 0) return [];
  const file = learned[0].place.replace(/: [^:]*$/, '');
  const titles = listSome(
    learned.map(({ title, place }) => `"${title ?? place}"`),
    5,
  );
  return [`Applied ${plural(learned.length, 'rule')} from ${file}: ${titles}.`];
}
