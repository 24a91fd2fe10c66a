import { contentHash } from '../../base/hash.js';
import { listSome, plural } from '../../base/text-helpers.js';
import { pathKey } from '../../base/url-paths.js';
import type { Config } from '../../config/load-config.js';
import type { Journey } from '../../replay/journeys/journey-types.js';
import type { Shard } from '../../review/results-file.js';
import { isInShard } from '../split-into-shards.js';

export interface ChosenJourney {
  journey: Journey;
  /** In a shard, the position of its first step among the pages of all shards. */
  position?: number;
}

export interface JourneyChoice {
  chosen: ChosenJourney[];
  warnings: string[];
  /** A hash of the journeys of all shards. */
  digest?: string;
}

/** With `paths`, only the journeys that start on one of them. A journey is in the shard of its first page. */
export function chooseJourneys({ journeys }: Config, paths?: string[], shard?: Shard, pageCount = 0): JourneyChoice {
  if (!journeys) return { chosen: [], warnings: [] };
  const listed = paths && new Set(paths.map(pathKey));
  const findStart = ({ path }: Journey): string => pathKey(path.replace(/#.*/s, ''));
  const wanted = journeys.list.filter((journey) => listed?.has(findStart(journey)) ?? true);
  const others = journeys.list.filter((journey) => !wanted.includes(journey)).map(({ name }) => `"${name}"`);
  const chosen = wanted.flatMap((journey, index): ChosenJourney[] => {
    if (!shard) return [{ journey }];
    const position = wanted.slice(0, index).reduce((sum, { steps }) => sum + steps.length, pageCount);
    return isInShard(findStart(journey), shard) ? [{ journey, position }] : [];
  });
  const leftOut = `Left out: ${plural(others.length, 'journey that starts', 'journeys that start')} on another path (${listSome(others)}).`;
  return {
    chosen,
    warnings: others.length > 0 ? [leftOut] : [],
    digest: contentHash(JSON.stringify(wanted.map(({ name, path, steps }) => [name, path, steps]))),
  };
}
