import { askServer } from './decisions.js';
import { element, host, isShortcut } from './dom.js';

export function ruleButton(id) {
  const command = window.sitediffRun.command.replace('{words}', `rule ${id}`);
  const attributes = host === 'serve' ? { 'data-rule': id } : { 'data-copy': command, title: command };
  return element(
    'button',
    { type: 'button', class: 'quiet', ...attributes },
    host === 'serve' ? 'Hide by a rule…' : 'Copy rule command',
  );
}

async function toggleRule(button) {
  const { id } = button.closest('.card').dataset;
  const shown = button.closest('.card').querySelector('.rule');
  if (shown) return shown.remove();
  const panel = element('div', { class: 'rule', role: 'status' }, 'Trying rules on the stored pages…');
  document.querySelector(`.card[data-id="${id}"]`).append(panel);
  const advice = await askServer(`/api/rules/${button.dataset.rule}`);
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
  panel.closest('.card')?.scrollIntoView({ block: 'nearest' });
}

export function startRules() {
  addEventListener('click', ({ target }) => target.dataset?.rule && toggleRule(target));
  addEventListener('keydown', (event) => {
    const button = document.activeElement?.closest('.card')?.querySelector('[data-rule]');
    if (button && event.key === 'h' && isShortcut(event)) toggleRule(button);
  });
}
