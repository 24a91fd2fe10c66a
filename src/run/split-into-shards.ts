import { SiteDiffError } from '../base/errors.js';
import { pathHash } from '../base/hash.js';
import { pathKey } from '../base/url-paths.js';
import type { Shard } from '../review/results-file.js';

export function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new SiteDiffError(`--shard: "${text}" must be I/N with I from 1 to N, such as 2/4`);
}

/**
 * The positions of a shard's paths. The shard depends on the path alone, so a path stays in the shard that has its
 * stored page when the list changes.
 */
export function selectShardPositions(paths: string[], shard: Shard): number[] {
  return paths.flatMap((path, position) => (isInShard(path, shard) ? [position] : []));
}

export const isInShard = (path: string, { index, count }: Shard): boolean =>
  Number.parseInt(pathHash(pathKey(path)).slice(0, 8), 16) % count === index - 1;
