// How a card shows a changed style: its reason, its old and new values, and their colours.

import { element, formatCount } from './dom.js';

/** @import { Pair } from '../../src/base/sides.js' */
/** @import { ChangeCard } from '../../src/report/browser-data-format.js' */

const MAX_SWATCHES = 12;

/** @param {string} value */
const isColour = (value) => /^(?:#[\da-f]{3,8}|transparent)$/i.test(value);

/** @param {string} value A colour gets a sample beside it. */
function buildStyleValue(value) {
  if (!isColour(value)) return element('code', {}, value);
  const sample = element('span', { class: 'swatch' });
  sample.style.setProperty('--colour', value);
  return element('code', {}, sample, value);
}

/**
 * @param {ChangeCard} card
 * @param {string} title A reason that this title gives already is left out.
 */
export function buildReason({ effect }, title = '') {
  if (!effect?.reason || title.includes(effect.reason)) return null;
  return element('p', { class: 'reason' }, element('span', { class: 'muted' }, 'Why: '), effect.reason);
}

/** @param {[property: string, before: string, after: string][]} values */
export function buildStyleValues(values) {
  const rows = values.map(([property, before, after]) =>
    element(
      'li',
      {},
      element('code', { class: 'where' }, `${property}: `),
      buildStyleValue(before),
      ' → ',
      buildStyleValue(after),
    ),
  );
  return element('ul', { class: 'style-values' }, rows);
}

/** @param {ChangeCard} card */
export function findColourPairs({ effect }) {
  const colours = effect?.values.filter(([, before, after]) => isColour(before) && isColour(after)) ?? [];
  return [...new Map(colours.map(([, before, after]) => [before + after, { before, after }])).values()];
}

/** @param {Pair<string>[] | null} swatches */
export function buildSwatches(swatches) {
  if (!swatches?.length) return null;
  const rest = swatches.length - MAX_SWATCHES;
  return element(
    'ul',
    { class: 'swatches', 'aria-label': 'Old and new colours' },
    swatches
      .slice(0, MAX_SWATCHES)
      .map(({ before, after }) => element('li', {}, buildStyleValue(before), ' → ', buildStyleValue(after))),
    rest > 0 && element('li', { class: 'muted' }, `and ${formatCount(rest)} more`),
  );
}
