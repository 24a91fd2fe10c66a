import { PageError } from '../../base/errors.js';
import { type Pair, SIDES, type SideName } from '../../base/sides.js';
import { toPageRecord } from '../../site/page-and-failure-types.js';
import type { FetchInfo } from '../../snapshot/path-to-page-index.js';
import type { Workspace } from '../open-and-lock-project.js';
import { chooseJourneys } from './choose-journeys.js';

export interface StoredJourneys {
  steps: number;
  /** What was stored for these journeys earlier stays. */
  failures: { path: string; message: string }[];
}

/** Walks the journeys on the side `from`, and offers them to the snapshot for each side that has a take. */
export async function storeJourneys(
  workspace: Workspace,
  from: SideName,
  takes: Partial<Pair<FetchInfo>>,
  paths?: string[],
): Promise<StoredJourneys> {
  const { config, snapshot, emit } = workspace;
  const { chosen, warnings } = chooseJourneys(config, paths);
  const stored: StoredJourneys = { steps: 0, failures: [] };
  for (const message of warnings) emit({ type: 'warning', message });
  const names = chosen.map(({ journey }) => journey.name);
  for (const side of SIDES) if (takes[side] && !paths) snapshot.keepJourneys(side, names);
  if (chosen.length === 0) return stored;
  const { JourneyReader, nameJourneyStep, toStepPath } = await import('./read-journey-steps.js');
  const reader = new JourneyReader(workspace, from);
  for (const [done, { journey }] of chosen.entries()) {
    try {
      const steps = await reader.walk(journey);
      const failure = reader.describeFailure(steps);
      const last = steps.length - 1;
      if (failure) {
        const message = `${nameJourneyStep(journey, last)} fails: ${failure}`;
        stored.failures.push({ path: toStepPath(journey, last), message });
      } else {
        const records = steps.map(({ page }) => toPageRecord(page));
        for (const side of SIDES) if (takes[side]) snapshot.offerSteps(side, journey.name, records, takes[side]);
        stored.steps += steps.length;
      }
    } catch (error) {
      if (!(error instanceof PageError)) throw error;
      stored.failures.push({ path: toStepPath(journey, 0), message: `journey "${journey.name}": ${error.message}` });
    }
    emit({ type: 'progress', task: 'Walking journeys', done: done + 1, total: chosen.length });
  }
  return stored;
}
