import type { Store } from '../aspects/aspect.js';
import type { Listener } from '../base/events.js';
import { bothSides, type Pair, SIDES } from '../base/sides.js';
import type { Config } from '../config/config.js';
import { openSites } from '../site/open-sites.js';
import type { Site } from '../site/site.js';
import { whileLocked } from '../snapshot/lock.js';
import { Snapshot } from '../snapshot/snapshot.js';
import { Gatherers } from './gatherers.js';

/** What a command that reads sites and stores pages works with. */
export interface Workspace {
  directory: string;
  config: Config;
  sites: Pair<Site>;
  snapshot: Snapshot;
  gatherers: Pair<Gatherers>;
  emit: Listener;
  /** Makes what was offered to the snapshot count. */
  commit(): Promise<void>;
}

export async function withSites<T>(config: Config, work: (sites: Pair<Site>) => Promise<T>): Promise<T> {
  const sites = await openSites(config.sites, config.pace);
  try {
    return await work(sites);
  } finally {
    await Promise.all(SIDES.map((side) => sites[side].close()));
  }
}

export async function withGatherers<T>(
  config: Config,
  sites: Pair<Site>,
  store: Store,
  work: (gatherers: Pair<Gatherers>) => Promise<T>,
): Promise<T> {
  const gatherers = bothSides((side) => new Gatherers(side, config, sites[side], store));
  try {
    return await work(gatherers);
  } finally {
    await Promise.all(SIDES.map((side) => gatherers[side].close()));
  }
}

/** Does the work while no other run uses the folder. Only a command that `renews` the snapshot gets past damage. */
export function withWorkspace<T>(
  { directory, config, emit, renews }: Pick<Workspace, 'directory' | 'config' | 'emit'> & { renews: boolean },
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  return withSites(config, async (sites) => {
    return whileLocked(directory, emit, async (lock) => {
      const snapshot = await Snapshot.open(directory, renews ? emit : undefined);
      const commit = (): Promise<void> => {
        lock.check();
        const dropped = [...snapshot.droppedAspects].join(',');
        const message = `The baseline had ${dropped}, and the pages that this run stored have none. Add "--compare ${dropped}", or "compare" to the config, to store them.`;
        if (dropped) emit({ type: 'warning', message });
        return snapshot.commit();
      };
      return withGatherers(config, sites, snapshot.bodies, (gatherers) =>
        work({ directory, config, sites, snapshot, gatherers, emit, commit }),
      );
    });
  });
}
