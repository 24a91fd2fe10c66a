import { formatFlags } from '../aspects/table.js';
import type { Listener } from '../base/events.js';
import { bothSides, type Pair } from '../base/sides.js';
import type { BrowserPool } from '../browser/window-pool.js';
import type { Config } from '../config/load-config.js';
import type { Site } from '../site/site-interface.js';
import { whileLocked } from '../snapshot/project-lock.js';
import { Snapshot } from '../snapshot/snapshot.js';
import { Gatherers } from './gather-aspect-data.js';
import { openSources, type Sources } from './open-sites-and-browser.js';

/** The open sites, snapshot and settings of a command that fetches and stores pages. */
export interface Workspace {
  directory: string;
  config: Config;
  sites: Pair<Site>;
  snapshot: Snapshot;
  gatherers: Pair<Gatherers>;
  browser: BrowserPool;
  sources: Sources;
  emit: Listener;
  /** Saves the pages that were offered to the snapshot. */
  commit(): Promise<void>;
}

export async function withSites<T>(
  config: Config,
  emit: Listener,
  work: (sites: Pair<Site>, sources: Sources) => Promise<T>,
): Promise<T> {
  const sources = await openSources(config, emit);
  try {
    return await work(sources.sites, sources);
  } finally {
    await sources.close();
  }
}

/** Runs `work` with the project folder locked. A damaged snapshot is an error, unless the command `renews` it. */
export function withWorkspace<T>(
  { directory, config, emit, renews }: Pick<Workspace, 'directory' | 'config' | 'emit'> & { renews: boolean },
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  return withSites(config, emit, async (sites, sources) => {
    return whileLocked(directory, emit, async (lock) => {
      const snapshot = await Snapshot.open(directory, renews ? emit : undefined);
      const commit = (): Promise<void> => {
        lock.check();
        const dropped = [...snapshot.droppedAspects].join(',');
        const message = `The baseline had ${dropped}, and the pages that this run stored have none. Add "${formatFlags([...snapshot.droppedAspects])}", or the same in the config, to store them.`;
        if (dropped) emit({ type: 'warning', message });
        return snapshot.commit();
      };
      const gatherers = bothSides((side) => new Gatherers(side, config, sources, snapshot.bodies));
      return work({ directory, config, sites, snapshot, gatherers, browser: sources.browser, sources, emit, commit });
    });
  });
}
