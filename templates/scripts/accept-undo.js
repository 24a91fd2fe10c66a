// Accept and Undo, for a report that `sitediff serve` shows on loopback.

import { find, findAll, findClosest, hosting, isShortcut } from './dom.js';
import { getReviewState } from './read-data.js';
import { callApi } from './server-api.js';

/** @import { CardStatus, DecisionRequest, ReviewState } from '../../src/report/browser-data-format.js' */

export const canDecide = document.documentElement.hasAttribute('data-decides');

/**
 * The decisions that the server has not confirmed yet, by id.
 * @type {Map<string, CardStatus>}
 */
export const pendingDecisions = new Map();

/** @type {string[]} */
const undoStack = [];
let decisionQueue = Promise.resolve();
/** @type {string | undefined} */
let lastFocusedId;

/** @param {string | undefined} id */
export function findCard(id) {
  return find(`.card[data-id="${id}"]`);
}

/** @param {ReviewState} state */
function setReviewState(state) {
  if (state.startedAt !== getReviewState().startedAt) return;
  window.sitediffRun = state;
  dispatchEvent(new Event('review-state'));
}

/**
 * Decisions are sent one after another, so that keys may be pressed faster than the server answers.
 * @param {string} id
 * @param {boolean} undo
 */
function sendDecision(id, undo) {
  const field = document.querySelector('input#reason');
  /** @type {DecisionRequest} */
  const request = { id, undo, startedAt: getReviewState().startedAt };
  if (field instanceof HTMLInputElement && !undo) {
    request.reason = field.value;
    field.value = '';
  }
  if (!undo) undoStack.push(id);
  else if (undoStack.includes(id)) undoStack.splice(undoStack.indexOf(id), 1);
  const options = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(request) };
  /** @type {CardStatus} */
  const decision = { isAccepted: !undo };
  pendingDecisions.set(id, decision);
  decisionQueue = decisionQueue.then(async () => {
    const state = await callApi('decisions', options);
    if (pendingDecisions.get(id) === decision) pendingDecisions.delete(id);
    setReviewState(state ?? getReviewState());
  });
}

/** @param {HTMLElement | null} card */
export function focusCard(card) {
  if (!card) return;
  (find('.step', card) ?? find('button', card))?.focus({ preventScroll: true });
  card.scrollIntoView({ block: 'nearest' });
}

/**
 * After an accept, the focus moves on to the next card that is left to review.
 * @param {HTMLElement | null} card
 * @param {boolean} undo
 */
function decideOnCard(card, undo) {
  const list = card?.parentElement;
  if (!list || !card.dataset.id) return;
  sendDecision(card.dataset.id, undo);
  card.classList.toggle('accepted', !undo);
  if (undo) return focusCard(card);
  const findOpenCards = () => {
    const cards = findAll('.card', list);
    const index = cards.indexOf(card);
    const [below, above] = [cards.slice(index), cards.slice(0, index)].map((some) =>
      some.find((other) => !other.matches('.accepted')),
    );
    return { below, above };
  };
  if (!findOpenCards().below) find('#more:not([hidden])')?.click();
  const { below, above } = findOpenCards();
  focusCard(below ?? above ?? card);
}

/** @param {KeyboardEvent} event */
function onDecisionKey(event) {
  if (event.isComposing) return;
  const card = findClosest(document.activeElement, '.card[data-id]');
  if (findClosest(event.target, '#reason') && (event.key === 'Enter' || event.key === 'Escape')) {
    // Otherwise Enter would also open the link that is about to get the focus.
    event.preventDefault();
    if (event.key === 'Enter') decideOnCard(findCard(lastFocusedId), false);
    else focusCard(findCard(lastFocusedId));
  }
  if (!isShortcut(event) || event.repeat) return;
  if (event.key === 'a' && !card?.matches('.accepted')) decideOnCard(card, false);
  if (event.key === 'u') decideOnCard(card?.matches('.accepted') ? card : findCard(undoStack.at(-1)), true);
  if (event.key === 'r' && card) {
    event.preventDefault();
    find('#reason')?.focus();
  }
}

export function startDecisions() {
  if (hosting !== 'serve' || !window.sitediffRun) return;
  const warnIfOutOfDate = () => callApi('runs', { id: getReviewState().startedAt });
  callApi('state').then((state) => {
    if (state) setReviewState(state);
    if (state !== undefined) warnIfOutOfDate();
  });
  addEventListener('focus', warnIfOutOfDate);
  if (!canDecide) return;
  addEventListener('keydown', onDecisionKey);
  addEventListener('focusin', ({ target }) => {
    lastFocusedId = findClosest(target, '.card[data-id]')?.dataset.id ?? lastFocusedId;
  });
  addEventListener('click', ({ target, detail }) => {
    const decision = findClosest(target, '[data-decision]')?.dataset.decision;
    // By the second click of a double click, the next card's button may have scrolled under the pointer.
    if (decision && detail < 2) decideOnCard(findClosest(target, '.card'), decision === 'undo');
  });
}
