// Applies `path_map`, which pairs a page with its new path on the after side, and warns of mistakes in the map.

import { groupBy } from '../base/group-by.js';
import { listSome, plural } from '../base/text-helpers.js';
import { decodeOrKeep, pathKey } from '../base/url-paths.js';
import { gsub, isFoundIn } from '../sanitize/match-and-substitute-patterns.js';
import type { Pattern } from '../sanitize/rule-types.js';
import type { Comparison } from './compare-pages.js';

/** Gives the after side's path for a before path. The two are the same unless the page has moved. */
export type PathMapper = (path: string) => string;

export const hasMoves = ({ pathMap, moves }: Comparison): boolean => !!pathMap || !!moves;

const findMatchingSpelling = (pattern: Pattern, path: string): string | undefined =>
  [path, decodeOrKeep(path), pathKey(path)].find((spelling) => isFoundIn(pattern, spelling));

/** A move that the run found wins. Otherwise the first matching entry of `path_map` applies. */
export function createPathMapper({ pathMap = [], moves = {} }: Pick<Comparison, 'pathMap' | 'moves'>): PathMapper {
  return (path) => {
    if (Object.hasOwn(moves, pathKey(path))) return moves[pathKey(path)];
    for (const { pattern, substitute } of pathMap) {
      const spelling = findMatchingSpelling(pattern, path);
      if (spelling !== undefined) return gsub(spelling, pattern, substitute).replace(/^\/*/, '/');
    }
    return path;
  };
}

interface MappedRun {
  comparison: Comparison;
  pages: { path: string; movedTo?: string; movedFrom?: string }[];
  isPartial: boolean;
}

export const listPathMapWarnings = (run: MappedRun): string[] => [
  ...warnOfUnusedPatterns(run),
  ...warnOfCollisions(run),
];

function warnOfUnusedPatterns({ comparison: { pathMap = [] }, pages, isPartial }: MappedRun): string[] {
  const unused = isPartial
    ? []
    : pathMap.filter(({ pattern }) => !pages.some(({ path }) => findMatchingSpelling(pattern, path)));
  return unused.map(({ pattern }) => `path_map: the pattern '${pattern.source}' matches no path.`);
}

function warnOfCollisions({ pages }: MappedRun): string[] {
  if (!pages.some(({ movedTo }) => movedTo)) return [];
  const pairs = pages.filter(({ movedFrom }) => !movedFrom).map(({ path, movedTo = path }) => [path, movedTo]);
  const shared = [...groupBy(pairs, ([, to]) => pathKey(to)).values()].filter(({ length }) => length > 1);
  const named = shared.map((colliding) => `${colliding.map(([from]) => from).join(' and ')} onto ${colliding[0][1]}`);
  return shared.length > 0
    ? [`path_map puts several pages onto one, ${plural(shared.length, 'time')}: ${listSome(named, 5)}.`]
    : [];
}
