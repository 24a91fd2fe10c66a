// Turns what a person chose in a run into entries of `accepted.yaml`, and takes them out again.

import { isDeepStrictEqual } from 'node:util';
import { SiteDiffError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { listSome } from '../base/text-helpers.js';
import { pathKey } from '../base/url-paths.js';
import { readMembers, writeMembers } from './accepted-group-line-format.js';
import type { AcceptedEntry, AcceptedFile } from './accepted-yaml-file.js';
import { type AcceptTarget, buildAcceptedEntry } from './build-accepted-entry.js';
import type { Verdict } from './verdict.js';

export interface AcceptRequest {
  /** Ids of changes or groups, or unique prefixes of ids. An empty list means everything that is left to review. */
  ids: string[];
  /** Only on these pages. */
  paths?: string[];
  reason?: string;
  everywhere?: boolean;
}

export interface DecisionSummary {
  ids: string[];
  /** How many changes the ids stand for. */
  changes: number;
  onAnyPage: string[];
}

/** `verdict` is the last run, judged by the file's current entries. If any id or path is wrong, nothing is recorded. */
export function acceptChanges(file: AcceptedFile, verdict: Verdict, request: AcceptRequest): DecisionSummary {
  const pages = request.paths && findPagePositions(request.paths, verdict);
  const isWanted = (positions: number[]): boolean => positions.some((position) => pages?.has(position) ?? true);
  const entriesById = groupBy(file.entries, ({ id }) => id);
  const targetsById = indexAcceptTargets(verdict);
  const known = [...new Set([...targetsById.keys(), ...entriesById.keys()])];
  const namedIds = request.ids.map((id) => resolveId(id, known, 'the last diff'));

  const ids = namedIds.length > 0 ? [...new Set(namedIds)] : verdict.groups.map(({ id }) => id);
  const targets = ids.flatMap((id): AcceptTarget[] => {
    const { title, changes = [] } = targetsById.get(id) ?? {};
    const wanted = changes.filter((change) => isWanted(namedIds.length > 0 ? change.pages : change.openPages));
    if (wanted.length === 0 && namedIds.length > 0 && pages)
      throw new SiteDiffError(`${id} is on none of these paths.`);
    return wanted.length > 0 || namedIds.length > 0 ? [{ id, title, changes: wanted }] : [];
  });
  const newEntries = targets.map((target) =>
    buildAcceptedEntry(target, entriesById.get(target.id) ?? [], verdict.run, { ...request, pages }),
  );
  // An entry that stays as it is keeps its place and its comments.
  const entries = newEntries
    .map(({ entry }) => entry)
    .filter((entry) => !isDeepStrictEqual(entriesById.get(entry.id), [entry]));
  for (const { id } of entries) if (entriesById.has(id)) file.remove(id);
  file.add(entries);
  return {
    ids: targets.map(({ id }) => id),
    changes: new Set(
      targets.flatMap(({ id, changes }) => (changes.length > 0 ? changes.map((change) => change.id) : [id])),
    ).size,
    onAnyPage: newEntries.filter(({ isOnAnyPage }) => isOnAnyPage).map(({ entry }) => entry.id),
  };
}

/** Removes accepted changes. A group's id removes all the group's changes, whichever entries hold them. */
export function undoAccepted(file: AcceptedFile, verdict: Verdict | undefined, givenIds: string[]): DecisionSummary {
  const listChangeIds = ({ id, members }: AcceptedEntry): string[] =>
    members ? [...readMembers(members).keys()] : [id];
  const accepted = new Set(file.entries.flatMap(listChangeIds));
  const groups = (verdict?.groups ?? []).filter(({ changes }) => changes.some((id) => accepted.has(id)));
  const known = [...new Set([...accepted, ...[...file.entries, ...groups].map(({ id }) => id)])];
  const ids = [...new Set(givenIds.map((id) => resolveId(id, known, file.file)))];
  const undone = new Set([...ids, ...groups.filter(({ id }) => ids.includes(id)).flatMap(({ changes }) => changes)]);

  const removed = new Set<string>();
  const remainingEntries: AcceptedEntry[] = [];
  for (const entry of file.entries) {
    const undoneIds = listChangeIds(entry).filter((id) => undone.has(entry.id) || undone.has(id));
    if (undoneIds.length === 0) continue;
    const members = readMembers(entry.members ?? '');
    for (const id of undoneIds) {
      members.delete(id);
      removed.add(id);
    }
    file.remove(entry.id);
    if (members.size > 0) remainingEntries.push({ ...entry, changes: members.size, members: writeMembers(members) });
  }
  file.add(remainingEntries);
  return { ids, changes: removed.size, onAnyPage: [] };
}

function indexAcceptTargets({ changes, groups }: Verdict): Map<string, AcceptTarget> {
  return new Map([
    ...changes.map((change): [string, AcceptTarget] => [change.id, { id: change.id, changes: [change] }]),
    ...groups.map(({ id, title, members }): [string, AcceptTarget] => [id, { id, title, changes: members }]),
  ]);
}

function findPagePositions(paths: string[], { run }: Verdict): Set<number> {
  const positions = new Map(run.pages.map(({ path }, position) => [pathKey(path), position]));
  const findPosition = (path: string): number => {
    const position = positions.get(pathKey(path.startsWith('/') ? path : `/${path}`));
    if (position === undefined) throw new SiteDiffError(`--paths: the last diff did not compare ${path}`);
    return position;
  };
  return new Set(paths.map(findPosition));
}

function resolveId(givenId: string, known: string[], source: string): string {
  const prefix = givenId.trim().toLowerCase();
  const matches = prefix.length >= 4 ? known.filter((id) => id.startsWith(prefix)) : [];
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) throw new SiteDiffError(`"${givenId}" fits several changes: ${listSome(matches)}`);
  throw new SiteDiffError(`No change or group in ${source} has the id "${givenId}".`);
}
