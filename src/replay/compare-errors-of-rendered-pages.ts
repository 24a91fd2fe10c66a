import type { Observation, ObserveContext, Observer } from '../aspects/aspect.js';
import { bothSides, type Pair } from '../base/sides.js';
import type { CountedWarning } from '../review/warnings-with-page-counts.js';
import type { Content } from '../site/page-and-failure-types.js';
import { getBrowserSettings } from './browser-settings.js';
import { FaultComparer } from './compare-script-and-load-errors.js';
import type { Refusal } from './read-script-and-load-errors.js';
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
    const earlier = before.refusals ?? (refusals.length > 0 ? await this.findOldRefusals(path, before) : []);
    return {
      edits: this.faults.compare(path, recordings, {
        before: { errors: before.errors, refusals: earlier },
        after: { errors: after.errors, refusals },
      }),
    };
  }

  tallies(): CountedWarning[] {
    return this.faults.tallies();
  }

  /** Earlier releases stored no refusals, but all that is needed to see them again. */
  private async findOldRefusals(path: string, recording: Recording): Promise<Refusal[]> {
    const { viewports } = getBrowserSettings(this.context.comparison);
    return (await this.faults.replay(path, { ...recording, viewports })).refusals;
  }
}
