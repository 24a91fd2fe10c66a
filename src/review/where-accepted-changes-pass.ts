// Where an accepted change passes. Users keep these lines in `accepted.yaml`, so their spelling must not change.

import { groupBy } from '../base/group-by.js';
import { pathKey } from '../base/url-paths.js';
import type { ChangeLocation } from '../compare/change.js';
import { WHOLE_PAGE } from '../compare/change.js';

export const ANY_PAGE = 'any page';

/** For a path, or for `ANY_PAGE`, the places: each a line such as `Plans › Fax › td [1f0c29ab] (moved) ×2`. */
export type AcceptedScope = Record<string, string[]>;

/** A change on one page. A run stored in version 1 has no `spots`. */
export interface ChangeOnPage {
  path: string;
  spots: ChangeLocation[] | undefined;
}

export interface AllowedPlace {
  place: string;
  /** Above 0, the change passes only as a move: the removed content must still be elsewhere on the page. */
  moved: number;
  times: number;
}

const ANYWHERE = 'anywhere';

const joinBreadcrumb = (...parts: string[]): string => parts.filter(Boolean).join(' › ');

type PlaceFormatter = (location: ChangeLocation) => string;

const formatExactPlace: PlaceFormatter = ({ section, item, element, detail }) =>
  joinBreadcrumb(section, item, element) + (detail && ` [${detail}]`);

type LocationField = 'node' | 'section' | 'item' | 'element';

