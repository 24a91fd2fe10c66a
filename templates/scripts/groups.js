import { cardText, decisionCard, factsOf, sourceOf, valuesOf } from './cards.js';
import { element, plural } from './dom.js';
import { fragment } from './state.js';

const EXAMPLES = 3;

/** Gives each group its changes, and the pages that they are on. */
export function readGroups({ groups, changes }) {
  return groups.map(([id, title, stake, members, prose, place, unshown = []]) => {
    const own = members.map((index) => changes[index]);
    const pages =
      own.length === 1 ? own[0][1] : [...new Set(own.flatMap(([, indexes]) => indexes))].sort((a, b) => a - b);
    return { id, title, stake, changes: own, pages, prose, place, unshown };
  });
}

export function groupFacts({ changes, pages }) {
  const all = changes.map(([card]) => factsOf(card));
  const occurrences = all.reduce((sum, facts) => sum + (facts.occurrences ?? facts.pageCount ?? 1), 0);
  const isAccepted = all.every((facts) => facts.isAccepted);
  const open = new Set(
    changes.flatMap(([, indexes], at) => (all[at].isAccepted ? [] : (all[at].openPages ?? indexes))),
  );
  return {
    pageCount: pages.length,
    occurrences: occurrences > Math.max(pages.length, changes.length) && occurrences,
    isAccepted,
    isSiteWide: all.some((facts) => facts.isSiteWide),
    openPages: !isAccepted && all.some((facts) => facts.isAccepted || facts.openPages) && [...open],
    reason: all[0].reason,
  };
}

export function groupText({ id, title, changes, prose }) {
  return [id, title, prose ? prose.join('') : '', ...changes.map(([card]) => cardText(card))].join(' ').toLowerCase();
}

function proseView(prose) {
  const tags = [undefined, 'del', 'ins'];
  return element(
    'p',
    { class: 'prose' },
    prose.map((text, at) => (tags[at % 3] && text ? element(tags[at % 3], {}, text) : text)),
  );
}

/** From all over the group, which shows more of it than its first few would. */
function examplesOf(changes) {
  const count = Math.min(EXAMPLES, changes.length);
  return Array.from({ length: count }, (_, at) => changes[Math.floor((at * changes.length) / count)]);
}

function sourceLine(card, { title, changes }) {
  const [, , where, , , file] = card;
  if (!file) return changes.length > 1 && where !== '' && element('code', { class: 'where' }, where);
  const source = sourceOf(card, changes.length > 1 ? '' : title);
  return source.some(Boolean) && element('p', { class: 'source' }, source);
}

/** The first of a stake has `stakeName` above it. */
export function groupCard(group, links, stakeName) {
  const { id, title, stake, changes, prose, place, unshown } = group;
  const examples = (prose ? unshown.map((at) => changes[at]) : examplesOf(changes)).map(([card]) =>
    element('div', { class: 'example' }, sourceLine(card, group), valuesOf(card)),
  );
  const isInFile = changes.every(([card]) => card[5]);
  const all = element(
    'a',
    { href: fragment({ view: 'changes', group: id, q: '', own: '' }) },
    changes.length > 1 ? `All ${plural(changes.length, 'change')}` : 'Markup',
  );
  const card = decisionCard({
    id,
    heading: element('strong', {}, title),
    facts: groupFacts(group),
    body: element('div', { class: 'card-body' }, prose && proseView(prose), examples),
    links: [
      ...links,
      place && !isInFile && element('span', { class: 'muted' }, place),
      (prose || changes.length > 1) && all,
    ],
    ruleFor: changes[0][0][0],
  });
  card.classList.add(stake);
  if (stakeName) card.dataset.stake = stakeName;
  return card;
}
