// The rows of the overview's list of pages, and the links from a card to its pages.

import { element, hosting, plural } from './dom.js';
import { buildFragment } from './url-state.js';

/** @import { PageResult } from '../../src/base/events.js' */
/** @import { SideName } from '../../src/base/sides.js' */
/** @import { ListedPage, Overview } from './overview-data.js' */

const MAX_PAGE_LINKS = 4;

/** @param {string} path */
const encodeHref = (path) => path.replace(/[\s"<>#\\]/g, encodeURIComponent);

/**
 * @param {Overview} overview
 * @param {ListedPage} page
 * @param {string} mark What to mark in the page's screenshots.
 */
export function buildDiffUrl({ diffs }, { hash }, mark = '') {
  if (!hash) return undefined;
  return hosting === 'single' ? buildFragment({ page: hash, mark }) : `${diffs}/${hash}.html${buildFragment({ mark })}`;
}

/**
 * @param {Overview} overview
 * @param {ListedPage} page
 */
export function buildPageRow(overview, page) {
  const { path, result, ownChangeCount, changeCount, note, rawPath, movedPaths } = page;
  const href = encodeHref(rawPath || path);
  /**
   * @param {SideName} side
   * @param {string} label
   * @param {PageResult} resultIfMissing The result of a page that this side does not have.
   */
  const buildSideLink = (side, label, resultIfMissing) => {
    const base = overview.links[side];
    // What follows a `#` names a journey's step, which the live site does not know.
    const sideHref = encodeHref(movedPaths ? movedPaths[side] : (rawPath || path).split('#')[0]);
    const liveUrl = typeof base === 'string' && (sideHref === '/' ? base : base.replace(/\/+$/, '') + sideHref);
    const usesStoredPage = hosting === 'serve' && result !== 'error' && overview.prefersStoredPage[side];
    const url = usesStoredPage ? `/cache/${side}${href}` : liveUrl;
    return base && url && result !== resultIfMissing && element('a', { href: url, rel: 'noreferrer' }, label);
  };
  const diffUrl = buildDiffUrl(overview, page);
  const ownNote = ownChangeCount > 0 && ownChangeCount < changeCount ? `, ${ownChangeCount} of its own` : '';
  const hasBothSides = hosting === 'serve' && result !== 'added' && result !== 'removed' && result !== 'error';
  return element(
    'li',
    { class: 'page-row' },
    element('span', { class: `status ${result}` }, result),
    element(
      'span',
      { class: 'path' },
      path,
      diffUrl && element('small', {}, plural(changeCount, 'change') + ownNote),
      note && element('small', { class: 'note' }, note),
    ),
    element(
      'span',
      { class: 'links' },
      buildSideLink('before', 'Before', 'added'),
      buildSideLink('after', 'After', 'removed'),
      hasBothSides && element('a', { href: `/sidebyside${href}${buildFragment()}` }, 'Both'),
      diffUrl && element('a', { href: diffUrl, class: 'step', 'aria-label': `View diff of ${path}` }, 'View diff'),
    ),
  );
}

/**
 * Links to the first few pages that a change or group is on. The arrow keys stop at the first link, of class `step`.
 * @param {Overview} overview
 * @param {string} id
 * @param {number[]} pageIndexes
 * @param {string} [mark] What to mark in the pages' screenshots.
 */
export function buildPageLinks(overview, id, pageIndexes, mark) {
  const listUrl = buildFragment({ view: 'pages', change: id, group: '', q: '', own: '', status: '' });
  const links = pageIndexes.slice(0, MAX_PAGE_LINKS).map((index, position) => {
    const page = overview.pages[index];
    const href = buildDiffUrl(overview, page, mark) ?? listUrl;
    return element('a', { href, class: position === 0 ? 'step' : '' }, page.path);
  });
  return pageIndexes.length > links.length
    ? [...links, element('a', { href: listUrl }, `All ${plural(pageIndexes.length, 'page')}`)]
    : links;
}
