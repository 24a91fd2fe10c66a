// The button "Hide by a rule…", and the panel with the rule that the server suggests.

import { element, find, findClosest, hosting, isShortcut } from './dom.js';
import { formatCommand } from './read-data.js';
import { callApi } from './server-api.js';

/** @param {string} changeId */
export function buildRuleButton(changeId) {
  const attributes = { type: 'button', class: 'quiet' };
  if (hosting === 'serve') return element('button', { ...attributes, 'data-rule': changeId }, 'Hide by a rule…');
  const command = formatCommand(`rule ${changeId}`);
  return element('button', { ...attributes, 'data-copy': command, title: command }, 'Copy rule command');
}

/** @param {HTMLElement | null} card */
async function toggleRulePanel(card) {
  const changeId = card && find('[data-rule]', card)?.dataset.rule;
  if (!changeId) return;
  const shown = find('.rule', card);
  if (shown) return shown.remove();
  const panel = element('div', { class: 'rule', role: 'status' }, 'Trying rules on the stored pages…');
  card.append(panel);
  const advice = await callApi('rules', { id: changeId });
  if (!advice) return panel.remove();
  const { yaml, summary } = advice;
  panel.replaceChildren(
    ...(yaml
      ? [
          element('pre', { tabindex: '0' }, element('code', {}, yaml)),
          element('button', { type: 'button', 'data-copy': yaml }, 'Copy rule'),
        ]
      : []),
    ...summary.map((sentence) => element('p', {}, sentence)),
  );
  // The card may have been redrawn while the server worked, so it is looked up again.
  panel.closest('.card')?.scrollIntoView({ block: 'nearest' });
}

export function startRuleSuggestions() {
  addEventListener('click', ({ target }) => {
    if (findClosest(target, '[data-rule]')) toggleRulePanel(findClosest(target, '.card'));
  });
  addEventListener('keydown', (event) => {
    if (event.key === 'h' && isShortcut(event)) toggleRulePanel(findClosest(document.activeElement, '.card'));
  });
}
