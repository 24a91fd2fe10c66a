import { changeCard, factsOf, redrawCards } from './cards.js';
import { button, element, host, isShortcut, plural } from './dom.js';
import { addShots } from './shots.js';
import { fragment, pageFilter, readState, writeState } from './state.js';

const CARDS_SHOWN_AT_ONCE = 3;

/** Links to the neighbours among the changed pages that the overview's filters leave. */
function addPager(main) {
  const state = readState();
  const matches = pageFilter(state.view === 'pages' ? state : { own: state.own });
  const { hash, root, view } = main.dataset;
  const pages = window.sitediffRun.pages.filter(
    ([path, result, own, edits]) => own === hash || matches(path, result, edits),
  );
  const position = pages.findIndex((page) => page[2] === hash);
  if (position < 0) return;
  const link = (page, rel, text) => {
    if (!page) return undefined;
    const [path, , target, , isHtml] = page;
    const keepsView = isHtml && (view === 'text' || view === 'structure');
    const file = keepsView ? `${root}views/${target}.${view}.html` : `${root}diffs/${target}.html`;
    return element('a', { href: file, rel, title: path, 'data-page': target }, text);
  };
  const place = element(
    'span',
    { class: 'muted' },
    `${(position + 1).toLocaleString('en-US')} of ${pages.length.toLocaleString('en-US')}`,
  );
  const items = [
    link(pages[position - 1], 'prev', '‹ Previous page'),
    place,
    link(pages[position + 1], 'next', 'Next page ›'),
  ];
  main.querySelector('.pager').append(...items.filter(Boolean));
}

function carryState(main) {
  for (const link of main.querySelectorAll('.back, .view, .pager a')) {
    if (host !== 'single') link.hash = fragment();
    else link.href = fragment({ page: link.matches('.back') ? '' : (link.dataset.page ?? main.dataset.hash) });
  }
}

function addCards(main) {
  const source = main.querySelector('.cards');
  if (!source) return;
  const cards = JSON.parse(source.textContent).map((card) => ({ card, ...factsOf(card) }));
  const isBackground = ({ isAccepted, isSiteWide }) => Number(Boolean(isAccepted || isSiteWide));
  cards.sort((a, b) => isBackground(a) - isBackground(b));
  const total = Number(source.dataset.count);
  const siteWide = cards.filter(({ isSiteWide }) => isSiteWide).length;
  const inFiles = cards.filter(({ card }) => card[5]).length;
  const notes = [
    inFiles > 0 && inFiles < total && `${inFiles} in files that it loads`,
    siteWide > 0 && `${siteWide} site-wide`,
    total > cards.length && `the first ${cards.length} are listed`,
  ].filter(Boolean);
  const details = element(
    'details',
    { class: 'page-changes' },
    element(
      'summary',
      {},
      `${plural(total, 'change')} on this page${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`,
    ),
    element(
      'ul',
      { class: 'list' },
      cards.map(({ card }) => changeCard(card)),
    ),
  );
  // The cards are all that there is to see of what has no lines, such as a header.
  details.open = total <= CARDS_SHOWN_AT_ONCE || 'open' in source.dataset || !main.querySelector('.diff');
  source.after(details);
  addEventListener('review-state', () =>
    redrawCards(details.querySelector('.list'), (index) => changeCard(cards[index].card)),
  );
}

function layoutButtons(main, diff) {
  const buttons = ['', 'split'].map((layout) => button(layout ? 'Side by side' : 'Unified', () => choose(layout)));
  function choose(layout) {
    // Side by side, an unchanged line stands twice.
    if (layout && !diff.querySelector('.twin')) {
      for (const row of diff.querySelectorAll('.same > div')) {
        const twin = row.cloneNode(true);
        twin.className = 'twin';
        twin.dataset.n = row.dataset.a ?? row.dataset.n;
        twin.setAttribute('aria-hidden', 'true');
        row.before(twin);
      }
    }
    diff.classList.toggle('split', layout === 'split');
    for (const [index, one] of buttons.entries()) one.setAttribute('aria-pressed', Boolean(index) === Boolean(layout));
    if ((readState().layout ?? '') !== layout) writeState({ layout });
    carryState(main);
  }
  choose(readState().layout === 'split' ? 'split' : '');
  return buttons;
}

function stepToChange(main, step) {
  const stops = [
    ...main.querySelectorAll(
      main.querySelector('.page-changes') && !main.querySelector('.diff')
        ? '.card'
        : '.change, .reading del, .reading ins, :scope > .list > .card',
    ),
  ].filter((stop) => !(stop.matches('ins') && stop.previousSibling?.nodeName === 'DEL'));
  const current = stops.findIndex((stop) => stop.matches('.current'));
  const next = stops[Math.max(0, current + step)];
  if (!next) return;
  stops[current]?.classList.remove('current');
  next.classList.add('current');
  next.tabIndex = -1;
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: 'start' });
}

function addControls(main) {
  const content = main.querySelector('.diff, .reading, :scope > .list');
  if (!content) return;
  const key = (name) => element('kbd', {}, name);
  content.before(
    element(
      'div',
      { class: 'controls' },
      content.matches('.diff') && layoutButtons(main, content),
      button('↑ Previous change', () => stepToChange(main, -1)),
      button('↓ Next change', () => stepToChange(main, 1)),
      element(
        'span',
        { class: 'muted keys' },
        key('k'),
        ' ',
        key('j'),
        ' changes · ',
        key('←'),
        ' ',
        key('→'),
        ' pages',
      ),
    ),
  );
}

export function startPage(main) {
  // A diff that was copied without the report's data is still a plain page.
  if (!window.sitediffRun) return;
  const line = Number(readState().line);
  addPager(main);
  addCards(main);
  addShots(main);
  addControls(main);
  carryState(main);
  if (line)
    main.querySelector(`:is(.same > div:not(.twin), ins)[data-n="${line}"]`)?.scrollIntoView({ block: 'center' });
}

export function onPageKey(event) {
  const main = document.querySelector('main.page');
  if (!main || !isShortcut(event)) return;
  const step = { j: 1, n: 1, k: -1, p: -1 }[event.key];
  const rel = { ArrowRight: 'next', ArrowLeft: 'prev' }[event.key];
  if (step) stepToChange(main, step);
  if (rel) main.querySelector(`.pager [rel=${rel}]`)?.click();
}
