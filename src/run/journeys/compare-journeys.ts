// Compares the steps of journeys. Each step becomes one more page of the run.

import { getStepRecordingHash, toStepComparison } from '../../aspects/journey-steps.js';
import { PageError } from '../../base/errors.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { plural } from '../../base/text-helpers.js';
import { type Change, rememberChange } from '../../compare/change.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { describeBlockedRequests } from '../../replay/apply-and-report-blocked-hosts.js';
import { createFailureEdit, diffStepEffects, type StepPair } from '../../replay/journeys/diff-step-effects.js';
import type { Journey } from '../../replay/journeys/journey-types.js';
import { EnvironmentMasker } from '../../replay/journeys/mask-environment-values.js';
import type { Acceptance } from '../../review/match-accepted-changes.js';
import type { PageOutcome } from '../../review/results-file.js';
import { createComparedEvent } from '../../review/verdict.js';
import type { CountedWarning } from '../../review/warnings-with-page-counts.js';
import { type Content, toPageRecord } from '../../site/page-and-failure-types.js';
import type { CompareOutput } from '../../work/cpu-heavy-tasks.js';
import type { ThreadPool } from '../../work/thread-pool.js';
import type { Workspace } from '../open-and-lock-project.js';
import { Observers } from '../run-browser-comparisons.js';
import type { RunFindings } from '../run-cross-page-aspect-steps.js';
import type { RuleMatchTracker } from '../track-rule-matches.js';
import type { ChosenJourney } from './choose-journeys.js';
import { JourneyWalks, type WalkPlan } from './get-both-walks.js';
import { nameJourneyStep, type ReadStep, toStepPath } from './read-journey-steps.js';

export interface JourneyPlan extends WalkPlan {
  comparison: Comparison;
  pool: ThreadPool;
  audit: RuleMatchTracker;
  /** The project folder, if the report is to have screenshots. */
  diffsIn?: string;
}

type StepResult = Omit<PageOutcome, 'changes'> & Partial<Pick<CompareOutput, 'changes' | 'passages' | 'unifiedDiff'>>;

export class JourneyComparer {
  private readonly walks: JourneyWalks;
  private readonly comparison: Comparison;
  private readonly observers: Observers;
  private readonly results: StepResult[] = [];
  private readonly unreached: string[] = [];
  private readonly recordings: Pair<string>[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: JourneyPlan,
  ) {
    const { config, snapshot, browser } = workspace;
    this.walks = new JourneyWalks(workspace, plan);
    this.comparison = { ...toStepComparison(plan.comparison), ...config.journeys?.browsing };
    this.observers = new Observers(this.comparison, snapshot.bodies, browser, plan.diffsIn);
  }

  async compare({ journey, position }: ChosenJourney): Promise<void> {
    const add = (index: number, result: StepResult): void => {
      this.results.push({
        ...result,
        journey: journey.name,
        position: position === undefined ? undefined : position + index,
      });
    };
    let walks: Pair<ReadStep[]>;
    try {
      walks = await this.walks.get(journey);
    } catch (error) {
      if (!(error instanceof PageError)) throw error;
      const message = `journey "${journey.name}": ${error.message}`;
      return add(0, {
        path: toStepPath(journey, 0),
        outcome: 'error',
        message,
        ...bothSides(() => ({ failure: message })),
      });
    }
    const count = Math.min(walks.before.length, walks.after.length);
    const reached = bothSides((side) => walks[side].slice(0, count));
    for (let index = 0; index < count; index++) add(index, await this.compareStep(journey, index, reached));
    const left = journey.steps.length - count;
    if (left > 0)
      this.unreached.push(`Not compared: ${plural(left, 'step')} after ${nameJourneyStep(journey, count - 1)}.`);
  }

  private async compareStep(journey: Journey, index: number, walks: Pair<ReadStep[]>): Promise<StepResult> {
    const records = bothSides((side) => walks[side][index].record);
    const pages = bothSides((side) => walks[side][index].page);
    const hasFailed = SIDES.some((side) => records[side].problem);
    const path = toStepPath(journey, index, records.before[hasFailed ? 'from' : 'to']);
    const known = { path, ...bothSides((side) => toPageRecord(pages[side])) };
    this.recordings.push(bothSides((side) => getStepRecordingHash(pages[side])));
    if (records.before.problem && records.after.problem) {
      const [before, after] = SIDES.map((side) => this.walks.readers[side].describeFailure(walks[side]));
      const causes = records.before.problem === records.after.problem ? after : `before: ${before}; after: ${after}`;
      const pictures = SIDES.flatMap((side) =>
        records[side].screenshot ? `${records[side].screenshot.hash}.png` : [],
      );
      const message = `${nameJourneyStep(journey, index)} fails on both sides: ${causes}`;
      return { ...known, outcome: 'error', message, ...(pictures.length === 2 && { pictures }) };
    }
    try {
      const { matched, ...found } = await this.findChanges({ journey, index, path, records, pages });
      return { ...known, ...found, outcome: found.changes.length > 0 ? 'changed' : 'unchanged' };
    } catch (error) {
      if (!(error instanceof PageError)) throw error;
      return { ...known, outcome: 'error', message: `${nameJourneyStep(journey, index)}: ${error.message}` };
    }
  }

  private async findChanges(step: StepPair & { pages: Pair<Content> }): Promise<CompareOutput> {
    const { pool, audit, diffsIn } = this.plan;
    const { path, pages, records } = step;
    // The pages differ anyway if only one side did the step.
    if (records.before.problem || records.after.problem) {
      const photograph = async (side: SideName): Promise<string | undefined> =>
        diffsIn && this.walks.readers[side].photograph(path, { page: pages[side], record: records[side] });
      const edit = createFailureEdit(step, { before: await photograph('before'), after: await photograph('after') });
      return pool.run('describe', { path, pages, edits: [edit], showsText: false });
    }
    const observation = await this.observers.observe(path, pages);
    // A drawn page has the real values, as in the address of an image.
    const { edits, shots } = new EnvironmentMasker(step.journey.variables).maskData(observation);
    const effects = diffStepEffects(step, this.comparison);
    const found = await pool.run('compare', { path, pages, shots, edits: [...effects, ...edits] });
    audit.note(path, found.matched, found.isHtml);
    return found;
  }

  tallies(): CountedWarning[] {
    return this.observers.tallies();
  }

  get warnings(): string[] {
    const blocked = describeBlockedRequests(this.recordings, this.workspace.snapshot.bodies);
    return [...this.walks.warnings, ...this.unreached, ...blocked.map((line) => `In journeys: ${line}`)];
  }

  /** Appends the steps to the run's pages. */
  addTo(run: RunFindings, acceptance: Acceptance): void {
    const changes = new Map<string, Change>(run.changes.map((change) => [change.id, change]));
    for (const { changes: found = [], passages, unifiedDiff, ...result } of this.results) {
      for (const change of found) rememberChange(changes, change);
      run.passages = Object.assign(run.passages ?? {}, passages);
      const page = { ...result, changes: found.map(({ id }) => id) };
      run.pages.push(page);
      this.workspace.emit(createComparedEvent(page, acceptance, unifiedDiff));
    }
    run.changes = [...changes.values()];
  }

  storeWalked(at: string): void {
    this.walks.store(at);
  }
}
