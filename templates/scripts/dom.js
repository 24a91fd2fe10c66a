export const host = document.documentElement.dataset.host;

/** Builds an element. Strings become text nodes, so a site's text is never read as markup. */
export function element(name, attributes, ...children) {
  const node = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children.flat(2).filter(Boolean));
  return node;
}

export function button(label, onClick) {
  const node = element('button', { type: 'button' }, label);
  node.addEventListener('click', onClick);
  return node;
}

export function plural(count, word) {
  return `${count.toLocaleString('en-US')} ${word}${count === 1 ? '' : 's'}`;
}

/** Whether a key press is meant for the report, and not for a field or the browser. */
export function isShortcut(event) {
  const isModified = event.ctrlKey || event.metaKey || event.altKey || event.shiftKey;
  return !isModified && !event.target.matches('input[type=search], input[type=text]');
}

export async function copyOnClick({ target }) {
  const text = target.dataset?.copy;
  if (!text) return;
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A report on plain http has no clipboard API.
    const field = element('textarea', { class: 'visually-hidden' }, text);
    target.after(field);
    field.select();
    document.execCommand('copy');
    field.remove();
    target.focus();
  }
  target.dataset.label ??= target.textContent;
  target.setAttribute('aria-live', 'polite');
  target.textContent = 'Copied';
  setTimeout(() => target.replaceChildren(target.dataset.label), 1500);
}
