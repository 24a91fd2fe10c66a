// The filters live in the URL's fragment, so that they survive a reload, can be shared, and follow from page to page.

/** @import { PageResult } from '../../src/base/events.js' */

/**
 * @typedef {object} UrlState
 * @property {string} [view] The overview's tab: `groups`, `changes` or `pages`.
 * @property {string} [q] The search text.
 * @property {string} [own] Set to hide site-wide changes.
 * @property {string} [status] The results to list, such as `changed,error`.
 * @property {string} [group] The id of the group whose changes are listed.
 * @property {string} [change] The id of the change or group whose pages are listed.
 * @property {string} [page] The hash of the page that a report in one file shows.
 * @property {string} [layout] `split` for a side-by-side diff.
 * @property {string} [mark] The id of the group, or the key of the crop, that a page's screenshots mark.
 * @property {string} [line] The line to scroll to. Links do not carry it on.
 */

/** @returns {UrlState} */
export function readUrlState() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** @param {UrlState} updates An empty string removes a key. */
export function buildFragment(updates = {}) {
  const entries = Object.entries({ ...readUrlState(), line: '', ...updates }).filter(([, value]) => value);
  return `#${new URLSearchParams(entries)}`;
}

/** @param {UrlState} updates */
export function writeUrlState(updates) {
  history.replaceState(null, '', buildFragment(updates));
}

/**
 * @param {UrlState} state
 * @returns {(page: { path: string, result: PageResult, ownChangeCount: number }) => boolean}
 */
export function createPageFilter({ q = '', status, own }) {
  const wanted = status?.split(',');
  const query = q.toLowerCase();
  // A page that could not be read has no changes, and must not be hidden for that.
  return ({ path, result, ownChangeCount }) =>
    (!wanted || wanted.includes(result)) &&
    (!own || ownChangeCount > 0 || result === 'error') &&
    path.toLowerCase().includes(query);
}
