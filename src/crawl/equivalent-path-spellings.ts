// A folder has files, and a server has URLs. `/about`, `/about/` and `/about.html` may all be one file.

import { groupBy } from '../base/group-by.js';
import { pathKey } from '../base/url-paths.js';
import { toPathStem } from '../site/url-path-mapping.js';

const toAliasKey = (path: string): string => toPathStem(pathKey(path));

/**
 * Spells the paths of a folder's files as the other side does, such as `/about` for `/about.html`. `fileAt` gives the
 * file that the folder serves at a path. `alone` are the paths that the other side lacks.
 */
export function matchPathSpellings(
  folderPaths: string[],
  otherSidePaths: string[],
  fileAt: (path: string) => string | undefined,
): { shared: string[]; alone: string[] } {
  const othersByKey = groupBy(otherSidePaths, toAliasKey);
  const spellings = folderPaths.map((path) => {
    const aliases = othersByKey.get(toAliasKey(path)) ?? [];
    return aliases.length === 1 && aliases[0] === path
      ? aliases
      : aliases.filter((other) => fileAt(other) === fileAt(path));
  });
  return { shared: spellings.flat(), alone: folderPaths.filter((_, index) => spellings[index].length === 0) };
}

/** The other URLs at which a server may have a file. */
export function listPathAliases(path: string): string[] {
  const stem = toPathStem(path);
  return stem ? [stem, `${stem}/`, `${stem}.html`].filter((spelling) => spelling !== path) : [];
}

/** Keeps only the shortest of the paths that may be one file and have the same body. */
export function withoutAliases(paths: string[], hashAt: (path: string) => string | undefined): string[] {
  const groups = groupBy(paths, (path) => `${toAliasKey(path)} ${hashAt(path)}`);
  return Array.from(groups.values(), (aliases) =>
    aliases.reduce((shortest, path) => (path.length < shortest.length ? path : shortest)),
  );
}

/** Returns a test for whether a path may be another spelling of one of `paths`. */
export function createAliasTest(paths: string[]): (path: string) => boolean {
  const keys = new Set(paths.map(toAliasKey));
  return (path) => keys.has(toAliasKey(path));
}
