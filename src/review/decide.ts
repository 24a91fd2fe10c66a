// Turns what a person chose in a run into entries of `accepted.yaml`, and takes them out again.

import { isDeepStrictEqual } from 'node:util';
import { SiteDiffError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { pathKey } from '../base/paths.js';
import { listSome } from '../base/text.js';
import type { AcceptedEntry, AcceptedFile } from './accepted-file.js';
import { type Choice, entryFor } from './entries.js';
import { readMembers, writeMembers } from './members.js';
import type { Verdict } from './verdict.js';

export interface Request {
  /** Of changes or groups, or starts of them that fit only one. With none, all that is left to review. */
  ids: string[];
  /** Only on these pages. */
  paths?: string[];
  reason?: string;
  everywhere?: boolean;
}

export interface Decided {
  ids: string[];
  /** How many changes they stand for. */
  changes: number;
  onAnyPage: string[];
}

/** `verdict` is the last run under the file as it is. With one wrong id or path, nothing is recorded. */
export function acceptIn(file: AcceptedFile, verdict: Verdict, request: Request): Decided {
  const pages = request.paths && positionsOf(request.paths, verdict);
  const isWanted = (positions: number[]): boolean => positions.some((position) => pages?.has(position) ?? true);
  const listed = groupBy(file.entries, ({ id }) => id);
  const all = choicesIn(verdict);
  const known = [...new Set([...all.keys(), ...listed.keys()])];
  const named = request.ids.map((id) => resolveId(id, known, 'the last diff'));

  const ids = named.length > 0 ? [...new Set(named)] : verdict.groups.map(({ id }) => id);
  const choices = ids.flatMap((id): Choice[] => {
    const { title, changes = [] } = all.get(id) ?? {};
    const wanted = changes.filter((change) => isWanted(named.length > 0 ? change.pages : change.openPages));
    if (wanted.length === 0 && named.length > 0 && pages) throw new SiteDiffError(`${id} is on none of these paths.`);
    return wanted.length > 0 || named.length > 0 ? [{ id, title, changes: wanted }] : [];
  });
  const made = choices.map((choice) =>
    entryFor(choice, listed.get(choice.id) ?? [], verdict.run, { ...request, pages }),
  );
  // An entry that stays as it is keeps its place and its comments.
  const entries = made.map(({ entry }) => entry).filter((entry) => !isDeepStrictEqual(listed.get(entry.id), [entry]));
  for (const { id } of entries) if (listed.has(id)) file.remove(id);
  file.add(entries);
  return {
    ids: choices.map(({ id }) => id),
    changes: new Set(
      choices.flatMap(({ id, changes }) => (changes.length > 0 ? changes.map((change) => change.id) : [id])),
    ).size,
    onAnyPage: made.filter(({ isOnAnyPage }) => isOnAnyPage).map(({ entry }) => entry.id),
  };
}

/** A group's id takes out its changes, in whichever entries they stand. */
export function undoIn(file: AcceptedFile, verdict: Verdict | undefined, written: string[]): Decided {
  const idsIn = ({ id, members }: AcceptedEntry): string[] => (members ? [...readMembers(members).keys()] : [id]);
  const accepted = new Set(file.entries.flatMap(idsIn));
  const groups = (verdict?.groups ?? []).filter(({ changes }) => changes.some((id) => accepted.has(id)));
  const known = [...new Set([...accepted, ...[...file.entries, ...groups].map(({ id }) => id)])];
  const ids = [...new Set(written.map((id) => resolveId(id, known, file.file)))];
  const undone = new Set([...ids, ...groups.filter(({ id }) => ids.includes(id)).flatMap(({ changes }) => changes)]);

  const removed = new Set<string>();
  const rests: AcceptedEntry[] = [];
  for (const entry of file.entries) {
    const own = idsIn(entry).filter((id) => undone.has(entry.id) || undone.has(id));
    if (own.length === 0) continue;
    const members = readMembers(entry.members ?? '');
    for (const id of own) {
      members.delete(id);
      removed.add(id);
    }
    file.remove(entry.id);
    if (members.size > 0) rests.push({ ...entry, changes: members.size, members: writeMembers(members) });
  }
  file.add(rests);
  return { ids, changes: removed.size, onAnyPage: [] };
}

function choicesIn({ changes, groups }: Verdict): Map<string, Choice> {
  return new Map([
    ...changes.map((change): [string, Choice] => [change.id, { id: change.id, changes: [change] }]),
    ...groups.map(({ id, title, members }): [string, Choice] => [id, { id, title, changes: members }]),
  ]);
}

function positionsOf(paths: string[], { run }: Verdict): Set<number> {
  const positions = new Map(run.pages.map(({ path }, position) => [pathKey(path), position]));
  const positionOf = (path: string): number => {
    const position = positions.get(pathKey(path.startsWith('/') ? path : `/${path}`));
    if (position === undefined) throw new SiteDiffError(`--paths: the last diff did not compare ${path}`);
    return position;
  };
  return new Set(paths.map(positionOf));
}

function resolveId(written: string, known: string[], source: string): string {
  const start = written.trim().toLowerCase();
  const fitting = start.length >= 4 ? known.filter((id) => id.startsWith(start)) : [];
  if (fitting.length === 1) return fitting[0];
  if (fitting.length > 1) throw new SiteDiffError(`"${written}" fits several changes: ${listSome(fitting)}`);
  throw new SiteDiffError(`No change or group in ${source} has the id "${written}".`);
}
