// Unpacks the overview's rows into objects that refer to each other.

import { readEmbeddedJson, unpackRow } from './read-data.js';

/** @import { PageResult } from '../../src/base/events.js' */
/** @import { ChangeCard, OverviewData, OverviewGroup, OverviewPage } from '../../src/report/browser-data-format.js' */

/** @typedef {OverviewPage & { result: PageResult }} ListedPage `result` follows the decisions, and `outcome` does not. */
/** @typedef {{ card: ChangeCard, pageIndexes: number[], croppedPage?: number, croppedPath?: string }} ListedChange */
/** @typedef {OverviewGroup & { changes: ListedChange[], pageIndexes: number[] }} ListedGroup */
/** @typedef {{ pages: ListedPage[], changes: ListedChange[], groups: ListedGroup[] }} OverviewLists */
/** @typedef {Omit<OverviewData, keyof OverviewLists> & OverviewLists} Overview */

/** @returns {Overview | undefined} Undefined on a page's diff, which has no overview. */
export function readOverview() {
  const data = readEmbeddedJson('data');
  if (!data) return undefined;
  const pages = data.pages.map((row) => {
    const page = unpackRow('page', row);
    return Object.assign(page, { result: page.outcome });
  });
  /** @param {number} index */
  const findCroppedPage = (index) => ({ croppedPage: index, croppedPath: pages[index]?.path });
  const changes = data.changes.map(([row, pageIndexes]) => {
    const card = unpackRow('card', row);
    const screenshot = card.crop && card.imageNames && unpackRow('imageNames', card.imageNames).after;
    return { card, pageIndexes, ...(screenshot && findCroppedPage(data.croppedPages[screenshot])) };
  });
  const groups = data.groups.map((row) => {
    const group = unpackRow('group', row);
    const members = group.changeIndexes.map((index) => changes[index]);
    // A stylesheet's edit is also on pages that do not show it. Those come last, and the page in the crop comes first.
    const croppedPage = group.croppedChange === null ? undefined : members[group.croppedChange].croppedPage;
    const seenPages = new Set(members.flatMap(({ card, pageIndexes }) => (card.crop ? pageIndexes : [])));
    /** @param {number} index */
    const rank = (index) => (index === croppedPage ? 0 : seenPages.has(index) ? 1 : 2);
    const pageIndexes = [...new Set(members.flatMap((change) => change.pageIndexes))].sort(
      (a, b) => rank(a) - rank(b) || a - b,
    );
    return { ...group, changes: members, pageIndexes };
  });
  return { ...data, pages, changes, groups };
}
