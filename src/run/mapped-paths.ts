import { inLanes } from '../base/in-lanes.js';
import { pathKey } from '../base/paths.js';
import type { Comparison } from '../compare/compare-pages.js';
import { destinationOf } from '../compare/path-map.js';
import type { SideReader } from './side-reader.js';

/** A path is no old one, even if the map matches it, if the before side lacks it or has made the move already. */
export async function isMoved(path: string, mapped: string, before: SideReader): Promise<boolean> {
  if (pathKey(mapped) === pathKey(path) || (await before.lacksPage(path))) return false;
  const landing = await before.landingOf(path);
  return !landing || !pathKey(landing).endsWith(pathKey(mapped));
}

/** Less the paths that `path_map` leads to, as those are compared under their old names. One that is an old page too stays. */
export async function withoutTargets(
  paths: string[],
  comparison: Comparison,
  before: SideReader,
  lanes: number,
): Promise<string[]> {
  if (!comparison.pathMap) return paths;
  const destination = destinationOf(comparison);
  const listed = new Map(paths.map((path) => [pathKey(path), path]));
  const dropped = new Set<string>();
  await inLanes(paths, lanes, async (path) => {
    const target = listed.get(pathKey(destination(path)));
    if (target !== undefined && (await before.lacksPage(target)) && (await isMoved(path, target, before)))
      dropped.add(target);
  });
  return paths.filter((path) => !dropped.has(path));
}
