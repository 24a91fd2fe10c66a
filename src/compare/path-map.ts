import { groupBy } from '../base/group-by.js';
import { decodeOrKeep, pathKey } from '../base/paths.js';
import { listSome, plural } from '../base/text.js';
import { gsub, isFoundIn } from '../sanitize/ruby-regex.js';
import type { Pattern } from '../sanitize/rules.js';
import type { Comparison } from './compare-pages.js';

/** The path that a before path has on the after side. It is the same, unless the page has moved. */
export type Destination = (path: string) => string;

export const hasMoves = ({ pathMap, moves }: Comparison): boolean => !!pathMap || !!moves;

const matchOf = (pattern: Pattern, path: string): string | undefined =>
  [path, decodeOrKeep(path), pathKey(path)].find((spelling) => isFoundIn(pattern, spelling));

/** A move that was found counts, or else the first entry of the map that matches. */
export function destinationOf({ pathMap = [], moves = {} }: Pick<Comparison, 'pathMap' | 'moves'>): Destination {
  return (path) => {
    if (Object.hasOwn(moves, pathKey(path))) return moves[pathKey(path)];
    for (const { pattern, substitute } of pathMap) {
      const spelling = matchOf(pattern, path);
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

export const mapWarnings = (run: MappedRun): string[] => [...idleWarnings(run), ...collisionWarnings(run)];

function idleWarnings({ comparison: { pathMap = [] }, pages, isPartial }: MappedRun): string[] {
  const idle = isPartial ? [] : pathMap.filter(({ pattern }) => !pages.some(({ path }) => matchOf(pattern, path)));
  return idle.map(({ pattern }) => `path_map: the pattern '${pattern.source}' matches no path.`);
}

function collisionWarnings({ pages }: MappedRun): string[] {
  if (!pages.some(({ movedTo }) => movedTo)) return [];
  const pairs = pages.filter(({ movedFrom }) => !movedFrom).map(({ path, movedTo = path }) => [path, movedTo]);
  const shared = [...groupBy(pairs, ([, to]) => pathKey(to)).values()].filter(({ length }) => length > 1);
  const named = shared.map((own) => `${own.map(([from]) => from).join(' and ')} onto ${own[0][1]}`);
  return shared.length > 0
    ? [`path_map puts several pages onto one, ${plural(shared.length, 'time')}: ${listSome(named, 5)}.`]
    : [];
}
