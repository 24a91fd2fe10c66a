// Gives one side's steps of a journey, from the snapshot or by walking it.

import { getStepRecordingHash, nameStepRecords, toStepGathering } from '../../aspects/journey-steps.js';
import { PageError } from '../../base/errors.js';
import { writeFile } from '../../base/files.js';
import { contentHash } from '../../base/hash.js';
import type { SideName } from '../../base/sides.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { createPathMapper } from '../../compare/map-old-paths-to-new.js';
import { hasAllHosts } from '../../replay/apply-and-report-blocked-hosts.js';
import { getBrowserSettings } from '../../replay/browser-settings.js';
import { nameStep } from '../../replay/journeys/diff-step-effects.js';
import { type Journey, STEP_RECORD, type StepRecord } from '../../replay/journeys/journey-types.js';
import { EnvironmentMasker } from '../../replay/journeys/mask-environment-values.js';
import { photographWindow } from '../../replay/journeys/photograph-step.js';
import { JourneyWalker } from '../../replay/journeys/walk-journey.js';
import { replayPage } from '../../replay/open-page-to-record-or-replay.js';
import { RECORDING } from '../../replay/recording-format.js';
import { rememberVisitor, withVisitor } from '../../replay/visitor-of-page.js';
import { reportImageFile } from '../../report/copy-and-embed-images.js';
import { type Content, type ContentRecord, isFailure } from '../../site/page-and-failure-types.js';
import { loadContent, loadRecord, putRecord } from '../../snapshot/save-and-load-aspect-records.js';
import { EMPTY_ALLOWLIST } from '../../subresources/host-allowlist-and-excludes.js';
import { Gatherers } from '../gather-aspect-data.js';
import type { Workspace } from '../open-and-lock-project.js';
import { isUsableForSide } from '../read-stored-or-live-pages.js';

export interface ReadStep {
  page: Content;
  record: StepRecord;
}

/** Why the snapshot cannot give a journey. */
export type BaselineGap = 'missing' | 'edited' | 'incomplete';

export class JourneyReader {
  private readonly comparison: Comparison;
  private readonly gatherers: Gatherers;

  constructor(
    private readonly workspace: Workspace,
    private readonly side: SideName,
  ) {
    const { config, sources, snapshot } = workspace;
    this.comparison = { ...config.comparison, ...config.journeys?.browsing };
    rememberVisitor({ browser: workspace.browser, side, site: sources.recordingSources[side].site });
    const gathering = { ...config, comparison: toStepGathering(config.comparison) };
    this.gatherers = new Gatherers(side, gathering, sources, snapshot.bodies);
  }

  /** Throws a `PageError` if a stored body is damaged. */
  readStored(journey: Journey): ReadStep[] | BaselineGap {
    const { side, workspace } = this;
    const { bodies } = workspace.snapshot;
    const entries = workspace.snapshot.listSteps(side, journey.name);
    if (entries.length === 0 || !isUsableForSide(entries[0].fetchInfo, side, workspace)) return 'missing';
    const steps = entries.map((entry) => {
      const page = loadContent(bodies, entry.page as ContentRecord);
      return { page, record: loadRecord(bodies, STEP_RECORD, page.gathered?.journey) };
    });
    if (steps[0].record.fingerprint !== this.fingerprint(journey)) return 'edited';
    const isComplete = ({ page }: ReadStep): boolean =>
      this.gatherers.findMissingData(page).every((name) => name in nameStepRecords('', '')) &&
      hasAllHosts(loadRecord(bodies, RECORDING, getStepRecordingHash(page)), this.comparison.assets ?? EMPTY_ALLOWLIST);
    return steps.every(isComplete) ? steps : 'incomplete';
  }

  /** The steps up to the first that fails. Throws a `PageError` if the journey cannot start. */
  async walk(journey: Journey): Promise<ReadStep[]> {
    const { side, comparison } = this;
    const { sources, snapshot, browser, config } = this.workspace;
    const path = side === 'after' ? createPathMapper(comparison)(journey.path) : journey.path;
    const source = { ...sources.recordingSources[side], allowlist: comparison.assets ?? EMPTY_ALLOWLIST };
    const [viewport] = getBrowserSettings(comparison).viewports;
    const walk = await new JourneyWalker(journey, source, { browser, comparison, viewport, path }).walk();
    for (const content of walk.contents) snapshot.bodies.put(content);

    const steps: ReadStep[] = [];
    for (const { page, recording, ...effects } of walk.steps) {
      const record = { fingerprint: this.fingerprint(journey), ...effects };
      const redirect = config.sites[side].address.kind === 'url' ? recording.url : undefined;
      const withFiles = await this.gatherers.gatherMissing(record.to.replace(/#.*/s, ''), { ...page, redirect });
      if (isFailure(withFiles)) throw new PageError(withFiles.failure);
      const own = nameStepRecords(
        putRecord(snapshot.bodies, STEP_RECORD, record),
        putRecord(snapshot.bodies, RECORDING, recording),
      );
      steps.push({ page: { ...page, gathered: { ...withFiles.gathered, ...own } }, record });
    }
    return steps;
  }

  /** Says why the last of the steps failed, and writes its screenshot. Undefined if it did not fail. */
  describeFailure(steps: ReadStep[]): string | undefined {
    const { directory, snapshot } = this.workspace;
    const { problem, screenshot } = steps[steps.length - 1].record;
    if (!problem) return undefined;
    const post = steps.flatMap(({ record }) => record.held).find(({ method }) => method === 'POST');
    const hint = post ? `; POST ${post.target} was held back, as browser.allow_post does not name it` : '';
    if (!screenshot) return problem + hint;
    const file = reportImageFile(directory, `${screenshot.hash}.png`);
    writeFile(file, loadContent(snapshot.bodies, { ...screenshot, type: '' }).body);
    return `${problem}${hint} (screenshot: ${file})`;
  }

  /** Gives the report a screenshot of the page that a step reached, and returns its hash.
   * Undefined if the step cannot be repeated. */
  async photograph(path: string, { page, record }: ReadStep): Promise<string | undefined> {
    if (record.problem) return record.screenshot?.hash;
    const { comparison, side } = this;
    const { browser, snapshot, directory } = this.workspace;
    const recording = withVisitor(loadRecord(snapshot.bodies, RECORDING, getStepRecordingHash(page)), browser, side);
    const opening = { browser, comparison, viewport: recording.viewports[0], path };
    const environment = new EnvironmentMasker(recording.route?.variables ?? []);
    const listener = { onRequest() {}, onUnrecorded() {} };
    try {
      const png = await replayPage(opening, recording, snapshot.bodies, listener, (tab) =>
        photographWindow(tab, environment),
      );
      writeFile(reportImageFile(directory, `${png.hash}.png`), png.body);
      return png.hash;
    } catch (error) {
      if (error instanceof PageError) return undefined;
      throw error;
    }
  }

  private fingerprint({ path, steps }: Journey): string {
    const { viewports, waitFor, hide } = getBrowserSettings(this.comparison);
    return contentHash(JSON.stringify([path, steps, viewports, waitFor, hide]));
  }
}

export const nameJourneyStep = (journey: Journey, index: number): string =>
  `journey "${journey.name}", ${nameStep(journey, index)}`;

/** As in `/cart#checkout:2`. The page comes first, so that rules with a `path` apply to it. */
export function toStepPath({ name, path }: Journey, index: number, page = path): string {
  return `${page.replace(/#.*/s, '')}#${name}:${index + 1}`;
}
