// What the overview's tabs Groups, Changes and Pages each list under the current filters.

import { buildChangeCard, getChangeSearchText, getChangeStatus } from './change-cards.js';
import { element, plural } from './dom.js';
import { buildGroupCard, getGroupSearchText, getGroupStatus } from './group-cards.js';
import { buildPageLinks, buildPageRow } from './page-rows.js';
import { getReviewState } from './read-data.js';
import { buildFragment, createPageFilter } from './url-state.js';

/** @import { CardStatus } from '../../src/report/browser-data-format.js' */
/** @import { ListedGroup, ListedPage, Overview } from './overview-data.js' */
/** @import { UrlState } from './url-state.js' */

/**
 * @typedef {object} TabContent
 * @property {number} count
 * @property {number} batchSize How many items are drawn before "Show more".
 * @property {(Node | string)[]} summary The line above the list.
 * @property {(index: number) => HTMLElement} buildItem
 */

/**
 * @param {UrlState} updates
 * @param {string} text
 */
const buildFilterLink = (updates, text) => element('a', { href: buildFragment(updates) }, text);

/**
 * Filters changes or groups, and puts those that are left to review first.
 * @template {{ pageIndexes: number[] }} Item
 * @param {Overview} overview
 * @param {Item[]} items
 * @param {UrlState} state
 * @param {(item: Item) => CardStatus} getStatus
 * @param {(item: Item) => string} getSearchText
 */
function filterCards({ pages }, items, { q = '', own }, getStatus, getSearchText) {
  const query = q.toLowerCase();
  /** @param {Item} item */
  const matchesQuery = (item) =>
    getSearchText(item).includes(query) ||
    item.pageIndexes.some((index) => pages[index].path.toLowerCase().includes(query));
  /** @type {Record<'open' | 'accepted', Item[]>} */
  const found = { open: [], accepted: [] };
  for (const item of items) {
    const { isAccepted, isSiteWide } = getStatus(item);
    if (!(own && isSiteWide) && (!query || matchesQuery(item))) found[isAccepted ? 'accepted' : 'open'].push(item);
  }
  return [...found.open, ...found.accepted];
}

/**
 * @param {{ pageIndexes: number[] }[]} items
 * @param {'group' | 'change'} noun
 * @param {ListedGroup} [group] The group whose changes are listed.
 */
function summarizeCards(items, noun, group) {
  const pages = plural(new Set(items.flatMap(({ pageIndexes }) => pageIndexes)).size, 'page');
  const count =
    items.length > 0
      ? `${plural(items.length, noun)} on ${pages}${group ? `, in: ${group.title}` : ''}. `
      : 'No changes. ';
  if (group) return [count, buildFilterLink({ view: 'groups', group: '' }, 'Back to the groups')];
  const errors = getReviewState().counts.error;
  if (errors === 0) return [count];
  const text = `${plural(errors, 'page')} could not be compared`;
  return [count, buildFilterLink({ view: 'pages', status: 'error', q: '', change: '' }, text)];
}

/**
 * @param {Overview} overview
 * @param {UrlState} state
 * @returns {TabContent}
 */
function listGroups(overview, state) {
  const groups = filterCards(overview, overview.groups, state, getGroupStatus, getGroupSearchText);
  return {
    count: groups.length,
    batchSize: 100,
    summary: summarizeCards(groups, 'group'),
    buildItem(index) {
      const group = groups[index];
      const pages = getGroupStatus(group).openPages ?? group.pageIndexes;
      const links = buildPageLinks(overview, group.id, pages, group.croppedChange === null ? '' : group.id);
      const startsSeverity = groups[index - 1]?.severity !== group.severity;
      return buildGroupCard(group, links, startsSeverity ? overview.severityNames[group.severity] : undefined);
    },
  };
}

/**
 * @param {Overview} overview
 * @param {UrlState} state
 * @returns {TabContent}
 */
function listChanges(overview, state) {
  const group = overview.groups.find(({ id }) => id === state.group);
  const changes = filterCards(
    overview,
    (group ?? overview).changes,
    state,
    ({ card }) => getChangeStatus(card),
    ({ card }) => getChangeSearchText(card),
  );
  return {
    count: changes.length,
    batchSize: 100,
    summary: summarizeCards(changes, 'change', group),
    buildItem(index) {
      const { card, pageIndexes, croppedPath } = changes[index];
      const pages = getChangeStatus(card).openPages ?? pageIndexes;
      return buildChangeCard(card, buildPageLinks(overview, card.id, pages, card.crop?.key), croppedPath);
    },
  };
}

/** @param {ListedPage} page */
const isPassing = ({ result }) => result === 'unchanged' || result === 'accepted';

/**
 * @param {Overview} overview
 * @param {UrlState} state
 * @returns {TabContent}
 */
function listPages(overview, state) {
  const chosen =
    overview.groups.find(({ id }) => id === state.change) ??
    overview.changes.find(({ card }) => card.id === state.change);
  const candidates = chosen?.pageIndexes.map((index) => overview.pages[index]) ?? overview.pages;
  const found = candidates.filter(createPageFilter(state));
  const pages = [...found.filter((page) => !isPassing(page)), ...found.filter(isPassing)];
  const count = plural(pages.length, 'page');
  return {
    count: pages.length,
    batchSize: 200,
    summary: state.change
      ? [`${count} with ${state.change}. `, buildFilterLink({ change: '' }, 'Show all pages')]
      : [count],
    buildItem: (index) => buildPageRow(overview, pages[index]),
  };
}

export const TABS = { groups: listGroups, changes: listChanges, pages: listPages };

/**
 * @param {Overview} overview
 * @param {UrlState} state
 * @returns {keyof typeof TABS}
 */
export function chooseTab({ changes }, { view }) {
  if (view === 'groups' || view === 'changes' || view === 'pages') return view;
  return changes.length > 0 ? 'groups' : 'pages';
}
