import { cardText, changeCard, factsOf, redrawCards } from './cards.js';
import { canDecide, focusCard } from './decisions.js';
import { element, isShortcut, plural } from './dom.js';
import { groupCard, groupFacts, groupText, readGroups } from './groups.js';
import { pageLinks, pageRow } from './rows.js';
import { fragment, pageFilter, readState, writeState } from './state.js';

const byId = (id) => document.getElementById(id);

/** What is left to review comes first. */
function findCards(data, items, { q = '', own }, { facts, text, pages }) {
  const query = q.toLowerCase();
  const isOnPath = (index) => data.pages[index][0].toLowerCase().includes(query);
  const [open, accepted] = [[], []];
  for (const item of items) {
    const { isAccepted, isSiteWide } = facts(item);
    if (!(own && isSiteWide) && (!query || text(item).includes(query) || pages(item).some(isOnPath)))
      (isAccepted ? accepted : open).push(item);
  }
  return [...open, ...accepted];
}

const CHANGE = { facts: ([card]) => factsOf(card), text: ([card]) => cardText(card), pages: ([, pages]) => pages };
const GROUP = { facts: groupFacts, text: groupText, pages: ({ pages }) => pages };

const VIEWS = {
  groups: {
    batch: 100,
    find: (data, state) => findCards(data, data.groups, state, GROUP),
    pagesOf: GROUP.pages,
    draw(data, group, previous) {
      const links = pageLinks(data, group.id, groupFacts(group).openPages || group.pages);
      return groupCard(group, links, previous?.stake !== group.stake && data.stakes[group.stake]);
    },
  },
  changes: {
    batch: 100,
    find: (data, state) =>
      findCards(data, data.groups.find(({ id }) => id === state.group)?.changes ?? data.changes, state, CHANGE),
    pagesOf: CHANGE.pages,
    draw: (data, [card, pages]) => changeCard(card, pageLinks(data, card[0], factsOf(card).openPages ?? pages)),
  },
  pages: {
    batch: 200,
    find(data, state) {
      const matches = pageFilter(state);
      const indexes =
        data.groups.find(({ id }) => id === state.change)?.pages ??
        data.changes.find(([[id]]) => id === state.change)?.[1];
      const pages = indexes ? indexes.map((index) => data.pages[index]) : data.pages;
      const found = pages.filter(([path, result, , own]) => matches(path, result, own));
      const passes = ([, result]) => result === 'unchanged' || result === 'accepted';
      return [...found.filter((page) => !passes(page)), ...found.filter(passes)];
    },
    draw: pageRow,
  },
};

function describeList(data, state, items, view) {
  const link = (changes, text) => element('a', { href: fragment(changes) }, text);
  if (view === 'pages') {
    const count = plural(items.length, 'page');
    return state.change ? [`${count} with ${state.change}. `, link({ change: '' }, 'Show all pages')] : [count];
  }
  const pages = new Set(items.flatMap(VIEWS[view].pagesOf)).size;
  const errors = window.sitediffRun.counts.error;
  const group = view === 'changes' && data.groups.find(({ id }) => id === state.group);
  return [
    items.length > 0
      ? `${plural(items.length, view.slice(0, -1))} on ${plural(pages, 'page')}${group ? `, in: ${group.title}` : ''}. `
      : 'No changes. ',
    group ? link({ view: 'groups', group: '' }, 'Back to the groups') : '',
    errors > 0 && !group
      ? link({ view: 'pages', status: 'error', q: '', change: '' }, `${plural(errors, 'page')} could not be compared`)
      : '',
  ];
}

/** Only a batch is drawn at a time, which keeps a list of 100,000 quick. */
function drawList(count, batch, draw) {
  const [list, more] = [byId('list'), byId('more')];
  const addBatch = () => {
    const first = list.children.length;
    list.append(...Array.from({ length: Math.min(batch, count - first) }, (_, offset) => draw(first + offset)));
    more.hidden = list.children.length === count;
    more.textContent = `Show more (${(count - list.children.length).toLocaleString('en-US')} left)`;
  };
  list.replaceChildren();
  more.onclick = () => {
    const first = list.children.length;
    addBatch();
    list.children[first]?.querySelector('a, button')?.focus();
  };
  addBatch();
}

/** Returns the function that draws the item at a position of the list. */
function drawOverview(data) {
  const state = readState();
  const view = Object.hasOwn(VIEWS, state.view ?? '') ? state.view : data.changes.length > 0 ? 'groups' : 'pages';
  for (const name of Object.keys(VIEWS)) {
    const tab = byId(`${name}-tab`);
    tab.href = fragment({ view: name, change: '', group: '' });
    if (name === view) tab.setAttribute('aria-current', 'page');
    else tab.removeAttribute('aria-current');
  }
  byId('search').value = state.q ?? '';
  byId('search').placeholder = view === 'pages' ? 'Search paths' : 'Search changes and paths';
  byId('own').checked = Boolean(state.own);
  byId('statuses').hidden = view !== 'pages';
  byId('deciding').hidden = view === 'pages' || !canDecide;
  for (const box of byId('statuses').elements) box.checked = (state.status ?? '').split(',').includes(box.value);

  const items = VIEWS[view].find(data, state);
  const draw = (index) => VIEWS[view].draw(data, items[index], items[index - 1]);
  byId('shown').replaceChildren(...describeList(data, state, items, view));
  drawList(items.length, VIEWS[view].batch, draw);
  return draw;
}

function showVerdict(data) {
  const { passed, headline, counts, groupsLeft, groupCount, acceptedPages } = window.sitediffRun;
  for (const [index, page] of data.pages.entries()) page[1] = data.outcomes[index];
  for (const index of acceptedPages) data.pages[index][1] = 'accepted';
  byId('verdict').className = `verdict ${passed ? 'passed' : 'failed'}`;
  byId('headline').replaceChildren(element('span', { 'aria-hidden': 'true' }, passed ? '✓ ' : '✕ '), headline);
  byId('subline').textContent = groupsLeft > 0 ? `${plural(groupsLeft, 'group')} to review` : '';
  byId('left').textContent = `${groupsLeft.toLocaleString('en-US')} of ${plural(groupCount, 'group')} left`;
  for (const box of byId('statuses').elements) {
    box.parentElement.hidden = counts[box.value] === 0;
    box.parentElement.querySelector('.count').textContent = counts[box.value].toLocaleString('en-US');
  }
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
  if (rows[current + move]) focusCard(rows[current + move].closest('li'));
  else if (move > 0) byId('more').focus();
}

export function startOverview() {
  const written = JSON.parse(byId('data').textContent);
  const data = { ...written, groups: readGroups(written), outcomes: written.pages.map(([, outcome]) => outcome) };
  let draw;
  const redraw = () => {
    draw = drawOverview(data);
  };
  byId('plain').remove();
  byId('browser').hidden = false;
  byId('toolbar').addEventListener('input', () => {
    const status = [...byId('statuses').elements].filter((box) => box.checked).map((box) => box.value);
    writeState({ q: byId('search').value, own: byId('own').checked ? '1' : '', status: status.join() });
    redraw();
  });
  addEventListener('hashchange', redraw);
  addEventListener('keydown', stepThroughList);
  addEventListener('review-state', () => {
    showVerdict(data);
    // Cards that changed places under the reader would get the next key.
    if (document.activeElement.closest('#list, #deciding')) redrawCards(byId('list'), draw);
    else redraw();
  });
  showVerdict(data);
  redraw();
}
