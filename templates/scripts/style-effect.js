// How a card shows a changed style: its reason, its old and new values, and their colours.

import { element, formatCount } from './dom.js';

/** @import { Pair } from '../../src/base/sides.js' */
/** @import { ChangeCard } from '../../src/report/browser-data-format.js' */

const MAX_SWATCHES = 12;
/** A title may hold only the start of a long reason. */
const TITLE_REASON_LENGTH = 40;

/** @param {string} value */
const isColour = (value) => /^(?:#[\da-f]{3,8}|transparent)$/i.test(value);

/** @param {string} value A colour gets a sample beside it. */
function buildStyleValue(value) {
  if (!isColour(value)) return element('code', {}, value);
  const sample = element('span', { class: 'swatch' });
  sample.style.setProperty('--colour', value);
  return element('code', {}, sample, value);
}

/** @param {[property: string, before: string, after: string]} value */
function buildStyleEdit([property, before, after]) {
  return [element('code', { class: 'where' }, `${property} `), buildStyleValue(before), ' → ', buildStyleValue(after)];
}

/** @param {NonNullable<ChangeCard['effect']>} effect */
export function buildEffect({ values, reason }) {
  const rows = values.map((value) => element('li', {}, buildStyleEdit(value)));
  return element(
    'ul',
    { class: 'style-values' },
    rows,
    element('li', {}, element('span', { class: 'muted' }, 'Why: '), reason),
  );
}

/**
 * One line on the style that a group's crop shows, unless the group's title gives its reason already.
 * @param {ChangeCard} card
 * @param {string} title
 */
export function buildPicturedEffect({ effect }, title) {
  if (!effect?.values.length || title.includes(effect.reason.slice(0, TITLE_REASON_LENGTH))) return null;
  const label = element('span', { class: 'muted' }, 'In the picture: ');
  return element('p', { class: 'reason' }, label, buildStyleEdit(effect.values[0]), ` (${effect.reason})`);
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
