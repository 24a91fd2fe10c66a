import { clipPair, plural } from '../base/text.js';
import { describeSubject } from '../compare/subject.js';
import type { AcceptedEntry } from './accepted-file.js';
import { digestsOf, joinDigests, type Members, readMembers, writeMembers } from './members.js';
import type { Run } from './run.js';
import { ANY_PAGE, type Scope, type Sighting, widened } from './scope.js';
import type { JudgedChange } from './verdict.js';

/** An entry with more places is written with digests, as a group's is. */
const MOST_PLACES_SPELLED_OUT = 20;
const MOST_EXAMPLES = 3;

export interface Decision {
  reason?: string;
  everywhere?: boolean;
  /** Only on the pages at these positions in the run. */
  pages?: ReadonlySet<number>;
}

/** What one id stands for: a change, or the changes of a group. */
export interface Choice {
  id: string;
  title?: string;
  changes: JudgedChange[];
}

export interface NewEntry {
  entry: AcceptedEntry;
  isOnAnyPage: boolean;
}

/** The entry that takes the place of an id's `old` ones. It allows all that they did. */
export function entryFor(choice: Choice, old: AcceptedEntry[], run: Run, decision: Decision): NewEntry {
  const { only_on: _scope, members: _members, ...kept }: AcceptedEntry = Object.assign({ id: choice.id }, ...old);
  const { reach, isOnAnyPage } = reachFor(choice, old, run, decision);
  const isNews =
    old.length !== 1 ||
    JSON.stringify([old[0].only_on, old[0].members]) !== JSON.stringify([reach.only_on, reach.members]);
  const entry = {
    ...kept,
    ...(isNews && choice.changes.length > 0 && description(choice, run, decision)),
    ...(decision.reason !== undefined && { reason: decision.reason }),
    ...reach,
  };
  // A group that was accepted page by page counts its earlier members too.
  if ('changes' in entry && entry.members) entry.changes = readMembers(entry.members).size;
  return { entry, isOnAnyPage };
}

type Reach = Pick<AcceptedEntry, 'only_on' | 'members'>;

function reachFor(
  { id, changes }: Choice,
  old: AcceptedEntry[],
  run: Run,
  decision: Decision,
): { reach: Reach; isOnAnyPage: boolean } {
  const isSingle =
    changes.every((change) => change.id === id) && old.every(({ members }) => !members || readMembers(members).has(id));
  if (isSingle && (decision.everywhere || old.some(({ only_on, members }) => !only_on && !members)))
    return { reach: {}, isOnAnyPage: true };

  const spelled: Scope = Object.assign({}, ...old.map(({ only_on }) => only_on));
  const sitePages = decision.pages ? Infinity : sitePagesOf(run);
  const sightings = sightingsOf(changes, run, decision);
  const scopes = changes.map((change) => widened(spelled, sightings.get(change.id) ?? [], sitePages));
  const isOnAnyPage =
    !!decision.everywhere || (scopes.length > 0 ? scopes : [spelled]).every((scope) => ANY_PAGE in scope);
  const [scope = spelled] = scopes;
  if (isSingle && old.every(({ members }) => !members) && Object.values(scope).flat().length <= MOST_PLACES_SPELLED_OUT)
    return { reach: { only_on: scope }, isOnAnyPage };

  const members: Members = readMembers(old.map((entry) => entry.members ?? '').join(' '));
  for (const [index, change] of changes.entries()) {
    const isEverywhere = decision.everywhere || (members.has(change.id) && !members.get(change.id));
    members.set(
      change.id,
      isEverywhere ? undefined : joinDigests(members.get(change.id) ?? '', digestsOf(scopes[index])),
    );
  }
  return { reach: { members: writeMembers(members) }, isOnAnyPage };
}

const pagesOf = ({ pages }: JudgedChange, decision: Decision): number[] =>
  pages.filter((page) => decision.pages?.has(page) ?? true);

function sightingsOf(changes: JudgedChange[], run: Run, decision: Decision): Map<string, Sighting[]> {
  const sightings = new Map(changes.map(({ id }) => [id, [] as Sighting[]]));
  for (const position of new Set(changes.flatMap((change) => pagesOf(change, decision)))) {
    const { path, changes: ids, spots } = run.pages[position];
    for (const [index, id] of ids.entries()) sightings.get(id)?.push({ path, spots: spots?.[index] });
  }
  return sightings;
}

/** Some paths of a site of unknown size are never most of it. */
function sitePagesOf({ sitePages, isPartial, shard, pages }: Run): number {
  return sitePages ?? (isPartial || shard ? Infinity : pages.length);
}

function description({ id, title, changes }: Choice, run: Run, decision: Decision): Partial<AcceptedEntry> {
  const pages = [...new Set(changes.flatMap((change) => pagesOf(change, decision)))];
  const { path } = run.pages[pages[0]];
  const valuesOf = ({ subject, before, after }: JudgedChange, length: number): object => {
    const where = describeSubject(subject);
    const [old, now] = clipPair(before ?? '', after ?? '', length);
    return { ...(where && { where }), ...(before !== null && { before: old }), ...(after !== null && { after: now }) };
  };
  const [first] = changes;
  return {
    ...(first.id === id
      ? { kind: first.kind, ...valuesOf(first, 300) }
      : {
          group: title,
          changes: changes.length,
          examples: changes.slice(0, MOST_EXAMPLES).map((change) => valuesOf(change, 80)),
        }),
    seen_on: pages.length > 1 ? `${plural(pages.length, 'page')}, such as ${path}` : path,
    date: new Date().toISOString().slice(0, 10),
  };
}
