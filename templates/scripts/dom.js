// Small helpers for building and finding elements.

/** @import { Hosting } from '../../src/report/browser-data-format.js' */

/** @typedef {Node | string | false | null | undefined} Child A falsy child is left out. */
/** @typedef {Child | (Child | Child[])[]} Children */

export const hosting = /** @type {Hosting} */ (document.documentElement.dataset.host);

/**
 * Builds an element. Strings become text nodes, so a site's text is never read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {Children[]} children
 */
export function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, String(value));
  for (const child of children.flat(2)) if (child) node.append(child);
  return node;
}

/**
 * @param {string} label
 * @param {() => void} onClick
 */
export function button(label, onClick) {
  const node = element('button', { type: 'button' }, label);
  node.addEventListener('click', onClick);
  return node;
}

/**
 * @param {string} selector
 * @param {ParentNode} root
 * @returns {HTMLElement | null}
 */
export function find(selector, root = document) {
  return root.querySelector(selector);
}

/**
 * @param {string} selector
 * @param {ParentNode} root
 */
export function findAll(selector, root = document) {
  return [...root.querySelectorAll(selector)].filter((node) => node instanceof HTMLElement);
}

/**
 * Finds an element that the templates always write.
 * @param {string} selector
 * @param {ParentNode} root
 */
export function findRequired(selector, root = document) {
  const node = find(selector, root);
  if (!node) throw new Error(`The report has no ${selector}`);
  return node;
}

/**
 * @param {EventTarget | null} target
 * @param {string} selector
 * @returns {HTMLElement | null}
 */
export function findClosest(target, selector) {
  return target instanceof Element ? target.closest(selector) : null;
}

/** @param {number} count */
export function formatCount(count) {
  return count.toLocaleString('en-US');
}

/**
 * @param {number} count
 * @param {string} word
 */
export function plural(count, word) {
  return `${formatCount(count)} ${word}${count === 1 ? '' : 's'}`;
}

/**
 * Whether a key press is meant for the report, and not for a text field or the browser.
 * @param {KeyboardEvent} event
 */
export function isShortcut(event) {
  const isModified = event.ctrlKey || event.metaKey || event.altKey || event.shiftKey;
  return !isModified && !findClosest(event.target, 'input[type=search], input[type=text], input[type=range], select');
}

/** @param {MouseEvent} event */
export async function copyOnClick(event) {
  const target = findClosest(event.target, '[data-copy]');
  if (!target?.dataset.copy) return;
  const text = target.dataset.copy;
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
  const { label } = target.dataset;
  target.setAttribute('aria-live', 'polite');
  target.textContent = 'Copied';
  setTimeout(() => target.replaceChildren(label), 1500);
}
