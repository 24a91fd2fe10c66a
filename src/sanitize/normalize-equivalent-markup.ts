// Normalizes markup that HTML allows in several equivalent forms, for the transforms `collapse_whitespace`,
// `tidy_whitespace` and `tidy_spelling`.

import { type ChildNode, type Element, isTag, isText, type Text } from 'domhandler';
import { collapseSpace, hasAncestor, isBlank, parentName, setChildren } from '../html/dom-helpers.js';
import {
  BOOLEAN_ATTRIBUTES,
  ENDS_PARAGRAPH_IN_HTML5,
  HTML5_BOOLEAN_ATTRIBUTES,
  PREFORMATTED,
} from '../html/element-categories.js';
import { addMark, isMarkupError } from '../html/error-and-whitespace-marks.js';

/** With `keepsSpacing`, marks record the trimmed white space, so that a lost space between words is still a change. */
export function collapseWhitespace(text: Text, keepsSpacing: boolean): void {
  const { data } = text;
  if (!data || hasAncestor(text, ({ name }) => PREFORMATTED.has(name))) return;
  // A line break ends a script's comment, so it is more than white space there.
  const lines = parentName(text) === 'script' && data.includes('//') ? data.split('\n') : [data];
  text.data = lines.map(collapseSpace).filter(Boolean).join('\n');
  const edgeMark = !keepsSpacing ? 'seam' : text.data ? 'trimmed' : 'space';
  if (isBlank(data[0])) addMark(text, edgeMark);
  if (text.data && isBlank(data[data.length - 1])) addMark(text, edgeMark, text.data.length);
}

export function normalizeEquivalentMarkup(elements: Element[]): void {
  for (const element of elements) {
    normalizeAttributes(element);
    const [first] = element.children;
    // Browsers drop a line break right after the start tag of these elements.
    if (first && isText(first) && first.data[0] === '\n' && /^(?:pre|textarea|listing)$/.test(element.name))
      first.data = first.data.slice(1);
  }
  // Inner paragraphs go first, as an element that moves out of one may end the paragraph around it.
  for (const element of elements.toReversed()) if (element.name === 'p') endParagraph(element);
}

function normalizeAttributes({ attribs }: Element): void {
  for (const name in attribs) {
    const value = attribs[name];
    const hasBooleanValue = value === '' || (value.length === name.length && value.toLowerCase() === name);
    if (hasBooleanValue && BOOLEAN_ATTRIBUTES.has(name)) attribs[name] = name;
    else if (hasBooleanValue && HTML5_BOOLEAN_ATTRIBUTES.has(name)) attribs[name] = '';
    else if (name === 'style') attribs[name] = collapseStyleWhitespace(value);
  }
}

function collapseStyleWhitespace(style: string): string {
  return style.replace(/("[^"]*"|'[^']*')|[ \t\n\r\f]+/g, (_, quoted) => quoted ?? ' ').replace(/^ | $/g, '');
}

/** Our parser leaves a `<figure>` inside a `<p>` with no end tag, where a browser ends the paragraph. */
function endParagraph(paragraph: Element): void {
  const missingEndTag = paragraph.marks?.find(({ what }) => isMarkupError(what) && what.kind === 'unclosed');
  const { children } = paragraph;
  const end = children.findIndex((child) => isTag(child) && ENDS_PARAGRAPH_IN_HTML5.has(child.name));
  if (!missingEndTag || end < 0) return;
  paragraph.marks = paragraph.marks?.filter((mark) => mark !== missingEndTag);
  setChildren(paragraph, children.slice(0, end));
  insertAfter(paragraph, children.slice(end));
}

function insertAfter(node: ChildNode, siblings: ChildNode[]): void {
  const { parent } = node;
  if (parent) setChildren(parent, parent.children.toSpliced(parent.children.indexOf(node) + 1, 0, ...siblings));
}
