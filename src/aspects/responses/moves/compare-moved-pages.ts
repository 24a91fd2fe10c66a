import { forEachConcurrently } from '../../../base/for-each-concurrently.js';
import { groupBy } from '../../../base/group-by.js';
import type { Pair } from '../../../base/sides.js';
import { pathKey } from '../../../base/url-paths.js';
import type { Edit } from '../../../compare/change.js';
import { PAGE } from '../../../compare/change-subject-types-and-labels.js';
import type { PageOutcome } from '../../../review/results-file.js';
import { type ContentRecord, isFailure, isMissing, type PageRecord } from '../../../site/page-and-failure-types.js';
import { loadRecord } from '../../../snapshot/save-and-load-aspect-records.js';
import type { Revision } from '../../aspect.js';
import { getResponseHash, RESPONSE_RECORD } from '../page-serving-record-format.js';
import { describeHops, isPermanent, isRedirect, type StoredResponse } from '../status-redirects-headers-format.js';
import { findMoves } from './find-moved-pages-by-text.js';
import { isLinkEdit } from './ignore-links-that-follow-moves.js';

const CONCURRENCY = 32;

type Hops = StoredResponse['hops'];

/** The id holds how the old URL answers, so that accepting a move never covers a redirect that is lost later. */
function createMoveEdit(from: string, to: string, hops: Hops): Edit {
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
  const getHops = (record: PageRecord): Hops => {
    const hash = !isFailure(record) && record.redirect && getResponseHash(record);
    if (hash && !known.has(hash)) known.set(hash, loadRecord(store, RESPONSE_RECORD, hash).answer?.hops ?? []);
    return (hash && known.get(hash)) || [];
  };
  const pairs = findMovedPairs(pages, getHops, revision);
  if (pairs.size > 0)
    revision.noteMoves(Object.fromEntries(Array.from(pairs, ([old, now]) => [pathKey(old.path), now.path])));

  const arrivals = new Set(pairs.values());
  await forEachConcurrently(
    pages.filter((page) => !arrivals.has(page)),
    CONCURRENCY,
    async (page) => {
      const { path, before, after, movedTo, oldUrl } = page;
      const now = pairs.get(page);
      if (now) {
        const records = { before, after: now.after } as Pair<ContentRecord>;
        const edits = [createMoveEdit(path, now.path, getHops(after))];
        await revision.compare(path, records, edits, now.path);
        await revision.noteArrival(now.path, records, edits, path);
        return;
      }
      if (isFailure(before) || isFailure(after)) return;
      // The author of `path_map` knows of the move, so it is reported only if the old URL redirects badly.
      const move =
        movedTo && oldUrl && servedByServer(revision, after)
          ? createMoveEdit(path, movedTo, unfollowedHops(oldUrl, movedTo) ?? getHops(oldUrl))
          : undefined;
      const edits = move?.traits?.length ? [move] : [];
      const mayFollow = pairs.size > 0 && page.changes.some((id) => mayFollowMove(revision.changeOf(id)));
      if (edits.length > 0 || mayFollow) await revision.compare(path, { before, after }, edits, movedTo);
    },
  );
}

/** With `followlocation: false`, a redirect is an unreadable page that still says where it leads. */
function unfollowedHops(record: PageRecord, expected: string): Hops | undefined {
  if (!isFailure(record) || !isRedirect(record)) return undefined;
  const { pathname, search } = new URL(record.redirect);
  const to = pathKey(pathname + search);
  return [[record.status, to.endsWith(pathKey(expected)) ? pathKey(expected) : to]];
}

const mayFollowMove = (change: Pick<Edit, 'kind' | 'subject'>): boolean =>
  isLinkEdit(change) || change.kind === 'response';

const servedByServer = ({ store }: Revision, page: ContentRecord): boolean =>
  !!loadRecord(store, RESPONSE_RECORD, getResponseHash(page)).answer;

function findMovedPairs(
  pages: PageOutcome[],
  getHops: (record: PageRecord) => Hops,
  { store }: Revision,
): Map<PageOutcome, PageOutcome> {
  const getFinalTarget = (record: PageRecord): string | undefined => getHops(record).at(-1)?.[1];
  const directPages = pages.filter(({ before, movedTo }) => !isFailure(before) && !getFinalTarget(before) && !movedTo);
  const gone = directPages.filter(({ after }) => isMissing(after) || getFinalTarget(after));
  const added = pages.filter(
    ({ outcome, isNew, after }) => (outcome === 'added' || isNew) && !isFailure(after) && !getFinalTarget(after),
  );
  const addedByPath = new Map(added.map((page) => [pathKey(page.path), page]));

  const pairs = new Map<PageOutcome, PageOutcome>();
  // A redirect says where a page went, unless many lead there.
  for (const [target, [old, another]] of groupBy(gone, ({ after }) => getFinalTarget(after))) {
    const now = target && !another && addedByPath.get(target);
    if (now) pairs.set(old, now);
  }
  const taken = new Set([...pairs.keys(), ...pairs.values()]);
  const unpaired = new Set([...gone, ...added]);
  const byPath = new Map(pages.map((page) => [page.path, page]));
  const pathsOf = (outcomes: PageOutcome[]): string[] =>
    outcomes.filter((page) => !taken.has(page)).map(({ path }) => path);
  const found = findMoves({
    unpaired: { before: pathsOf(gone), after: pathsOf(added) },
    others: pathsOf(directPages.filter((page) => !unpaired.has(page))),
    read(side, path) {
      const page = store.load((byPath.get(path) as PageOutcome)[side]);
      return isFailure(page) ? undefined : page;
    },
  });
  for (const [old, now] of found) pairs.set(byPath.get(old) as PageOutcome, byPath.get(now) as PageOutcome);
  return pairs;
}
