// Where an edit is, for the reader and for its id.

import { RAW_TEXT } from '../html/elements.js';
import type { Piece } from './outline.js';
import type { Subject } from './subject.js';
import { PAGE } from './subject.js';

const ATTRIBUTE = / ([^ =]+)="([^"]*)"/y;

/** Undefined if a rule has left the tag in a shape that attributes alone do not describe. */
export function attributesOf({ attributeText: text }: Piece): Map<string, string> | undefined {
  const attributes = new Map<string, string>();
  for (ATTRIBUTE.lastIndex = 0; ATTRIBUTE.lastIndex < text.length; ) {
    const match = ATTRIBUTE.exec(text);
    if (!match || attributes.has(match[1])) return undefined;
    attributes.set(match[1], match[2]);
  }
  return attributes;
}

/** An element's id and classes, written as in a selector. */
export function labelOf(element: Piece): string {
  const attributes = element.isElement ? attributesOf(element) : undefined;
  const id = attributes?.get('id');
  const classes = attributes?.get('class')?.trim().split(/\s+/).filter(Boolean) ?? [];
  return (id ? `#${id}` : '') + classes.map((name) => `.${name}`).join('');
}

export function describe(element: Piece): string {
  return element.isElement ? element.name + labelOf(element) : '';
}

export function elementSubject(element: Piece): Subject {
  return element.isElement ? { type: 'element', tag: element.name, selector: describe(element) } : PAGE;
}

/** Words say what an edit is about. A bare "15" or "15 EUR" does not, so it takes its meaning from around it. */
export function contextOf(parent: Piece, values: string[]): string {
  if (RAW_TEXT.has(parent.name)) return parent.name;
  const isBare = values.every((value) => /^\P{L}*(?:\d\s?\p{L}{1,3})?$/u.test(value));
  return isBare ? `${describe(parent)} ${captionOf(parent)}`.trimEnd() : '';
}

/** The word that captions a value: in the cell before its own, or beside an element that has no name of its own. */
function captionOf(element: Piece): string {
  const isCell = element.name === 'td' || element.name === 'dd';
  if (!isCell && labelOf(element)) return '';
  const siblings = (!element.closesItself && element.parent?.children) || [];
  const position = siblings.indexOf(element);
  const wordsOf = (piece?: Piece): string[] =>
    (piece && (isCell || piece.name === '#text') && piece.source.replace(/<[^>]*>|&\w+;/g, ' ').match(/\p{L}+/gu)) ||
    [];
  return wordsOf(siblings[position - 1]).at(-1) ?? wordsOf(siblings[position + 1])[0] ?? '';
}
