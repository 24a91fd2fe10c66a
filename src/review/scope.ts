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

export interface Allowance {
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

export const allowancesOf = (scope: Scope, page: string): Allowance[] => (scope[page] ?? []).map(toAllowance);

/** What is allowed in a place of a page, or of `ANY_PAGE`. */
export type Reach = (page: string, place: string) => Allowance[];

export function reachOf(scope: Scope): Reach {
  const pages = new Map<string, Map<string, Allowance[]>>();
  return (page, place) => {
    if (!(page in scope)) return [];
    const places = pages.get(page) ?? groupBy(allowancesOf(scope, page), (allowance) => allowance.place);
    pages.set(page, places);
    return places.get(place) ?? [];
  };
}

function spotsOutside(reach: Reach, path: string, spots: Spot[]): Spot[] {
  const used = new Map<Allowance, number>();
  const useUp = (page: string, place: string, spot: Spot): boolean => {
    const fitting = reach(page, place).filter(
      (one) => one.moved <= (spot.moved ?? 0) && one.times > (used.get(one) ?? 0),
    );
    const [allowance] = fitting.sort((a, b) => b.moved - a.moved);
    if (allowance) used.set(allowance, (used.get(allowance) ?? 0) + 1);
    return allowance !== undefined;
  };
  const own = pathKey(path);
  const unlisted = spots.filter((spot) => !useUp(own, exactly(spot), spot) && !useUp(own, ANYWHERE, spot));
  return LOOSELY.reduce((left, spell) => left.filter((spot) => !useUp(ANY_PAGE, spell(spot), spot)), unlisted);
}

export function isWithin(reach: Reach, { path, spots }: Sighting): boolean {
  if (spots) return spotsOutside(reach, path, spots).length === 0;
  return [pathKey(path), ANY_PAGE].some((page) => reach(page, ANYWHERE).length > 0);
}

/** A scope that also holds the sightings. What is on most of a site's pages is allowed on any page, in its usual places. */
export function widened(old: Scope, sightings: Sighting[], sitePages: number): Scope {
  const scope = { ...old };
  if (sightings.length > 1 && 2 * sightings.length > sitePages) {
    scope[ANY_PAGE] = mostOfEach([...(old[ANY_PAGE] ?? []).map(toAllowance), ...usualPlaces(sightings)]).map(toLine);
    for (const { path } of sightings) delete scope[pathKey(path)];
  }
  const reach = reachOf({ ...scope });
  for (const { path, spots } of sightings.filter((one) => !isWithin(reach, one))) {
    const added = spots ? allowancesFor(spotsOutside(reach, path, spots), exactly) : [UNKNOWN_PLACES];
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
