// The overview's rows of pages, and its links to them.

import { element, host, plural } from './dom.js';
import { fragment } from './state.js';

const PAGE_LINKS_ON_CARD = 4;

const hrefOf = (path) => path.replace(/[\s"<>#\\]/g, encodeURIComponent);

function diffLink(data, [, , hash], state = {}) {
  if (!hash) return undefined;
  return host === 'single' ? fragment({ ...state, page: hash }) : `${data.diffs}/${hash}.html${fragment(state)}`;
}

export function pageRow(data, page) {
  const [path, result, , own = 0, count = 0, note, written, moved] = page;
  const href = hrefOf(written || path);
  const sideLink = (side, name, lacksIt) => {
    const base = data.links[side];
    const own = moved ? hrefOf(moved[side]) : href;
    const live = typeof base === 'string' && (own === '/' ? base : base.replace(/\/+$/, '') + own);
    const url = host === 'serve' && result !== 'error' && data.stored[side] ? `/cache/${side}${href}` : live;
    return base && url && result !== lacksIt && element('a', { href: url, rel: 'noreferrer' }, name);
  };
  const diff = diffLink(data, page);
  const counts = diff && plural(count, 'change') + (own > 0 && own < count ? `, ${own} of its own` : '');
  const hasBoth = host === 'serve' && !['added', 'removed', 'error'].includes(result);
  return element(
    'li',
    { class: 'page-row' },
    element('span', { class: `status ${result}` }, result),
    element(
      'span',
      { class: 'path' },
      path,
      counts && element('small', {}, counts),
      note && element('small', { class: 'note' }, note),
    ),
    element(
      'span',
      { class: 'links' },
      sideLink('before', 'Before', 'added'),
      sideLink('after', 'After', 'removed'),
      hasBoth && element('a', { href: `/sidebyside${href}${fragment()}` }, 'Both'),
      diff && element('a', { href: diff, class: 'step', 'aria-label': `View diff of ${path}` }, 'View diff'),
    ),
  );
}

/** To the first few of the pages that a change or a group is on. The keys step to the first. */
export function pageLinks(data, id, pages) {
  const list = fragment({ view: 'pages', change: id, group: '', q: '', own: '', status: '' });
  const links = pages.slice(0, PAGE_LINKS_ON_CARD).map((index, position) => {
    const page = data.pages[index];
    return element('a', { href: diffLink(data, page) ?? list, class: position === 0 ? 'step' : '' }, page[0]);
  });
  return pages.length > links.length
    ? [...links, element('a', { href: list }, `All ${plural(pages.length, 'page')}`)]
    : links;
}
