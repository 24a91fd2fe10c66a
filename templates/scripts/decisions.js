// Accept and Undo, for a report that `sitediff serve` shows on loopback.

import { element, host, isShortcut } from './dom.js';

export const canDecide = document.documentElement.hasAttribute('data-decides');

const acceptedHere = [];
/** The ids that were decided on, and whose answers are still to come. */
export const pending = new Map();
let queue = Promise.resolve();
let lastCard;

function setState(state) {
  if (!state || state.startedAt !== window.sitediffRun.startedAt) return;
  window.sitediffRun = state;
  dispatchEvent(new Event('review-state'));
}

function showProblem(message) {
  document.querySelector('.problem')?.remove();
  if (message) document.body.append(element('p', { class: 'problem', role: 'alert' }, message));
}

export async function askServer(route, options) {
  const answer = await fetch(route, options).catch(() => undefined);
  const problem = !answer
    ? 'The server does not answer. Is "sitediff serve" still running?'
    : !answer.ok && (await answer.text());
  showProblem(problem);
  return problem ? undefined : answer.json();
}

/** Decisions go one after another, so that keys may be pressed faster than the server answers. */
function decide(id, undo) {
  const field = document.getElementById('reason');
  const body = JSON.stringify({ id, undo, reason: undo ? '' : field?.value, startedAt: window.sitediffRun.startedAt });
  if (field && !undo) field.value = '';
  if (!undo) acceptedHere.push(id);
  else if (acceptedHere.includes(id)) acceptedHere.splice(acceptedHere.indexOf(id), 1);
  const options = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
  const decision = { isAccepted: !undo };
  pending.set(id, decision);
  queue = queue.then(async () => {
    const state = await askServer('/api/decisions', options);
    if (pending.get(id) === decision) pending.delete(id);
    setState(state ?? window.sitediffRun);
  });
}

export function focusCard(card) {
  (card?.querySelector('.step') ?? card?.querySelector('button'))?.focus({ preventScroll: true });
  card?.scrollIntoView({ block: 'nearest' });
}

function decideOn(card, undo) {
  decide(card.dataset.id, undo);
  card.classList.toggle('accepted', !undo);
  if (undo) return focusCard(card);
  const nextOpen = () => {
    const cards = [...card.parentElement.querySelectorAll('.card')];
    const at = cards.indexOf(card);
    return [cards.slice(at), cards.slice(0, at)].map((some) => some.find((other) => !other.matches('.accepted')));
  };
  if (!nextOpen()[0]) document.querySelector('#more:not([hidden])')?.click();
  focusCard(nextOpen().find(Boolean) ?? card);
}

function onDecisionKey(event) {
  if (event.isComposing) return;
  const card = document.activeElement?.closest('.card[data-id]');
  if (event.target.id === 'reason' && (event.key === 'Enter' || event.key === 'Escape')) {
    const target = document.querySelector(`.card[data-id="${lastCard}"]`);
    // Else the key would go on to open the link that gets the focus.
    event.preventDefault();
    if (target && event.key === 'Enter') decideOn(target, false);
    else focusCard(target);
  }
  if (!isShortcut(event) || event.repeat) return;
  if (event.key === 'a' && card && !card.matches('.accepted')) decideOn(card, false);
  if (event.key === 'u') {
    const target = card?.matches('.accepted')
      ? card
      : document.querySelector(`.card[data-id="${acceptedHere.at(-1)}"]`);
    if (target) decideOn(target, true);
  }
  if (event.key === 'r' && card) {
    event.preventDefault();
    document.getElementById('reason')?.focus();
  }
}

export function startDecisions() {
  if (host !== 'serve' || !window.sitediffRun) return;
  const checkRun = () => askServer(`/api/runs/${window.sitediffRun.startedAt}`);
  askServer('/api/state').then((state) => {
    setState(state);
    if (state !== undefined) checkRun();
  });
  addEventListener('focus', checkRun);
  if (!canDecide) return;
  addEventListener('keydown', onDecisionKey);
  addEventListener('focusin', ({ target }) => {
    lastCard = target.closest?.('.card[data-id]')?.dataset.id ?? lastCard;
  });
  addEventListener('click', ({ target, detail }) => {
    // By the second click of a double one, the next card's button may have scrolled under the pointer.
    if (target.dataset?.decision && detail < 2) decideOn(target.closest('.card'), target.dataset.decision === 'undo');
  });
}
