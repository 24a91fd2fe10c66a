// The pager, cards, buttons and keys on one page's diff and on its other views.

import { buildChangeCard, getChangeStatus, redrawCards } from './change-cards.js';
import { button, element, find, findAll, findRequired, formatCount, hosting, isShortcut, plural } from './dom.js';
import { getReviewState, readEmbeddedJson, unpackRow } from './read-data.js';
import { addScreenshots } from './screenshot-slider.js';
import { buildFragment, createPageFilter, readUrlState, writeUrlState } from './url-state.js';

/** @import { ChangeCard, PagerEntry } from '../../src/report/browser-data-format.js' */

/** With more changes than this, the list of cards starts collapsed. */
const MAX_EXPANDED_CARDS = 3;

/**
 * Links to the previous and next of the changed pages that match the overview's filters.
 * @param {HTMLElement} main
 */
function addPager(main) {
  const state = readUrlState();
  const matches = createPageFilter(state.view === 'pages' ? state : { own: state.own });
  const { hash, root, view } = main.dataset;
  const pages = getReviewState()
    .pages.map((row) => unpackRow('pagerEntry', row))
    .filter((page) => page.hash === hash || matches(page));
  const position = pages.findIndex((page) => page.hash === hash);
  if (position < 0) return;
  /**
   * @param {PagerEntry | undefined} page
   * @param {'prev' | 'next'} rel
   * @param {string} text
   */
  const buildLink = (page, rel, text) => {
    if (!page) return '';
    const keepsView = page.hasHtmlViews && (view === 'text' || view === 'structure');
    const href = keepsView ? `${root}views/${page.hash}.${view}.html` : `${root}diffs/${page.hash}.html`;
    return element('a', { href, rel, title: page.path, 'data-page': page.hash }, text);
  };
  findRequired('.pager', main).append(
    buildLink(pages[position - 1], 'prev', '‹ Previous page'),
    element('span', { class: 'muted' }, `${formatCount(position + 1)} of ${formatCount(pages.length)}`),
    buildLink(pages[position + 1], 'next', 'Next page ›'),
  );
}

/** @param {HTMLElement} main */
function addFiltersToLinks(main) {
  for (const link of findAll('.back, .view, .pager a', main).filter((node) => node instanceof HTMLAnchorElement)) {
    if (hosting !== 'single') link.hash = buildFragment();
    else link.href = buildFragment({ page: link.matches('.back') ? '' : (link.dataset.page ?? main.dataset.hash) });
  }
}

