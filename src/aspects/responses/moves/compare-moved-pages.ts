import { groupBy } from '../../../base/group-by.js';
import { inLanes } from '../../../base/in-lanes.js';
import { pathKey } from '../../../base/paths.js';
import type { Pair } from '../../../base/sides.js';
import type { Edit } from '../../../compare/change.js';
import { PAGE } from '../../../compare/subject.js';
import type { PageOutcome } from '../../../review/run.js';
import { type ContentRecord, isFailure, isMissing, type PageRecord } from '../../../site/page.js';
import { loadRecord } from '../../../snapshot/stored-records.js';
import type { Revision } from '../../aspect.js';
import { type Answer, describeHops, isPermanent, isRedirect } from '../http-answer.js';
import { SERVED, servedHashOf } from '../response-record.js';
import { findMoves } from './find-moves.js';
import { isLinkEdit } from './updated-links.js';

const LANES = 32;

type Hops = Answer['hops'];

/** The id holds how the old URL answers, so that accepting a move never covers a redirect that is lost later. */
function moveEdit(from: string, to: string, hops: Hops): Edit {
  const arrives = hops.at(-1)?.[1] === pathKey(to);
  const isSound = arrives && hops.length === 1 && isPermanent(hops[0]);
  const summary = isSound
    ? 'Moved'
    : arrives
      ? `Moved, by ${hops.length > 1 ? 'a chain of redirects' : 'a temporary redirect'}`
      : `Moved, ${hops.length > 0 ? 'but redirected elsewhere' : 'with no redirect'}`;
  const traits: Edit['traits'] = isSound ? [] : [arrives ? 'served-badly' : 'unredirected'];
  return {
    kind: 'page-moved',
    subject: PAGE,
    context: describeHops({ hops }),
    before: pathKey(from),
    after: pathKey(to),
    summary,
    traits,
  };
}

/** Pairs pages that are gone with pages that are new, and compares them. Links that follow them are then no change. */
export async function pairMovedPages(revision: Revision): Promise<void> {
  const { pages, store } = revision;
  const known = new Map<string, Hops>();
  const hopsOf = (record: PageRecord): Hops => {
    const hash = !isFailure(record) && record.redirect && servedHashOf(record);
    if (hash && !known.has(hash)) known.set(hash, loadRecord(store, SERVED, hash).answer?.hops ?? []);
    return (hash && known.get(hash)) || [];
  };
  const pairs = pairsAmong(pages, hopsOf, revision);
  if (pairs.size > 0)
    revision.noteMoves(Object.fromEntries(Array.from(pairs, ([old, now]) => [pathKey(old.path), now.path])));

  const arrivals = new Set(pairs.values());
  await inLanes(
    pages.filter((page) => !arrivals.has(page)),
    LANES,
    async (page) => {
      const { path, before, after, movedTo, oldUrl } = page;
      const now = pairs.get(page);
      if (now) {
        const records = { before, after: now.after } as Pair<ContentRecord>;
        const edits = [moveEdit(path, now.path, hopsOf(after))];
        await revision.compare(path, records, edits, now.path);
        await revision.noteArrival(now.path, records, edits, path);
        return;
      }
      if (isFailure(before) || isFailure(after)) return;
      // Whoever wrote the map knows of the move, but not that the old URL leads nowhere.
      const move =
        movedTo && oldUrl && servedByServer(revision, after)
          ? moveEdit(path, movedTo, unfollowedHops(oldUrl, movedTo) ?? hopsOf(oldUrl))
          : undefined;
      const edits = move?.traits?.length ? [move] : [];
      const mayFollow = pairs.size > 0 && page.changes.some((id) => followable(revision.changeOf(id)));
      if (edits.length > 0 || mayFollow) await revision.compare(path, { before, after }, edits, movedTo);
    },
  );
}

/** With `followlocation: false`, a redirect is an unreadable page that still says where it leads. */
function unfollowedHops(record: PageRecord, due: string): Hops | undefined {
  if (!isFailure(record) || !isRedirect(record)) return undefined;
  const { pathname, search } = new URL(record.redirect);
  const to = pathKey(pathname + search);
  return [[record.status, to.endsWith(pathKey(due)) ? pathKey(due) : to]];
}

const followable = (change: Pick<Edit, 'kind' | 'subject'>): boolean =>
  isLinkEdit(change) || change.kind === 'response';

const servedByServer = ({ store }: Revision, page: ContentRecord): boolean =>
  !!loadRecord(store, SERVED, servedHashOf(page)).answer;

function pairsAmong(
  pages: PageOutcome[],
  hopsOf: (record: PageRecord) => Hops,
  { store }: Revision,
): Map<PageOutcome, PageOutcome> {
  const landingOf = (record: PageRecord): string | undefined => hopsOf(record).at(-1)?.[1];
  const ownPages = pages.filter(({ before, movedTo }) => !isFailure(before) && !landingOf(before) && !movedTo);
  const gone = ownPages.filter(({ after }) => isMissing(after) || landingOf(after));
  const fresh = pages.filter(
    ({ outcome, isNew, after }) => (outcome === 'added' || isNew) && !isFailure(after) && !landingOf(after),
  );
  const freshByPath = new Map(fresh.map((page) => [pathKey(page.path), page]));

  const pairs = new Map<PageOutcome, PageOutcome>();
  // A redirect says where a page went, unless many lead there.
  for (const [landing, [old, another]] of groupBy(gone, ({ after }) => landingOf(after))) {
    const now = landing && !another && freshByPath.get(landing);
    if (now) pairs.set(old, now);
  }
  const taken = new Set([...pairs.keys(), ...pairs.values()]);
  const lone = new Set([...gone, ...fresh]);
  const byPath = new Map(pages.map((page) => [page.path, page]));
  const pathsOf = (own: PageOutcome[]): string[] => own.filter((page) => !taken.has(page)).map(({ path }) => path);
  const found = findMoves({
    lone: { before: pathsOf(gone), after: pathsOf(fresh) },
    others: pathsOf(ownPages.filter((page) => !lone.has(page))),
    read(side, path) {
      const page = store.load((byPath.get(path) as PageOutcome)[side]);
      return isFailure(page) ? undefined : page;
    },
  });
  for (const [old, now] of found) pairs.set(byPath.get(old) as PageOutcome, byPath.get(now) as PageOutcome);
  return pairs;
}
