import { groupBy } from '../base/group-by.js';
import { decodeOrKeep, pathKey } from '../base/paths.js';
import { listSome, plural } from '../base/text.js';
import type { Comparison } from '../compare/compare-pages.js';
import { gsub, isFoundIn } from '../sanitize/ruby-regex.js';

/** The path that a before path has on the after side. It is the same, unless the page has moved. */
export type Destination = (path: string) => string;

export const hasMoves = ({ pathMap, moves }: Comparison): boolean => !!pathMap || !!moves;

/** A move that was found counts, or else the first entry of the map that matches. */
export function destinationOf({ pathMap = [], moves = {} }: Pick<Comparison, 'pathMap' | 'moves'>): Destination {
  return (path) => {
    if (Object.hasOwn(moves, pathKey(path))) return moves[pathKey(path)];
    for (const { pattern, substitute } of pathMap) {
      const spelling = [path, decodeOrKeep(path), pathKey(path)].find((one) => isFoundIn(pattern, one));
      if (spelling !== undefined) return gsub(spelling, pattern, substitute).replace(/^\/*/, '/');
    }
    return path;
  };
}

export function collisionWarnings(pages: { path: string; movedTo?: string }[]): string[] {
  if (!pages.some(({ movedTo }) => movedTo)) return [];
  const pairs = pages.map(({ path, movedTo = path }) => [path, movedTo]);
  const shared = [...groupBy(pairs, ([, to]) => pathKey(to)).values()].filter(({ length }) => length > 1);
  const named = shared.map((own) => `${own.map(([from]) => from).join(' and ')} onto ${own[0][1]}`);
  return shared.length > 0
    ? [`path_map puts several pages onto one, ${plural(shared.length, 'time')}: ${listSome(named, 5)}.`]
    : [];
}
