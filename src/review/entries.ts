import { clipPair, plural } from '../base/text.js';
import type { AcceptedEntry } from './accepted-file.js';
import type { Run } from './run.js';
import { type Scope, type Sighting, widened } from './scope.js';
import type { GroupedChange } from './verdict.js';

export interface Decision {
  reason?: string;
  everywhere?: boolean;
}

/** The entry that takes the place of an id's `old` ones. `change` is undefined if the last run did not have it. */
export function entryFor(
  id: string,
  old: AcceptedEntry[],
  change: GroupedChange | undefined,
  run: Run | undefined,
  decision: Decision,
): AcceptedEntry {
  const earlier: Scope = Object.assign({}, ...old.map(({ only_on }) => only_on));
  const isEverywhere = decision.everywhere || old.some(({ only_on }) => !only_on);
  const scope = change && run && !isEverywhere ? widened(earlier, sightingsOf(change, run), sitePagesOf(run)) : earlier;
  const { only_on: _scope, ...kept }: AcceptedEntry = Object.assign({ id }, ...old);
  const isNews = old.length === 0 || JSON.stringify(scope) !== JSON.stringify(earlier);
  return {
    ...kept,
    ...(isNews && change && run && description(change, run)),
    ...(decision.reason !== undefined && { reason: decision.reason }),
    ...(!isEverywhere && { only_on: scope }),
  };
}

function sightingsOf({ id, pages }: GroupedChange, run: Run): Sighting[] {
  return pages.map((position) => {
    const { path, changes, spots } = run.pages[position];
    return { path, spots: spots?.[changes.indexOf(id)] };
  });
}

/** Some paths of a site of unknown size are never most of it. */
function sitePagesOf({ sitePages, isPartial, shard, pages }: Run): number {
  return sitePages ?? (isPartial || shard ? Infinity : pages.length);
}

function description(change: GroupedChange, run: Run): Partial<AcceptedEntry> {
  const [before, after] = clipPair(change.before ?? '', change.after ?? '', 300);
  const { path } = run.pages[change.pages[0]];
  return {
    kind: change.kind,
    ...(change.where && { where: change.where }),
    ...(change.before !== null && { before }),
    ...(change.after !== null && { after }),
    seen_on: change.pages.length > 1 ? `${plural(change.pages.length, 'page')}, such as ${path}` : path,
    date: new Date().toISOString().slice(0, 10),
  };
}
