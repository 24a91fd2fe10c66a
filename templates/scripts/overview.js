import { cardText, changeCard, factsOf } from './cards.js';
import { element, host, isShortcut, plural } from './dom.js';
import { fragment, pageFilter, readState, writeState } from './state.js';

const PAGE_LINKS_ON_CARD = 4;

const byId = (id) => document.getElementById(id);

function diffLink(data, [, , hash], state = {}) {
  if (!hash) return undefined;
  return host === 'single' ? fragment({ ...state, page: hash }) : `${data.diffs}/${hash}.html${fragment(state)}`;
}

function pageRow(data, page) {
  const [path, result, , own = 0, count = 0, note, written] = page;
  const href = (written || path).replace(/[\s"<>#\\]/g, encodeURIComponent);
  const sideLink = (side, name, lacksIt) => {
    const base = data.links[side];
    const live = typeof base === 'string' && (href === '/' ? base : base.replace(/\/+$/, '') + href);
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

function changeRow(data, [card, pages]) {
  const links = pages.slice(0, PAGE_LINKS_ON_CARD).map((index, position) => {
    const page = data.pages[index];
    const href = diffLink(data, page) ?? fragment({ view: 'pages', change: card[0], q: '', status: '' });
    return element('a', { href, class: position === 0 ? 'step' : '' }, page[0]);
  });
  if (pages.length > links.length) {
    const href = fragment({ view: 'pages', change: card[0], q: '', own: '', status: '' });
    links.push(element('a', { href }, `All ${plural(pages.length, 'page')}`));
  }
  return changeCard(card, links);
}

function findChanges(data, { q = '', own }) {
  const query = q.toLowerCase();
  const isOnPath = (index) => data.pages[index][0].toLowerCase().includes(query);
  const found = data.changes.filter(
    ([card, pages]) =>
      !(own && factsOf(card).isSiteWide) && (!query || cardText(card).includes(query) || pages.some(isOnPath)),
  );
  // What is left to review comes first.
  const isAccepted = ([card]) => factsOf(card).isAccepted;
  return [...found.filter((change) => !isAccepted(change)), ...found.filter(isAccepted)];
}

function findPages(data, state) {
  const matches = pageFilter(state);
  const change = data.changes.find(([[id]]) => id === state.change);
  const pages = change ? change[1].map((index) => data.pages[index]) : data.pages;
  const found = pages.filter(([path, result, , own]) => matches(path, result, own));
  const passes = ([, result]) => result === 'unchanged' || result === 'accepted';
  return [...found.filter((page) => !passes(page)), ...found.filter(passes)];
}

function describeList(data, state, items, showsPages) {
  const link = (changes, text) => element('a', { href: fragment(changes) }, text);
  if (showsPages) {
    const count = plural(items.length, 'page');
    return state.change ? [`${count} with change ${state.change}. `, link({ change: '' }, 'Show all pages')] : [count];
  }
  const pages = new Set(items.flatMap(([, indexes]) => indexes)).size;
  const errors = data.pages.filter(([, result]) => result === 'error').length;
  const toErrors = link(
    { view: 'pages', status: 'error', q: '', change: '' },
    `${plural(errors, 'page')} could not be compared`,
  );
  return [
    items.length > 0 ? `${plural(items.length, 'change')} on ${plural(pages, 'page')}. ` : 'No changes. ',
    errors > 0 ? toErrors : '',
  ];
}

/** Only a batch is drawn at a time, which keeps a list of 100,000 quick. */
function drawList(items, batch, draw) {
  const [list, more] = [byId('list'), byId('more')];
  const addBatch = () => {
    list.append(...items.slice(list.children.length, list.children.length + batch).map(draw));
    more.hidden = list.children.length === items.length;
    more.textContent = `Show more (${(items.length - list.children.length).toLocaleString('en-US')} left)`;
  };
  list.replaceChildren();
  more.onclick = () => {
    const first = list.children.length;
    addBatch();
    list.children[first]?.querySelector('a, button')?.focus();
  };
  addBatch();
}

function drawOverview(data) {
  const state = readState();
  const showsPages = state.view ? state.view === 'pages' : data.changes.length === 0;
  for (const view of ['changes', 'pages']) {
    const tab = byId(`${view}-tab`);
    tab.href = fragment({ view, change: '' });
    if (showsPages === (view === 'pages')) tab.setAttribute('aria-current', 'page');
    else tab.removeAttribute('aria-current');
  }
  byId('search').value = state.q ?? '';
  byId('search').placeholder = showsPages ? 'Search paths' : 'Search changes and paths';
  byId('own').checked = Boolean(state.own);
  byId('statuses').hidden = !showsPages;
  for (const box of byId('statuses').elements) box.checked = (state.status ?? '').split(',').includes(box.value);

  const items = showsPages ? findPages(data, state) : findChanges(data, state);
  byId('shown').replaceChildren(...describeList(data, state, items, showsPages));
  drawList(items, showsPages ? 200 : 100, (item) => (showsPages ? pageRow : changeRow)(data, item));
}

/** The arrow keys step from diff to diff, and Enter opens one. */
function stepThroughList(event) {
  if (byId('overview').hidden || !isShortcut(event)) return;
  if (event.key === '/') {
    event.preventDefault();
    byId('search').focus();
  }
  const step = { ArrowRight: 1, j: 1, ArrowLeft: -1, k: -1 }[event.key];
  const rows = [...byId('list').querySelectorAll('.step')];
  const current = rows.findIndex((link) => link.closest('li').contains(document.activeElement));
  const move = step ?? (current >= 0 ? { ArrowDown: 1, ArrowUp: -1 }[event.key] : undefined);
  if (!move) return;
  event.preventDefault();
  (rows[current + move] ?? (move > 0 ? byId('more') : undefined))?.focus();
}

export function startOverview() {
  const data = JSON.parse(byId('data').textContent);
  byId('plain').remove();
  byId('browser').hidden = false;
  byId('browser').addEventListener('input', () => {
    const status = [...byId('statuses').elements].filter((box) => box.checked).map((box) => box.value);
    writeState({ q: byId('search').value, own: byId('own').checked ? '1' : '', status: status.join() });
    drawOverview(data);
  });
  addEventListener('hashchange', () => drawOverview(data));
  addEventListener('keydown', stepThroughList);
  drawOverview(data);
}
