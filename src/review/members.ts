// A group's entry holds its changes on one line, with a short digest for each of their places:
// `3c6cc78fa1a2:Xk3f9Q,b7Tz0w~1*2 e56ef02a739c`. `~` says moved, `*` how often, and a bare id passes everywhere.

import { hash } from 'node:crypto';
import { groupBy } from '../base/group-by.js';
import { type Allowance, allowancesOf, type Reach, type Scope } from './scope.js';

const DIGEST = String.raw`[\w-]{6}(?:~\d+)?(?:\*(?:\d+|any))?`;

export const MEMBER = new RegExp(`^[0-9a-f]{12}(?::${DIGEST}(?:,${DIGEST})*)?$`);

/** Each change's digests, with commas between them; undefined for one that passes everywhere. */
export type Members = Map<string, string | undefined>;

const digestOf = (page: string, place: string): string => hash('sha256', `${page}\n${place}`, 'base64url').slice(0, 6);

export function readMembers(line: string): Members {
  return new Map(Array.from(line.matchAll(/([^\s:]+)(?::(\S+))?/g), ([, id, digests]) => [id, digests]));
}

export function writeMembers(members: Members): string {
  return Array.from(members, ([id, digests]) => (digests ? `${id}:${digests}` : id)).join(' ');
}

function toAllowance(token: string): Allowance {
  const [, place, moved = '0', times = '1'] = /^(.{6})(?:~(\d+))?(?:\*(\w+))?$/.exec(token) as string[];
  return { place, moved: Number(moved), times: times === 'any' ? Infinity : Number(times) };
}

function toToken({ place, moved, times }: Allowance): string {
  return place + (moved > 0 ? `~${moved}` : '') + (times === 1 ? '' : `*${times === Infinity ? 'any' : times}`);
}

export function digestsOf(scope: Scope): string {
  const digested = (page: string): Allowance[] =>
    allowancesOf(scope, page).map((one) => ({ ...one, place: digestOf(page, one.place) }));
  return Object.keys(scope).flatMap(digested).map(toToken).join();
}

/** What either allows. */
export function joinDigests(a: string, b: string): string {
  const alike = groupBy(
    `${a},${b}`.split(',').filter(Boolean).map(toAllowance),
    ({ place, moved }) => `${place}${moved}`,
  );
  return Array.from(alike.values(), (own) =>
    toToken(own.reduce((most, one) => (one.times > most.times ? one : most))),
  ).join();
}

export function reachOfDigests(digests: string): Reach {
  const byPlace = groupBy(digests.split(',').map(toAllowance), ({ place }) => place);
  return (page, place) => byPlace.get(digestOf(page, place)) ?? [];
}
