import { canDecide, pending } from './decisions.js';
import { element, plural } from './dom.js';
import { picturePair } from './pictures.js';
import { ruleButton } from './rule.js';

function value(tag, pieces) {
  const nodes = pieces?.map((piece, index) => (index % 2 === 1 && piece ? element('mark', {}, piece) : piece));
  return nodes && element(tag, {}, element('code', {}, nodes));
}

export function valuesOf([, , , before, after, , pictures]) {
  const values = [value('del', before), value('ins', after)];
  return pictures ? picturePair(pictures, values) : element('div', { class: 'values' }, values);
}

/** Where a change is, and in which file. It leaves out what `title` says already. */
export function sourceOf([, , where, , , file], title = '') {
  const code = (text) => element('code', { class: 'where' }, text);
  const hasPlace = where && where !== file && !title.includes(where);
  const hasFile = file && !title.includes(file);
  return [
    hasPlace && code(where),
    hasFile && element('span', { class: 'muted' }, (hasPlace || title) && ' in ', code(file)),
  ];
}

export function cardText([id, kind, where, before, after, file]) {
  return [id, kind, where, file, before?.join(''), after?.join('')].join(' ').toLowerCase();
}

export function factsOf([id]) {
  return window.sitediffRun.changes[id] ?? {};
}

function decisionButton(id, isAccepted) {
  if (canDecide) {
    const attributes = { type: 'button', 'data-decision': isAccepted ? 'undo' : 'accept' };
    return element('button', attributes, isAccepted ? 'Undo' : 'Accept');
  }
  const command = window.sitediffRun.command.replace('{words}', isAccepted ? `accept --undo ${id}` : `accept ${id}`);
  const label = isAccepted ? 'Copy undo command' : 'Copy accept command';
  return element('button', { type: 'button', 'data-copy': command, title: command }, label);
}

/** The card of a change or of a group. `ruleFor` is the change that a rule is offered for. */
export function decisionCard({ id, heading, facts, body, links = [], ruleFor }) {
  const { pageCount, occurrences, isAccepted, isSiteWide, openPages, reason } = { ...facts, ...pending.get(id) };
  const badge = (...text) => element('span', { class: 'badge' }, text);
  const head = element(
    'div',
    { class: 'card-head' },
    element(
      'span',
      { class: 'card-title' },
      heading,
      pageCount > 1 && badge(plural(pageCount, 'page'), isSiteWide && ' · site-wide'),
      occurrences && badge(plural(occurrences, 'time')),
      openPages && badge(`Accepted, but in new places on ${plural(openPages.length, 'page')}`),
      isAccepted && element('span', { class: 'badge accepted' }, '✓ Accepted', reason && `: ${reason}`),
    ),
    decisionButton(id, isAccepted),
  );
  const tools = element('span', { class: 'links' }, ruleButton(ruleFor), element('code', { class: 'where' }, id));
  const foot = element('div', { class: 'card-foot' }, links, tools);
  return element('li', { class: isAccepted ? 'card accepted' : 'card', 'data-id': id }, head, body, foot);
}

export function changeCard(card, links) {
  const [id, kind] = card;
  const heading = [element('span', { class: 'kind' }, kind), sourceOf(card)];
  return decisionCard({ id, heading, facts: factsOf(card), body: valuesOf(card), links, ruleFor: id });
}

/** Draws the cards of a list anew. The focus stays on its card, and a rule that is shown stays too. */
export function redrawCards(list, draw) {
  for (const [index, old] of [...list.children].entries()) {
    const card = draw(index);
    const focusables = (node) => [...node.querySelectorAll('a, button')];
    const focused = focusables(old).indexOf(document.activeElement);
    card.append(...old.querySelectorAll('.rule'));
    old.replaceWith(card);
    focusables(card)[focused]?.focus({ preventScroll: true });
  }
}
