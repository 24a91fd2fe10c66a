// Describes the element around an edit, for the change's subject and for the context in its id.

import { RAW_TEXT } from '../html/element-categories.js';
import type { ChangeSubject } from './change-subject-types-and-labels.js';
import { PAGE } from './change-subject-types-and-labels.js';
import type { NormalFormNode } from './sanitized-html-tree.js';

const ATTRIBUTE = / ([^ =]+)="([^"]*)"/y;

/** Undefined if a rule has rewritten the start tag into something other than distinct `name="value"` pairs. */
export function parseAttributes({ attributeText: text }: NormalFormNode): Map<string, string> | undefined {
  const attributes = new Map<string, string>();
  for (ATTRIBUTE.lastIndex = 0; ATTRIBUTE.lastIndex < text.length; ) {
    const match = ATTRIBUTE.exec(text);
    if (!match || attributes.has(match[1])) return undefined;
    attributes.set(match[1], match[2]);
  }
  return attributes;
}

/** An element's id and classes, written as in a selector. */
export function formatIdAndClasses(element: NormalFormNode): string {
  const attributes = element.isElement ? parseAttributes(element) : undefined;
  const id = attributes?.get('id');
  const classes = attributes?.get('class')?.trim().split(/\s+/).filter(Boolean) ?? [];
  return (id ? `#${id}` : '') + classes.map((name) => `.${name}`).join('');
}

export function describeNodeAsSelector(element: NormalFormNode): string {
  return element.isElement ? element.name + formatIdAndClasses(element) : '';
}

export function toElementSubject(element: NormalFormNode): ChangeSubject {
  return element.isElement ? { type: 'element', tag: element.name, selector: describeNodeAsSelector(element) } : PAGE;
}

/**
 * The `context` of an edit. A value with words needs none. A bare "15" or "15 EUR" could be anything, so its context is
 * the parent element and the caption.
 */
export function findEditContext(parent: NormalFormNode, values: string[]): string {
  if (RAW_TEXT.has(parent.name)) return parent.name;
  const isBare = values.every((value) => /^\P{L}*(?:\d\s?\p{L}{1,3})?$/u.test(value));
  return isBare ? `${describeNodeAsSelector(parent)} ${findCaption(parent)}`.trimEnd() : '';
}

/**
 * The word that captions a value, such as "Price": from the neighbouring cell, or from the text beside an element with
 * no id or class.
 */
function findCaption(element: NormalFormNode): string {
  const isCell = element.name === 'td' || element.name === 'dd';
  if (!isCell && formatIdAndClasses(element)) return '';
  const siblings = (!element.closesItself && element.parent?.children) || [];
  const position = siblings.indexOf(element);
  const readWords = (node?: NormalFormNode): string[] =>
    (node && (isCell || node.name === '#text') && node.source.replace(/<[^>]*>|&\w+;/g, ' ').match(/\p{L}+/gu)) || [];
  return readWords(siblings[position - 1]).at(-1) ?? readWords(siblings[position + 1])[0] ?? '';
}
