// Where an accepted change passes. Users keep these lines in `accepted.yaml`, so their spelling must not change.

import { groupBy } from '../base/group-by.js';
import { pathKey } from '../base/paths.js';
import type { Spot } from '../compare/change.js';

export const ANY_PAGE = 'any page';

/** For a path, or for `ANY_PAGE`, the places: each a line such as `Plans › Fax › td [1f0c29ab] (moved) ×2`. */
export type Scope = Record<string, string[]>;

/** A change on one page. A run of version 1 knows no spots. */
export interface Sighting {
  path: string;
  spots: Spot[] | undefined;
}

interface Allowance {
  place: string;
  /** What the change took away must still stand elsewhere on the page. */
  moved: number;
  times: number;
}

const ANYWHERE = 'anywhere';

const joined = (...parts: string[]): string => parts.filter(Boolean).join(' › ');

type Spelling = (spot: Spot) => string;

const exactly: Spelling = ({ section, item, element, detail }) =>
  joined(section, item, element) + (detail && ` [${detail}]`);

type Facet = 'node' | 'section' | 'item' | 'element';

const FACETS_KEPT: Facet[][] = [
  ['node', 'section', 'item', 'element'],
  ['node', 'item', 'element'],
  ['node', 'section', 'element'],
  ['node', 'element'],
  ['node'],
  ['section', 'item', 'element'],
  ['item', 'element'],
  ['section', 'element'],
  ['element'],
  ['section'],
  [],
];

/** Names that write `…` for what differs from page to page. Those that keep the most come first. */
const LOOSELY = FACETS_KEPT.map(
  (kept): Spelling =>
    (spot) => {
      if (kept.length === 0) return ANYWHERE;
      const name = joined(
        ...(['section', 'item', 'element'] as const).map((facet) => (kept.includes(facet) ? spot[facet] : '…')),
      );
      return kept.includes('node') && spot.node ? `${name} [${spot.node}]` : name;
    },
);

function toLine({ place, moved, times }: Allowance): string {
  const move = moved > 1 ? ` (moved ${moved})` : moved > 0 ? ' (moved)' : '';
  return place + move + (times === 1 ? '' : ` ×${times === Infinity ? 'any' : times}`);
}

function toAllowance(line: string): Allowance {
  const [, place, move, moved = '1', times = '1'] = /^(.*?)( \(moved(?: (\d+))?\))?(?: ×(\d+|any))?$/s.exec(
    line,
  ) as string[];
  return { place, moved: move ? Number(moved) : 0, times: times === 'any' ? Infinity : Number(times) };
}

function allowancesFor(spots: Spot[], spell: Spelling): Allowance[] {
  const alike = groupBy(spots, (spot) => `${spot.moved} ${spell(spot)}`);
  return Array.from(alike.values(), (own) => ({ place: spell(own[0]), moved: own[0].moved ?? 0, times: own.length }));
}

const linesFor = (scope: Scope, path: string): string[] => [
  ...(scope[pathKey(path)] ?? []),
  ...(scope[ANY_PAGE] ?? []),
];

function spotsOutside(scope: Scope, path: string, spots: Spot[]): Spot[] {
  const allowances = linesFor(scope, path).map(toAllowance);
  const byPlace = groupBy(
    allowances.sort((a, b) => b.moved - a.moved),
    ({ place }) => place,
  );
  const useUp = (spot: Spot, spell: Spelling): boolean => {
    const allowance = byPlace.get(spell(spot))?.find(({ moved, times }) => times > 0 && moved <= (spot.moved ?? 0));
    return allowance !== undefined && allowance.times-- > 0;
  };
  return [exactly, ...LOOSELY].reduce((left, spell) => left.filter((spot) => !useUp(spot, spell)), spots);
}

export function isWithin(scope: Scope, { path, spots }: Sighting): boolean {
  return spots ? spotsOutside(scope, path, spots).length === 0 : linesFor(scope, path).length > 0;
}

/** A scope that also holds the sightings. What is on most of a site's pages is allowed on any page, in its usual places. */
export function widened(old: Scope, sightings: Sighting[], sitePages: number): Scope {
  const scope = { ...old };
  if (sightings.length > 1 && 2 * sightings.length > sitePages) {
    scope[ANY_PAGE] = mostOfEach([...(old[ANY_PAGE] ?? []).map(toAllowance), ...usualPlaces(sightings)]).map(toLine);
    for (const { path } of sightings) delete scope[pathKey(path)];
  }
  for (const sighting of sightings.filter((one) => !isWithin(scope, one))) {
    const { path, spots } = sighting;
    const added = spots ? allowancesFor(spotsOutside(scope, path, spots), exactly) : [UNKNOWN_PLACES];
    scope[pathKey(path)] = [...(scope[pathKey(path)] ?? []), ...added.map(toLine)];
  }
  return scope;
}

const UNKNOWN_PLACES: Allowance = { place: ANYWHERE, moved: 0, times: Infinity };

/** By their closest names that nine in ten of the pages share. */
function usualPlaces(sightings: Sighting[]): Allowance[] {
  if (sightings.some(({ spots }) => !spots)) return [UNKNOWN_PLACES];
  for (const spell of LOOSELY) {
    const pages = sightings.map(({ spots = [] }) => allowancesFor(spots, spell));
    const byPlace = groupBy(pages.flat(), ({ place }) => place);
    const isUsual = ({ place }: Allowance): boolean =>
      (byPlace.get(place)?.length ?? 0) >= Math.max(2, pages.length / 10);
    const fitting = pages.filter((allowances) => allowances.every(isUsual));
    if (fitting.length >= 0.9 * pages.length) return fitting.flat();
  }
  return [];
}

function mostOfEach(allowances: Allowance[]): Allowance[] {
  const alike = groupBy(allowances, ({ place, moved }) => `${moved} ${place}`);
  return Array.from(alike.values(), (own) => own.reduce((most, one) => (one.times > most.times ? one : most)));
}
