import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { pathKey } from '../base/url-paths.js';
import type { Comparison } from '../compare/compare-pages.js';
import { createPathMapper } from '../compare/map-old-paths-to-new.js';
import type { SideReader } from './read-stored-or-live-pages.js';

/**
 * Whether `path_map` applies to a path. It does not if the before side lacks the page or already redirects it there.
 */
export async function isMoved(path: string, mappedPath: string, before: SideReader): Promise<boolean> {
  if (pathKey(mappedPath) === pathKey(path) || (await before.lacksPage(path))) return false;
  const redirectTarget = await before.readRedirectTarget(path);
  return !redirectTarget || !pathKey(redirectTarget).endsWith(pathKey(mappedPath));
}

/**
 * Drops the paths that `path_map` leads to, as those pages are compared under their old paths. A target that also
 * exists on the before side stays.
 */
export async function dropMapTargets(
  paths: string[],
  comparison: Comparison,
  before: SideReader,
  concurrency: number,
): Promise<string[]> {
  if (!comparison.pathMap) return paths;
  const destination = createPathMapper(comparison);
  const listed = new Map(paths.map((path) => [pathKey(path), path]));
  const dropped = new Set<string>();
  await forEachConcurrently(paths, concurrency, async (path) => {
    const target = listed.get(pathKey(destination(path)));
    if (target !== undefined && (await before.lacksPage(target)) && (await isMoved(path, target, before)))
      dropped.add(target);
  });
  return paths.filter((path) => !dropped.has(path));
}