const FIELDS_KEPT: LocationField[][] = [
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

/** Formats that write `…` for the fields that differ from page to page, the most specific format first. */
const LOOSE_FORMATTERS = FIELDS_KEPT.map(
  (kept): PlaceFormatter =>
    (location) => {
      if (kept.length === 0) return ANYWHERE;
      const name = joinBreadcrumb(
        ...(['section', 'item', 'element'] as const).map((field) => (kept.includes(field) ? location[field] : '…')),
      );
      return kept.includes('node') && location.node ? `${name} [${location.node}]` : name;
    },
);

const withContent = (place: string, { content }: ChangeLocation): string => (content ? `${place} {${content}}` : place);

/** The places that cover a location: the one that `accept` writes now, and those that earlier releases wrote. */
function listCoveringPlaces(location: ChangeLocation, formatPlace: PlaceFormatter): string[] {
  const place = formatPlace(location);
  const { content, formerElement, drawnAs } = location;
  if (drawnAs !== undefined) return [withContent(place, location)];
  return [
    ...(content ? [withContent(place, location)] : []),
    place,
    ...(formerElement ? [formatPlace({ ...WHOLE_PAGE, element: formerElement })] : []),
  ];
}

function toLine({ place, moved, times }: AllowedPlace): string {
  const move = moved > 1 ? ` (moved ${moved})` : moved > 0 ? ' (moved)' : '';
  return place + move + (times === 1 ? '' : ` ×${times === Infinity ? 'any' : times}`);
}

function toAllowance(line: string): AllowedPlace {
  const [, place, move, moved = '1', times = '1'] = /^(.*?)( \(moved(?: (\d+))?\))?(?: ×(\d+|any))?$/s.exec(
    line,
  ) as string[];
  return { place, moved: move ? Number(moved) : 0, times: times === 'any' ? Infinity : Number(times) };
}

function countByPlace(locations: ChangeLocation[], formatPlace: PlaceFormatter): AllowedPlace[] {
  const format: PlaceFormatter = (location) => withContent(formatPlace(location), location);
  const byPlaceAndMove = groupBy(locations, (location) => `${location.moved} ${format(location)}`);
  return Array.from(byPlaceAndMove.values(), (samePlace) => ({
    place: format(samePlace[0]),
    moved: samePlace[0].moved ?? 0,
    times: samePlace.length,
  }));
}

export const parseAllowedPlaces = (scope: AcceptedScope, page: string): AllowedPlace[] =>
  (scope[page] ?? []).map(toAllowance);

/** Looks up what is allowed in one place of a page, or of `ANY_PAGE`. */
export type PlaceAllowlist = (page: string, place: string) => AllowedPlace[];

export function scopeToAllowlist(scope: AcceptedScope): PlaceAllowlist {
  const pages = new Map<string, Map<string, AllowedPlace[]>>();
  return (page, place) => {
    if (!(page in scope)) return [];
    const places = pages.get(page) ?? groupBy(parseAllowedPlaces(scope, page), (allowance) => allowance.place);
    pages.set(page, places);
    return places.get(place) ?? [];
  };
}

function findDisallowed(allowlist: PlaceAllowlist, path: string, locations: ChangeLocation[]): ChangeLocation[] {
  const used = new Map<AllowedPlace, number>();
  const consumeAllowance = (page: string, formatPlace: PlaceFormatter, location: ChangeLocation): boolean => {
    const fitting = listCoveringPlaces(location, formatPlace)
      .flatMap((place) => allowlist(page, place))
      .filter((candidate) => candidate.moved <= (location.moved ?? 0) && candidate.times > (used.get(candidate) ?? 0));
    const [allowance] = fitting.sort((a, b) => b.moved - a.moved);
    if (allowance) used.set(allowance, (used.get(allowance) ?? 0) + 1);
    return allowance !== undefined;
  };
  const pageKey = pathKey(path);
  const unlisted = locations.filter(
    (location) =>
      !consumeAllowance(pageKey, formatExactPlace, location) && !consumeAllowance(pageKey, () => ANYWHERE, location),
  );
  return LOOSE_FORMATTERS.reduce(
    (remaining, formatPlace) => remaining.filter((location) => !consumeAllowance(ANY_PAGE, formatPlace, location)),
    unlisted,
  );
}

export function isAllowed(allowlist: PlaceAllowlist, { path, spots: locations }: ChangeOnPage): boolean {
  if (locations) return findDisallowed(allowlist, path, locations).length === 0;
  return [pathKey(path), ANY_PAGE].some((page) => allowlist(page, ANYWHERE).length > 0);
}

/**
 * Extends a scope to allow the occurrences. A change on most of a site's pages becomes allowed on any page, in its
 * usual places.
 */
export function widenScope(oldScope: AcceptedScope, occurrences: ChangeOnPage[], sitePages: number): AcceptedScope {
  const scope = { ...oldScope };
  if (occurrences.length > 1 && 2 * occurrences.length > sitePages) {
    scope[ANY_PAGE] = keepHighestCounts([
      ...(oldScope[ANY_PAGE] ?? []).map(toAllowance),
      ...findUsualPlaces(occurrences),
    ]).map(toLine);
    for (const { path } of occurrences) delete scope[pathKey(path)];
  }
  const allowlist = scopeToAllowlist({ ...scope });
  for (const { path, spots: locations } of occurrences.filter((occurrence) => !isAllowed(allowlist, occurrence))) {
    const added = locations
      ? countByPlace(findDisallowed(allowlist, path, locations), formatExactPlace)
      : [UNKNOWN_PLACES];
    scope[pathKey(path)] = [...(scope[pathKey(path)] ?? []), ...added.map(toLine)];
  }
  return scope;
}

/** For `--everywhere`. Undefined if the change brings in no new content or look, as it then needs no scope at all. */
export function widenToEverywhere(oldScope: AcceptedScope, occurrences: ChangeOnPage[]): AcceptedScope | undefined {
  const locations = occurrences.flatMap(({ spots = [] }) => spots);
  const isDrawn = locations.some(({ drawnAs }) => drawnAs !== undefined);
  if (locations.length === 0 || (!isDrawn && locations.some(({ content }) => !content))) return undefined;
  const lines = locations.map((location) => toLine({ ...UNKNOWN_PLACES, place: withContent(ANYWHERE, location) }));
  return { ...oldScope, [ANY_PAGE]: [...new Set([...(oldScope[ANY_PAGE] ?? []), ...lines])] };
}

const UNKNOWN_PLACES: AllowedPlace = { place: ANYWHERE, moved: 0, times: Infinity };

/** Names the change's places in the most specific format that fits nine in ten of the pages. */
function findUsualPlaces(occurrences: ChangeOnPage[]): AllowedPlace[] {
  if (occurrences.some(({ spots: locations }) => !locations)) return [UNKNOWN_PLACES];
  for (const formatPlace of LOOSE_FORMATTERS) {
    const pages = occurrences.map(({ spots: locations = [] }) => countByPlace(locations, formatPlace));
    const byPlace = groupBy(pages.flat(), ({ place }) => place);
    const isUsual = ({ place }: AllowedPlace): boolean =>
      (byPlace.get(place)?.length ?? 0) >= Math.max(2, pages.length / 10);
    const fitting = pages.filter((allowances) => allowances.every(isUsual));
    if (fitting.length >= 0.9 * pages.length) return fitting.flat();
  }
  return [];
}

function keepHighestCounts(allowances: AllowedPlace[]): AllowedPlace[] {
  const byPlaceAndMove = groupBy(allowances, ({ place, moved }) => `${moved} ${place}`);
  return Array.from(byPlaceAndMove.values(), (samePlace) =>
    samePlace.reduce((largest, candidate) => (candidate.times > largest.times ? candidate : largest)),
  );
}
