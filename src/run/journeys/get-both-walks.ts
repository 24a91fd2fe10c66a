// Decides for each side of a diff whether a journey comes from the snapshot or is walked, and which walks are stored.

import { PageError } from '../../base/errors.js';
import { bothSides, type Pair, type SideName } from '../../base/sides.js';
import type { Journey } from '../../replay/journeys/journey-types.js';
import { buildCommandLine } from '../../report/summary-phrases.js';
import { toPageRecord } from '../../site/page-and-failure-types.js';
import type { Workspace } from '../open-and-lock-project.js';
import { isUsableForSide } from '../read-stored-or-live-pages.js';
import { type BaselineGap, JourneyReader, type ReadStep } from './read-journey-steps.js';

const GAPS: Record<BaselineGap, string> = {
  missing: 'the baseline lacks it',
  edited: 'it or the "browser" settings were edited since the baseline was taken',
  incomplete: 'the baseline lacks files or answers that the settings now ask for',
};

export interface WalkPlan {
  usesStored: Pair<boolean>;
  /** The before side must come from the snapshot. */
  needsBaseline: boolean;
}

export class JourneyWalks {
  readonly readers: Pair<JourneyReader>;
  readonly warnings: string[] = [];
  private readonly toStore: { side: SideName; journey: Journey; steps: ReadStep[] }[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: WalkPlan,
  ) {
    this.readers = bothSides((side) => new JourneyReader(workspace, side));
  }

  /** Throws a `PageError` if a side cannot give the journey. */
  async get(journey: Journey): Promise<Pair<ReadStep[]>> {
    const { config, snapshot, directory, emit } = this.workspace;
    const { usesStored, needsBaseline } = this.plan;
    const stored = bothSides((side) => (usesStored[side] ? this.readers[side].readStored(journey) : undefined));
    const gap = typeof stored.before === 'string' ? stored.before : undefined;
    // A site that has no baseline at all gets one from its first diff, as its pages do.
    const isFirstRun = snapshot.listFetches('before').length === 0;
    if ((gap && config.isOneSite && !isFirstRun) || (needsBaseline && !Array.isArray(stored.before))) {
      const remedy = buildCommandLine('store', directory);
      throw new PageError(`not compared, as ${GAPS[gap ?? 'missing']}. "${remedy}" takes a new baseline.`);
    }
    if (gap && config.isOneSite)
      this.warnings.push(
        `There was no baseline for the journey "${journey.name}", so it was only compared with itself.`,
      );
    else if (gap && !isFirstRun) {
      const message = `The journey "${journey.name}" was walked on ${config.sites.before.address.base} now, as ${GAPS[gap]}.`;
      emit({ type: 'notice', message });
    }
    const read = async (side: SideName): Promise<ReadStep[]> =>
      Array.isArray(stored[side]) ? stored[side] : this.walk(side, journey);
    // On one site, two walks at a time would share a login and its cookies.
    if (config.isOneSite) return { before: await read('before'), after: await read('after') };
    const walks = bothSides(read);
    await Promise.allSettled(Object.values(walks));
    return { before: await walks.before, after: await walks.after };
  }

  /** Offers the snapshot the walks that a diff may keep. */
  store(at: string): void {
    const { config, snapshot } = this.workspace;
    for (const { side, journey, steps } of this.toStore) {
      const { base } = config.sites[side].address;
      const records = steps.map(({ page }) => toPageRecord(page));
      snapshot.offerSteps(side, journey.name, records, { at, from: base, for: base });
    }
  }

  private async walk(side: SideName, journey: Journey): Promise<ReadStep[]> {
    const steps = await this.readers[side].walk(journey).catch((error) => {
      throw error instanceof PageError ? new PageError(`${side}: ${error.message}`) : error;
    });
    if (!steps.some(({ record }) => record.problem) && !this.wouldReplaceBaseline(side, journey))
      this.toStore.push({ side, journey, steps });
    return steps;
  }

  /** A diff replaces neither a site's past nor what was stored from another site. */
  private wouldReplaceBaseline(side: SideName, journey: Journey): boolean {
    const { config, snapshot } = this.workspace;
    if (side === 'after') return false;
    const [stored] = snapshot.listSteps(side, journey.name);
    if (!stored) return config.tracksOneSite && snapshot.listFetches(side).length > 0;
    return config.tracksOneSite || !isUsableForSide(stored.fetchInfo, side, this.workspace);
  }
}
