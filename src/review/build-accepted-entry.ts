// Builds the entry of `accepted.yaml` for a change or a group: where it passes, and a description for the reader.

import { clipPair, plural } from '../base/text-helpers.js';
import { describeSubject } from '../compare/change-subject-types-and-labels.js';
import {
  type DigestsByChange,
  digestScope,
  joinDigests,
  readMembers,
  writeMembers,
} from './accepted-group-line-format.js';
import type { AcceptedEntry } from './accepted-yaml-file.js';
import type { Run } from './results-file.js';
import type { JudgedChange } from './verdict.js';
import {
  type AcceptedScope,
  ANY_PAGE,
  type ChangeOnPage,
  widenScope,
  widenToEverywhere,
} from './where-accepted-changes-pass.js';

/** An entry with more places is written with digests, as a group's is. */
const MAX_PLACES_SPELLED_OUT = 20;
const MAX_EXAMPLES = 3;

export interface EntryOptions {
  reason?: string;
  everywhere?: boolean;
  /** Only on the pages at these positions in the run. */
  pages?: ReadonlySet<number>;
}

/** What one id stands for: a change, or the changes of a group. */
export interface AcceptTarget {
  id: string;
  title?: string;
  changes: JudgedChange[];
}

export interface NewEntry {
  entry: AcceptedEntry;
  isOnAnyPage: boolean;
}

/** Builds the entry that replaces an id's `oldEntries`. It allows everything that they allowed. */
export function buildAcceptedEntry(
  target: AcceptTarget,
  oldEntries: AcceptedEntry[],
  run: Run,
  options: EntryOptions,
): NewEntry {
  const {
    only_on: _scope,
    members: _members,
    ...kept
  }: AcceptedEntry = Object.assign({ id: target.id }, ...oldEntries);
  const { scopeFields, isOnAnyPage } = buildScopeFields(target, oldEntries, run, options);
  const hasScopeChanged =
    oldEntries.length !== 1 ||
    JSON.stringify([oldEntries[0].only_on, oldEntries[0].members]) !==
      JSON.stringify([scopeFields.only_on, scopeFields.members]);
  const entry = {
    ...kept,
    ...(hasScopeChanged && target.changes.length > 0 && describeEntry(target, run, options)),
    ...(options.reason !== undefined && { reason: options.reason }),
    ...scopeFields,
  };
  // A group that was accepted page by page counts its earlier members too.
  if ('changes' in entry && entry.members) entry.changes = readMembers(entry.members).size;
  return { entry, isOnAnyPage };
}

type ScopeFields = Pick<AcceptedEntry, 'only_on' | 'members'>;

function buildScopeFields(
  { id, changes }: AcceptTarget,
  oldEntries: AcceptedEntry[],
  run: Run,
  options: EntryOptions,
): { scopeFields: ScopeFields; isOnAnyPage: boolean } {
  const isSingle =
    changes.every((change) => change.id === id) &&
    oldEntries.every(({ members }) => !members || readMembers(members).has(id));
  const oldScope: AcceptedScope = Object.assign({}, ...oldEntries.map(({ only_on }) => only_on));
  const sitePages = options.pages ? Infinity : countSitePages(run);
  const occurrences = collectOccurrences(changes, run, options);
  // A change that passes everywhere has no scope.
  const scopes = changes.map(({ id: changeId }) => {
    const seen = occurrences.get(changeId) ?? [];
    return options.everywhere ? widenToEverywhere(oldScope, seen) : widenScope(oldScope, seen, sitePages);
  });
  const wasUnlimited = oldEntries.some(({ only_on, members }) => !only_on && !members);
  if (isSingle && (wasUnlimited || (options.everywhere && !scopes[0]))) return { scopeFields: {}, isOnAnyPage: true };

  const isOnAnyPage =
    !!options.everywhere || (scopes.length > 0 ? scopes : [oldScope]).every((scope) => !scope || ANY_PAGE in scope);
  const [scope = oldScope] = scopes;
  if (
    isSingle &&
    oldEntries.every(({ members }) => !members) &&
    Object.values(scope).flat().length <= MAX_PLACES_SPELLED_OUT
  )
    return { scopeFields: { only_on: scope }, isOnAnyPage };

  const members: DigestsByChange = readMembers(oldEntries.map((entry) => entry.members ?? '').join(' '));
  for (const [index, change] of changes.entries()) {
    const changeScope = scopes[index];
    const wasEverywhere = members.has(change.id) && !members.get(change.id);
    members.set(
      change.id,
      !changeScope || wasEverywhere ? undefined : joinDigests(members.get(change.id) ?? '', digestScope(changeScope)),
    );
  }
  return { scopeFields: { members: writeMembers(members) }, isOnAnyPage };
}

const selectPages = ({ pages }: JudgedChange, options: EntryOptions): number[] =>
  pages.filter((page) => options.pages?.has(page) ?? true);

function collectOccurrences(changes: JudgedChange[], run: Run, options: EntryOptions): Map<string, ChangeOnPage[]> {
  const occurrences = new Map(changes.map(({ id }) => [id, [] as ChangeOnPage[]]));
  for (const position of new Set(changes.flatMap((change) => selectPages(change, options)))) {
    const { path, changes: ids, spots } = run.pages[position];
    for (const [index, id] of ids.entries()) occurrences.get(id)?.push({ path, spots: spots?.[index] });
  }
  return occurrences;
}

/** A partial run of a site of unknown size gives Infinity, so that its pages never count as most of the site. */
function countSitePages({ sitePages, isPartial, shard, pages }: Run): number {
  return sitePages ?? (isPartial || shard ? Infinity : pages.length);
}

function describeEntry({ id, title, changes }: AcceptTarget, run: Run, options: EntryOptions): Partial<AcceptedEntry> {
  const pages = [...new Set(changes.flatMap((change) => selectPages(change, options)))];
  const { path } = run.pages[pages[0]];
  const describeValues = ({ subject, before, after }: JudgedChange, length: number): object => {
    const where = describeSubject(subject);
    const [oldValue, newValue] = clipPair(before ?? '', after ?? '', length);
    return {
      ...(where && { where }),
      ...(before !== null && { before: oldValue }),
      ...(after !== null && { after: newValue }),
    };
  };
  const [first] = changes;
  return {
    ...(first.id === id
      ? { kind: first.kind, ...describeValues(first, 300) }
      : {
          group: title,
          changes: changes.length,
          examples: changes.slice(0, MAX_EXAMPLES).map((change) => describeValues(change, 80)),
        }),
    seen_on: pages.length > 1 ? `${plural(pages.length, 'page')}, such as ${path}` : path,
    date: new Date().toISOString().slice(0, 10),
  };
}
