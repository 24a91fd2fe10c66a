// A folder has files, and a server has URLs. `/about`, `/about/` and `/about.html` may all be one file.

import { groupBy } from '../base/group-by.js';
import { pathKey } from '../base/paths.js';
import { stemOf } from '../site/urls.js';

const keyOf = (path: string): string => stemOf(pathKey(path));

/**
 * The paths of a folder's files, spelled as the other side spells them. `others` are that side's paths, and
 * `fileAt` gives the file that the folder answers a path with.
 */
export function spelledLike(
  own: string[],
  others: string[],
  fileAt: (path: string) => string | undefined,
): { shared: string[]; alone: string[] } {
  const othersByKey = groupBy(others, keyOf);
  const spellings = own.map((path) => {
    const alike = othersByKey.get(keyOf(path)) ?? [];
    return alike.length === 1 && alike[0] === path ? alike : alike.filter((other) => fileAt(other) === fileAt(path));
  });
  return { shared: spellings.flat(), alone: own.filter((_, index) => spellings[index].length === 0) };
}

/** The other URLs at which a server may have a file. */
export function otherSpellings(path: string): string[] {
  const stem = stemOf(path);
  return stem ? [stem, `${stem}/`, `${stem}.html`].filter((spelling) => spelling !== path) : [];
}

/** Of a server's paths that may be one file and give one body, the shortest. */
export function withoutAliases(paths: string[], hashAt: (path: string) => string | undefined): string[] {
  const groups = groupBy(paths, (path) => `${keyOf(path)} ${hashAt(path)}`);
  return Array.from(groups.values(), (alike) =>
    alike.reduce((best, path) => (path.length < best.length ? path : best)),
  );
}

/** A test for whether a path may be another spelling of one of these. */
export function isAliasAmong(paths: string[]): (path: string) => boolean {
  const keys = new Set(paths.map(keyOf));
  return (path) => keys.has(keyOf(path));
}
