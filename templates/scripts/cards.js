import { element, plural } from './dom.js';

function value(tag, pieces) {
  const nodes = pieces?.map((piece, index) => (index % 2 === 1 && piece ? element('mark', {}, piece) : piece));
  return nodes && element(tag, {}, element('code', {}, nodes));
}

export function cardText([id, kind, where, before, after]) {
  return [id, kind, where, before?.join(''), after?.join('')].join(' ').toLowerCase();
}

export function factsOf([id]) {
  return window.sitediffRun.changes[id] ?? {};
}

export function changeCard(card, links) {
  const [id, kind, where, before, after] = card;
  const { pageCount, occurrences, isAccepted, isSiteWide, openCount, reason } = factsOf(card);
  const command = window.sitediffRun.command.replace('{id}', isAccepted ? `--undo ${id}` : id);
  const head = element(
    'div',
    { class: 'card-head' },
    element('span', { class: 'kind' }, kind),
    where && element('code', { class: 'where' }, where),
    pageCount > 1 && element('span', { class: 'badge' }, plural(pageCount, 'page'), isSiteWide && ' · site-wide'),
    occurrences && element('span', { class: 'badge' }, plural(occurrences, 'time')),
    openCount && element('span', { class: 'badge' }, `Accepted, but in new places on ${plural(openCount, 'page')}`),
    isAccepted && element('span', { class: 'badge accepted' }, '✓ Accepted', reason && `: ${reason}`),
    element(
      'button',
      { type: 'button', 'data-copy': command, title: command },
      isAccepted ? 'Copy undo command' : 'Copy accept command',
    ),
    element('code', { class: 'where' }, id),
  );
  const values = element('div', { class: 'values' }, value('del', before), value('ins', after));
  return element('li', { class: 'card' }, head, values, links && element('div', { class: 'card-foot' }, links));
}
