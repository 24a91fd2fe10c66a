// The card that shows one change, and the parts that it shares with a group's card.

import { canDecide, pendingDecisions } from './accept-undo.js';
import { buildCropPair } from './crop-pair.js';
import { element, findAll, formatCount, plural } from './dom.js';
import { buildImagePair } from './image-pair.js';
import { formatCommand, getReviewState, unpackRow } from './read-data.js';
import { buildRuleButton } from './rule-suggestion.js';
import { buildEffect } from './style-effect.js';

/** @import { CardStatus, ChangeCard } from '../../src/report/browser-data-format.js' */
/** @import { Child, Children } from './dom.js' */

/**
 * @param {'del' | 'ins'} tag
 * @param {ChangeCard['before']} pieces Those at odd indexes are highlighted.
 */
function buildValue(tag, pieces) {
  if (!pieces) return null;
  const nodes = pieces.map((piece, index) => (index % 2 === 1 && piece ? element('mark', {}, piece) : piece));
  return element(tag, {}, element('code', {}, nodes));
}

/**
 * @param {ChangeCard} card
 * @param {boolean} showsWords False where the words of added or removed content are shown already.
 */
export function buildValues({ before, after, imageNames, crop, effect, content }, showsWords = true) {
  if (effect) return buildEffect(effect);
  const values = { before: buildValue('del', before), after: buildValue('ins', after) };
  if (imageNames && !crop) return buildImagePair(unpackRow('imageNames', imageNames), values);
  const lines = element('div', { class: 'values' }, values.before, values.after);
  if (!content) return lines;
  const label = content.unread.length > 0 ? `Markup, with ${content.unread.join(', ')}` : 'Markup';
  return element(
    'div',
    {},
    showsWords && element('p', { class: 'prose' }, element(after ? 'ins' : 'del', {}, content.words)),
    element('details', { class: 'folded' }, element('summary', {}, label), lines),
  );
}

/**
 * Says where a change is and in which file, such as "a:hover in /main.css".
 * @param {ChangeCard} card
 * @param {string} title What this title says already is left out.
 */
export function buildLocation({ where, file }, title = '') {
  /** @param {string} text */
  const code = (text) => element('code', { class: 'where' }, text);
  const showsWhere = where && where !== file && !title.includes(where);
  const showsFile = file && !title.includes(file);
  return [
    showsWhere && code(where),
    showsFile && element('span', { class: 'muted' }, (showsWhere || title) && ' in ', code(file)),
  ];
}

/** @param {ChangeCard} card */
export function getChangeSearchText({ id, label, where, before, after, file, effect }) {
  return [id, label, where, file, before?.join(''), after?.join(''), effect?.reason].join(' ').toLowerCase();
}

/**
 * @param {ChangeCard} card
 * @returns {CardStatus}
 */
export function getChangeStatus({ id }) {
  return getReviewState().changes[id] ?? {};
}

/**
 * @param {string} id
 * @param {boolean} isAccepted
 */
function buildDecisionButton(id, isAccepted) {
  if (canDecide) {
    const attributes = { type: 'button', 'data-decision': isAccepted ? 'undo' : 'accept' };
    return element('button', attributes, isAccepted ? 'Undo' : 'Accept');
  }
  const command = formatCommand(isAccepted ? `accept --undo ${id}` : `accept ${id}`);
  const label = isAccepted ? 'Copy undo command' : 'Copy accept command';
  return element('button', { type: 'button', 'data-copy': command, title: command }, label);
}

/**
 * Builds the card of a change or of a group.
 * @param {object} parts
 * @param {string} parts.id
 * @param {Children} parts.heading
 * @param {CardStatus & { picturedPageCount?: number }} parts.status
 * @param {HTMLElement} parts.body
 * @param {Child[]} parts.links
 * @param {string} parts.ruleChangeId The change that a rule is offered for.
 */
export function buildCard({ id, heading, status, body, links, ruleChangeId }) {
  const shown = { ...status, ...pendingDecisions.get(id) };
  const {
    pageCount = 1,
    occurrences,
    isAccepted = false,
    isSiteWide,
    openPages,
    reason,
    picturedPageCount = 0,
  } = shown;
  /** @param {Child[]} text */
  const badge = (...text) => element('span', { class: 'badge' }, text);
  const head = element(
    'div',
    { class: 'card-head' },
    element(
      'span',
      { class: 'card-title' },
      heading,
      pageCount > 1 && badge(plural(pageCount, 'page'), isSiteWide && ' · site-wide'),
      picturedPageCount > 0 && picturedPageCount < pageCount && badge(`seen on ${formatCount(picturedPageCount)}`),
      occurrences !== undefined && badge(plural(occurrences, 'time')),
      openPages && badge(`Accepted, but in new places or with new content on ${plural(openPages.length, 'page')}`),
      isAccepted && element('span', { class: 'badge accepted' }, '✓ Accepted', reason && `: ${reason}`),
    ),
    buildDecisionButton(id, isAccepted),
  );
  const idLabel = element('code', { class: 'where' }, id);
  const tools = element('span', { class: 'links' }, buildRuleButton(ruleChangeId), idLabel);
  const foot = element('div', { class: 'card-foot' }, links, tools);
  return element('li', { class: isAccepted ? 'card accepted' : 'card', 'data-id': id }, head, body, foot);
}

/**
 * @param {ChangeCard} card
 * @param {Child[]} links
 * @param {string} [croppedPath] The page that the card's crop shows.
 */
export function buildChangeCard(card, links = [], croppedPath = '') {
  const { id, label } = card;
  const heading = [element('span', { class: 'kind' }, label), buildLocation(card)];
  const body = element('div', {}, buildValues(card), buildCropPair(card, croppedPath));
  return buildCard({ id, heading, status: getChangeStatus(card), body, links, ruleChangeId: id });
}

/**
 * Replaces each card of a list. The focus stays on its card, and an open rule panel stays open.
 * @param {HTMLElement} list
 * @param {(index: number) => HTMLElement} build
 */
export function redrawCards(list, build) {
  for (const [index, old] of [...list.children].entries()) {
    const card = build(index);
    const focused = [...old.querySelectorAll('a, button')].findIndex((node) => node.isSameNode(document.activeElement));
    card.append(...findAll('.rule', old));
    old.replaceWith(card);
    findAll('a, button', card)[focused]?.focus({ preventScroll: true });
  }
}