/** @param {HTMLElement} main */
function addCards(main) {
  const script = find('.cards', main);
  if (!script) return;
  const cards = (readEmbeddedJson('cards', main) ?? []).map((row) => unpackRow('card', row));
  /** @param {ChangeCard} card */
  const rank = (card) => (getChangeStatus(card).isAccepted || getChangeStatus(card).isSiteWide ? 1 : 0);
  cards.sort((a, b) => rank(a) - rank(b) || Number(!a.crop) - Number(!b.crop));
  const total = Number(script.dataset.count);
  const siteWide = cards.filter((card) => getChangeStatus(card).isSiteWide).length;
  const inFiles = cards.filter(({ file }) => file).length;
  const counts = [
    inFiles > 0 && inFiles < total && `${inFiles} in files that it loads`,
    siteWide > 0 && `${siteWide} site-wide`,
  ];
  // The counts are of the cards, so they would be wrong for a list that is cut short.
  const notes = total > cards.length ? [`the first ${cards.length} are listed`] : counts.filter(Boolean);
  const summary = `${plural(total, 'change')} on this page${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
  const screenshots = new Set(readEmbeddedJson('shots', main)?.map(({ after }) => after));
  /** @param {ChangeCard} card */
  const buildPageCard = (card) => {
    const isOwnCrop = card.imageNames && screenshots.has(unpackRow('imageNames', card.imageNames).after ?? '');
    return buildChangeCard(card, [], isOwnCrop ? 'this page' : 'another page');
  };
  const list = element('ul', { class: 'list' }, cards.map(buildPageCard));
  const details = element('details', { class: 'page-changes' }, element('summary', {}, summary), list);
  // A change with no lines in the diff, such as a response header, shows only on its card.
  details.open = total <= MAX_EXPANDED_CARDS || 'open' in script.dataset || !find('.diff', main);
  script.after(details);
  addEventListener('review-state', () => redrawCards(list, (index) => buildPageCard(cards[index])));
}

/**
 * Side by side, each unchanged line needs a copy for the left column.
 * @param {HTMLElement} diff
 */
function duplicateUnchangedLines(diff) {
  for (const row of findAll('.same > div', diff)) {
    const lineNumber = row.dataset.a ?? row.dataset.n ?? '';
    const content = Array.from(row.childNodes, (node) => node.cloneNode(true));
    row.before(element('div', { class: 'twin', 'data-n': lineNumber, 'aria-hidden': 'true' }, content));
  }
}

/**
 * @param {HTMLElement} main
 * @param {HTMLElement} diff
 */
function buildLayoutButtons(main, diff) {
  const unified = button('Unified', () => setLayout(false));
  const sideBySide = button('Side by side', () => setLayout(true));
  /** @param {boolean} isSplit */
  function setLayout(isSplit) {
    if (isSplit && !find('.twin', diff)) duplicateUnchangedLines(diff);
    diff.classList.toggle('split', isSplit);
    unified.setAttribute('aria-pressed', String(!isSplit));
    sideBySide.setAttribute('aria-pressed', String(isSplit));
    const layout = isSplit ? 'split' : '';
    if ((readUrlState().layout ?? '') !== layout) writeUrlState({ layout });
    addFiltersToLinks(main);
  }
  setLayout(readUrlState().layout === 'split');
  return [unified, sideBySide];
}

/**
 * @param {HTMLElement} main
 * @param {number} step 1 for the next change, and -1 for the previous.
 */
function stepToChange(main, step) {
  const hasOnlyCards = find('.page-changes', main) && !find('.diff', main);
  const selector = hasOnlyCards ? '.card' : '.change, .reading del, .reading ins, :scope > .list > .card';
  const stops = findAll(selector, main).filter(
    (stop) => !(stop.matches('ins') && stop.previousSibling?.nodeName === 'DEL'),
  );
  const current = stops.findIndex((stop) => stop.matches('.current'));
  const next = stops[Math.max(0, current + step)];
  if (!next) return;
  stops[current]?.classList.remove('current');
  next.classList.add('current');
  next.tabIndex = -1;
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: 'start' });
}

/** @param {HTMLElement} main */
function addControls(main) {
  const content = find('.diff, .reading, :scope > .list', main);
  if (!content) return;
  const [k, j, left, right] = ['k', 'j', '←', '→'].map((key) => element('kbd', {}, key));
  content.before(
    element(
      'div',
      { class: 'controls' },
      content.matches('.diff') && buildLayoutButtons(main, content),
      button('↑ Previous change', () => stepToChange(main, -1)),
      button('↓ Next change', () => stepToChange(main, 1)),
      element('span', { class: 'muted keys' }, k, ' ', j, ' changes · ', left, ' ', right, ' pages'),
    ),
  );
}

export function startDiffPage() {
  // A diff file that was copied without the report's data still works as a static page.
  if (!window.sitediffRun) return;
  const main = findRequired('main.page');
  const line = Number(readUrlState().line);
  addPager(main);
  addCards(main);
  addScreenshots(main, () => addFiltersToLinks(main));
  addControls(main);
  addFiltersToLinks(main);
  if (line) find(`:is(.same > div:not(.twin), ins)[data-n="${line}"]`, main)?.scrollIntoView({ block: 'center' });
}

/** @param {KeyboardEvent} event */
export function onDiffPageKey(event) {
  const main = find('main.page');
  if (!main || !isShortcut(event)) return;
  const step = { j: 1, n: 1, k: -1, p: -1 }[event.key];
  const rel = { ArrowRight: 'next', ArrowLeft: 'prev' }[event.key];
  if (step) stepToChange(main, step);
  if (rel) find(`.pager [rel=${rel}]`, main)?.click();
}
