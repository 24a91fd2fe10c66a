// The overview's card for a group of changes.

import { buildCard, buildLocation, buildValues, getChangeSearchText, getChangeStatus } from './change-cards.js';
import { buildCropPair } from './crop-pair.js';
import { element, plural } from './dom.js';
import { buildPicturedEffect, buildSwatches } from './style-effect.js';
import { buildFragment } from './url-state.js';

/** @import { CardStatus, ChangeCard } from '../../src/report/browser-data-format.js' */
/** @import { ListedChange, ListedGroup } from './overview-data.js' */

const MAX_EXAMPLES = 3;

/**
 * @param {ListedGroup} group
 * @returns {CardStatus}
 */
export function getGroupStatus({ changes, pageIndexes }) {
  const all = changes.map(({ card }) => getChangeStatus(card));
  const occurrences = all.reduce((sum, status) => sum + (status.occurrences ?? status.pageCount ?? 1), 0);
  const isAccepted = all.every((status) => status.isAccepted);
  const isPartlyAccepted = !isAccepted && all.some((status) => status.isAccepted || status.openPages);
  const openPages = new Set(
    changes.flatMap((change, index) => (all[index].isAccepted ? [] : (all[index].openPages ?? change.pageIndexes))),
  );
  return {
    pageCount: pageIndexes.length,
    occurrences: occurrences > Math.max(pageIndexes.length, changes.length) ? occurrences : undefined,
    isAccepted,
    isSiteWide: all.some((status) => status.isSiteWide),
    openPages: isPartlyAccepted ? [...openPages] : undefined,
    reason: all[0].reason,
  };
}

/** @param {ListedGroup} group */
export function getGroupSearchText({ id, title, changes, prose }) {
  return [id, title, prose?.join(''), ...changes.map(({ card }) => getChangeSearchText(card))].join(' ').toLowerCase();
}

/** @param {string[]} prose Kept text, removed text, added text, kept text, and so on. */
function buildProse(prose) {
  const nodes = prose.map((text, index) =>
    index % 3 === 0 || !text ? text : element(index % 3 === 1 ? 'del' : 'ins', {}, text),
  );
  return element('p', { class: 'prose' }, nodes);
}

/**
 * Evenly spaced examples show more of a group than its first few changes would.
 * @param {ListedChange[]} changes
 */
function pickExamples(changes) {
  const count = Math.min(MAX_EXAMPLES, changes.length);
  return Array.from({ length: count }, (_, index) => changes[Math.floor((index * changes.length) / count)]);
}

/**
 * @param {ChangeCard} card
 * @param {ListedGroup} group
 */
function buildExampleLocation(card, { title, changes }) {
  if (!card.file) return changes.length > 1 && card.where !== '' && element('code', { class: 'where' }, card.where);
  const parts = buildLocation(card, changes.length > 1 ? '' : title);
  return parts.some(Boolean) && element('p', { class: 'source' }, parts);
}

/**
 * Whether the changes are drawn styles, or a file's edits together with how they show on a page.
 * @param {ListedChange[]} changes
 */
const isRestyling = (changes) =>
  changes.some(({ card }) => card.effect) ||
  (changes.some(({ card }) => card.file && !card.crop) && changes.some(({ card }) => card.crop));

/**
 * A stylesheet's edit counts once on every page that loads the stylesheet, also on those that look as before.
 * @param {ListedGroup} group
 */
function describeWhereSeen({ changes }) {
  if (!isRestyling(changes)) return {};
  const seen = changes.filter(({ card }) => card.effect || card.crop).flatMap(({ pageIndexes }) => pageIndexes);
  return { occurrences: undefined, picturedPageCount: new Set(seen).size };
}

/**
 * What a visitor reads and sees comes first. Under a picture of a style, or of many changes, the examples are folded.
 * @param {ListedGroup} group
 */
function buildGroupBody(group) {
  const { title, changes, notInProse, croppedChange, swatches } = group;
  // A whole block that is added or removed has its own words, with its line breaks.
  const isOneBlock =
    changes.length === 1 && changes[0].card.content && group.prose?.every((text, index) => index % 3 > 0 || !text);
  const prose = isOneBlock ? null : group.prose;
  const cropped = croppedChange === null ? undefined : changes[croppedChange];
  const shownChanges = prose ? (notInProse ?? []).map((index) => changes[index]) : pickExamples(changes);
  const examples = shownChanges.map(({ card }) =>
    element('div', { class: 'example' }, buildExampleLocation(card, group), buildValues(card, !prose)),
  );
  const crop = cropped && buildCropPair(cropped.card, cropped.croppedPath);
  if (prose || !cropped || !(changes.length > MAX_EXAMPLES || isRestyling(changes)))
    return [prose && buildProse(prose), ...examples, buildSwatches(swatches), crop];
  const label =
    changes.length > MAX_EXAMPLES ? `${examples.length} of ${plural(changes.length, 'change')}` : 'Old and new values';
  const folded = element('details', { class: 'folded' }, element('summary', {}, label), examples);
  return [buildSwatches(swatches), buildPicturedEffect(cropped.card, title), crop, folded];
}

/**
 * @param {ListedGroup} group
 * @param {HTMLElement[]} pageLinks
 * @param {string} [severityHeading] Such as "Lost or broken", shown above the first card of each severity.
 */
export function buildGroupCard(group, pageLinks, severityHeading) {
  const { id, title, severity, changes, prose, location } = group;
  const isInFiles = changes.every(({ card }) => card.file);
  const changesLink = element(
    'a',
    { href: buildFragment({ view: 'changes', group: id, q: '', own: '' }) },
    changes.length > 1 ? `All ${plural(changes.length, 'change')}` : 'Markup',
  );
  const card = buildCard({
    id,
    heading: element('strong', {}, title),
    status: { ...getGroupStatus(group), ...describeWhereSeen(group) },
    body: element('div', { class: 'card-body' }, buildGroupBody(group)),
    links: [
      ...pageLinks,
      location && !isInFiles && element('span', { class: 'muted' }, location),
      ((prose && !changes[0].card.content) || changes.length > 1) && changesLink,
    ],
    ruleChangeId: changes[0].card.id,
  });
  card.classList.add(severity);
  if (severityHeading) card.dataset.severity = severityHeading;
  return card;
}
