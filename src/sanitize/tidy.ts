// Gives one spelling to what HTML lets one write in several ways.

import { type ChildNode, type Element, isTag, isText, type Text } from 'domhandler';
import {
  BOOLEAN_ATTRIBUTES,
  ENDS_PARAGRAPH_IN_HTML5,
  LATER_BOOLEAN_ATTRIBUTES,
  PREFORMATTED,
} from '../html/elements.js';
import { addMark, isFlaw } from '../html/marks.js';
import { collapseSpace, hasAncestor, isBlank, parentName, setChildren } from '../html/nodes.js';

/** With `keepsSpacing`, marks stand for the white space that is trimmed off. */
export function collapseWhitespace(text: Text, keepsSpacing: boolean): void {
  const { data } = text;
  if (!data || hasAncestor(text, ({ name }) => PREFORMATTED.has(name))) return;
  // A line break ends a script's comment, so it is more than white space there.
  const lines = parentName(text) === 'script' && data.includes('//') ? data.split('\n') : [data];
  text.data = lines.map(collapseSpace).filter(Boolean).join('\n');
  const edge = !keepsSpacing ? 'seam' : text.data ? 'trimmed' : 'space';
  if (isBlank(data[0])) addMark(text, edge);
  if (text.data && isBlank(data[data.length - 1])) addMark(text, edge, text.data.length);
}

export function tidySpelling(elements: Element[]): void {
  for (const element of elements) {
    tidyAttributes(element);
    const [first] = element.children;
    // Browsers drop it.
    if (first && isText(first) && first.data[0] === '\n' && /^(?:pre|textarea|listing)$/.test(element.name))
      first.data = first.data.slice(1);
  }
  // Inner paragraphs first, as what leaves one may end the next.
  for (const element of elements.toReversed()) if (element.name === 'p') endParagraph(element);
}

function tidyAttributes({ attribs }: Element): void {
  for (const name in attribs) {
    const value = attribs[name];
    const isPlainlySet = value === '' || (value.length === name.length && value.toLowerCase() === name);
    if (isPlainlySet && BOOLEAN_ATTRIBUTES.has(name)) attribs[name] = name;
    else if (isPlainlySet && LATER_BOOLEAN_ATTRIBUTES.has(name)) attribs[name] = '';
    else if (name === 'style') attribs[name] = withoutPadding(value);
  }
}

function withoutPadding(style: string): string {
  return style.replace(/("[^"]*"|'[^']*')|[ \t\n\r\f]+/g, (_, quoted) => quoted ?? ' ').replace(/^ | $/g, '');
}

/** Our parser leaves a `<figure>` inside a `<p>` with no end tag, where a browser ends the paragraph. */
function endParagraph(paragraph: Element): void {
  const omitted = paragraph.marks?.find(({ what }) => isFlaw(what) && what.kind === 'unclosed');
  const { children } = paragraph;
  const end = children.findIndex((child) => isTag(child) && ENDS_PARAGRAPH_IN_HTML5.has(child.name));
  if (!omitted || end < 0) return;
  paragraph.marks = paragraph.marks?.filter((mark) => mark !== omitted);
  setChildren(paragraph, children.slice(0, end));
  insertAfter(paragraph, children.slice(end));
}

function insertAfter(node: ChildNode, others: ChildNode[]): void {
  const { parent } = node;
  if (parent) setChildren(parent, parent.children.toSpliced(parent.children.indexOf(node) + 1, 0, ...others));
}
