import type { Observation, ObserveContext, Observer } from '../aspects/aspect.js';
import { bothSides, type Pair } from '../base/sides.js';
import type { CountedWarning } from '../review/warnings-with-page-counts.js';
import type { Content } from '../site/page-and-failure-types.js';
import { getBrowserSettings } from './browser-settings.js';
import { FaultComparer } from './compare-script-and-load-errors.js';
import { getStoredFaults, type PageFaults, subtractErrors } from './read-script-and-load-errors.js';
import type { Recording } from './recording-format.js';

/** Compares what went wrong while the two sides of a page were rendered. */
export class RenderObserver implements Observer {
  private readonly faults: FaultComparer;

  constructor(
    private readonly context: ObserveContext,
    private readonly getRecordingHash: (page: Content) => string | undefined,
  ) {
    this.faults = new FaultComparer(context);
  }

  async observe(path: string, pages: Pair<Content>): Promise<Observation> {
    const recordings = this.faults.loadRecordings(
      path,
      bothSides((side) => this.getRecordingHash(pages[side])),
    );
    const { before, after } = recordings;
    const { refusals = [] } = after;
    const faults = { errors: after.errors, refusals };
    const earlier = getStoredFaults(before) ?? (await this.readOldFaults(path, before, faults));
    return { edits: this.faults.compare(path, recordings, { before: earlier, after: faults }) };
  }

  tallies(): CountedWarning[] {
    return this.faults.tallies();
  }

  /** Earlier releases stored no refusals, and each error only once. Where that matters, the page is opened again. */
  private async readOldFaults(path: string, recording: Recording, now: PageFaults): Promise<PageFaults> {
    const { errors } = recording;
    if (now.refusals.length === 0 && now.errors.length === 0) return { errors, refusals: [] };
    const { viewports } = getBrowserSettings(this.context.comparison);
    const replayed = await this.faults.replay(path, { ...recording, viewports });
    return { ...replayed, errors: [...errors, ...subtractErrors(replayed.errors, errors)] };
  }
}
