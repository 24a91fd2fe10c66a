import { element, plural } from './dom.js';

function value(tag, pieces) {
  const nodes = pieces?.map((piece, index) => (index % 2 === 1 && piece ? element('mark', {}, piece) : piece));
  return nodes && element(tag, {}, element('code', {}, nodes));
}

export function cardText([id, kind, where, before, after]) {
  return [id, kind, where, before?.join(''), after?.join('')].join(' ').toLowerCase();
}

export function changeCard([id, kind, where, before, after], { pageCount, isAccepted, isSiteWide, reason, links }) {
  const command = window.sitediffRun.command.replace('{id}', isAccepted ? `--undo ${id}` : id);
  const head = element(
    'div',
    { class: 'card-head' },
    element('span', { class: 'kind' }, kind),
    where && element('code', { class: 'where' }, where),
    pageCount > 1 && element('span', { class: 'badge' }, plural(pageCount, 'page'), isSiteWide && ' · site-wide'),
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
