// The overview's verdict, toolbar, list and keys.

import { canDecide, focusCard } from './accept-undo.js';
import { redrawCards } from './change-cards.js';
import { element, findAll, findClosest, findRequired, formatCount, isShortcut, plural } from './dom.js';
import { drawGallery } from './gallery.js';
import { chooseTab, TABS } from './overview-tabs.js';
import { getReviewState } from './read-data.js';
import { buildFragment, readUrlState, writeUrlState } from './url-state.js';

/** @import { Overview } from './overview-data.js' */
/** @import { TabContent } from './overview-tabs.js' */

function findFilterFields() {
  const [search, hideSiteWide] = [findRequired('#search'), findRequired('#own')];
  if (!(search instanceof HTMLInputElement && hideSiteWide instanceof HTMLInputElement))
    throw new Error('The report has no filter fields');
  return { search, hideSiteWide, statuses: [...findRequired('#statuses').querySelectorAll('input')] };
}

/**
 * Only one batch is drawn at a time, which keeps a list of 100,000 quick.
 * @param {TabContent} content
 */
function drawList({ count, batchSize, buildItem }) {
  const [list, more] = [findRequired('#list'), findRequired('#more')];
  const addBatch = () => {
    const first = list.children.length;
    const length = Math.min(batchSize, count - first);
    list.append(...Array.from({ length }, (_, offset) => buildItem(first + offset)));
    more.hidden = list.children.length === count;
    more.textContent = `Show more (${formatCount(count - list.children.length)} left)`;
  };
  list.replaceChildren();
  more.onclick = () => {
    const first = list.children.length;
    addBatch();
    findAll('a, button', list.children[first])[0]?.focus();
  };
  addBatch();
}

/**
 * Draws the tab and the filters that the URL names.
 * @param {Overview} overview
 */
function drawTab(overview) {
  const state = readUrlState();
  const current = chooseTab(overview, state);
  for (const name of Object.keys(TABS)) {
    const tab = findRequired(`#${name}-tab`);
    tab.setAttribute('href', buildFragment({ view: name, change: '', group: '' }));
    if (name === current) tab.setAttribute('aria-current', 'page');
    else tab.removeAttribute('aria-current');
  }
  const { search, hideSiteWide, statuses } = findFilterFields();
  search.value = state.q ?? '';
  search.placeholder = current === 'pages' ? 'Search paths' : 'Search changes and paths';
  hideSiteWide.checked = Boolean(state.own);
  for (const box of statuses) box.checked = (state.status ?? '').split(',').includes(box.value);
  findRequired('#statuses').hidden = current !== 'pages';
  findRequired('#deciding').hidden = current === 'pages' || !canDecide;

  const content = TABS[current](overview, state);
  findRequired('#shown').replaceChildren(...content.summary);
  drawList(content);
  return content;
}

/** @param {Overview} overview */
function showVerdict({ pages }) {
  const { passed, headline, subline, counts, groupsLeft, groupCount, acceptedPages } = getReviewState();
  for (const page of pages) page.result = page.outcome;
  for (const index of acceptedPages) pages[index].result = 'accepted';
  findRequired('#verdict').className = `verdict ${passed ? 'passed' : 'failed'}`;
  findRequired('#headline').replaceChildren(element('span', { 'aria-hidden': 'true' }, passed ? '✓ ' : '✕ '), headline);
  findRequired('#subline').textContent = subline;
  findRequired('#left').textContent = `${formatCount(groupsLeft)} of ${plural(groupCount, 'group')} left`;
  for (const [result, count] of Object.entries(counts)) {
    const label = findRequired(`#statuses [value=${result}]`).parentElement;
    if (!label) continue;
    label.hidden = count === 0;
    findRequired('.count', label).textContent = formatCount(count);
  }
}

/**
 * The arrow keys move the focus from one item's diff link to the next, and Enter opens the diff.
 * @param {KeyboardEvent} event
 */
function onOverviewKey(event) {
  if (findRequired('#overview').hidden || !isShortcut(event)) return;
  if (event.key === '/') {
    event.preventDefault();
    findRequired('#search').focus();
  }
  const items = findAll('#list .step').map((link) => link.closest('li'));
  const current = items.findIndex((item) => item?.contains(document.activeElement));
  // Outside the list, the up and down arrows scroll as usual.
  const step =
    { ArrowRight: 1, j: 1, ArrowLeft: -1, k: -1 }[event.key] ??
    (current >= 0 ? { ArrowDown: 1, ArrowUp: -1 }[event.key] : undefined);
  if (!step) return;
  event.preventDefault();
  if (items[current + step]) focusCard(items[current + step]);
  else if (step > 0) findRequired('#more').focus();
}

/** @param {Overview} overview */
export function startOverview(overview) {
  findRequired('#plain').remove();
  findRequired('#browser').hidden = false;
  showVerdict(overview);
  drawGallery(overview);
  let content = drawTab(overview);
  const redraw = () => {
    content = drawTab(overview);
  };
  findRequired('#toolbar').addEventListener('input', () => {
    const { search, hideSiteWide, statuses } = findFilterFields();
    const status = statuses.filter((box) => box.checked).map((box) => box.value);
    writeUrlState({ q: search.value, own: hideSiteWide.checked ? '1' : '', status: status.join() });
    redraw();
  });
  addEventListener('hashchange', redraw);
  addEventListener('keydown', onOverviewKey);
  addEventListener('review-state', () => {
    showVerdict(overview);
    drawGallery(overview);
    // While the focus is in the list, the cards keep their order. Otherwise the next key could accept the wrong card.
    if (findClosest(document.activeElement, '#list, #deciding')) redrawCards(findRequired('#list'), content.buildItem);
    else redraw();
  });
}
