// A group's entry in `accepted.yaml` holds its changes on one line, with a short digest for each of their places:
// `3c6cc78fa1a2:Xk3f9Q,b7Tz0w~1*2 e56ef02a739c`. `~` says moved, `*` how often, and a bare id passes everywhere.

import { hash } from 'node:crypto';
import { groupBy } from '../base/group-by.js';
import {
  type AcceptedScope,
  type AllowedPlace,
  type PlaceAllowlist,
  parseAllowedPlaces,
} from './where-accepted-changes-pass.js';

const DIGEST = String.raw`[\w-]{6}(?:~\d+)?(?:\*(?:\d+|any))?`;

export const MEMBER_PATTERN = new RegExp(`^[0-9a-f]{12}(?::${DIGEST}(?:,${DIGEST})*)?$`);

/** Each change's digests, separated by commas; undefined for a change that passes everywhere. */
export type DigestsByChange = Map<string, string | undefined>;

const digestPlace = (page: string, place: string): string =>
  hash('sha256', `${page}\n${place}`, 'base64url').slice(0, 6);

export function readMembers(line: string): DigestsByChange {
  return new Map(Array.from(line.matchAll(/([^\s:]+)(?::(\S+))?/g), ([, id, digests]) => [id, digests]));
}

export function writeMembers(members: DigestsByChange): string {
  return Array.from(members, ([id, digests]) => (digests ? `${id}:${digests}` : id)).join(' ');
}

function toAllowance(token: string): AllowedPlace {
  const [, place, moved = '0', times = '1'] = /^(.{6})(?:~(\d+))?(?:\*(\w+))?$/.exec(token) as string[];
  return { place, moved: Number(moved), times: times === 'any' ? Infinity : Number(times) };
}

function toToken({ place, moved, times }: AllowedPlace): string {
  return place + (moved > 0 ? `~${moved}` : '') + (times === 1 ? '' : `*${times === Infinity ? 'any' : times}`);
}

export function digestScope(scope: AcceptedScope): string {
  const digestPage = (page: string): AllowedPlace[] =>
    parseAllowedPlaces(scope, page).map((allowance) => ({ ...allowance, place: digestPlace(page, allowance.place) }));
  return Object.keys(scope).flatMap(digestPage).map(toToken).join();
}

/** The union of two lists of digests. Where both have a place, the higher count wins. */
export function joinDigests(a: string, b: string): string {
  const byPlaceAndMove = groupBy(
    `${a},${b}`.split(',').filter(Boolean).map(toAllowance),
    ({ place, moved }) => `${place}${moved}`,
  );
  return Array.from(byPlaceAndMove.values(), (duplicates) =>
    toToken(duplicates.reduce((largest, allowance) => (allowance.times > largest.times ? allowance : largest))),
  ).join();
}

export function digestsToAllowlist(digests: string): PlaceAllowlist {
  const byPlace = groupBy(digests.split(',').map(toAllowance), ({ place }) => place);
  return (page, place) => byPlace.get(digestPlace(page, place)) ?? [];
}
