// A rule with a selector rewrites an element's HTML, which is then parsed again. This file carries the element's marks
// over to the new nodes.

import { type ChildNode, Document, type Element, isTag, isText, Text } from 'domhandler';
import { diffSequences } from '../base/sequence-diff.js';
import { setChildren } from '../html/dom-helpers.js';
import { addMark, isElementError, type SourceMark } from '../html/error-and-whitespace-marks.js';
import { parse } from '../html/parse.js';
import { endTag, innerHtml, outerHtml, startTag } from '../html/serialize.js';
import { placeElementMarks, placeTextMarks, ReplacementLog } from './track-error-and-space-offsets.js';

/** The nodes that take an element's place, once `replacements` have turned its HTML into `html`. */
export function reparseRewrittenElement(element: Element, html: string, replacements: ReplacementLog): ChildNode[] {
  const marks: SourceMark[] = [];
  collectMarks(element, 0, marks);
  const moved = replacements.apply(marks);
  const { children } = parse(html, 'fragment');
  if (moved.length === 0) return children;
  return new MarkPlacer(diffWithSerialized(html, innerHtml(new Document(children))).apply(moved)).placeInNodes(
    children,
  );
}

/** The replacements that turn a rule's output into our serialization of it, such as `<br/>` into `<br>`. */
function diffWithSerialized(written: string, printed: string): ReplacementLog {
  const replacements = new ReplacementLog(written);
  if (written === printed) return replacements;
  const [writtenTokens, printedTokens] = [written, printed].map((html) => html.split(/(?=<)|(?<=>)/));
  let [index, at] = [0, 0];
  const replace = (count: number, replacement: string): void => {
    const found = writtenTokens.slice(index, index + count).join('');
    replacements.replace(at, found, replacement);
    [index, at] = [index + count, at + found.length];
  };
  for (const { aStart, aEnd, bStart, bEnd } of diffSequences(writtenTokens, printedTokens)) {
    while (index < aStart) at += writtenTokens[index++].length;
    if (aEnd - aStart === bEnd - bStart) for (const token of printedTokens.slice(bStart, bEnd)) replace(1, token);
    else replace(aEnd - aStart, printedTokens.slice(bStart, bEnd).join(''));
  }
  return replacements;
}

/** Returns where the node's HTML ends. */
function collectMarks(node: ChildNode, start: number, marks: SourceMark[]): number {
  if (!isTag(node)) {
    const html = outerHtml(node);
    if (isText(node)) placeTextMarks(node, start, html, marks);
    return start + html.length;
  }
  placeElementMarks(node, start, marks);
  let end = start + startTag(node).length;
  for (const child of node.children) end = collectMarks(child, end, marks);
  return end + endTag(node).length;
}

class MarkPlacer {
  private position = 0;
  private nextMark = 0;

  constructor(private readonly marks: SourceMark[]) {}

  placeInNodes(nodes: ChildNode[]): ChildNode[] {
    const placed = nodes.flatMap((node) => {
      if (isText(node)) return [this.placeInText(node)];
      const between = this.placeBetweenTags();
      if (isTag(node)) this.placeInElement(node);
      else this.position += outerHtml(node).length;
      return [...between, node];
    });
    return [...placed, ...this.placeBetweenTags()];
  }

  private takeUpTo(end: number): SourceMark[] {
    const first = this.nextMark;
    while (this.nextMark < this.marks.length && this.marks[this.nextMark].at <= end) this.nextMark++;
    return this.marks.slice(first, this.nextMark);
  }

  private placeBetweenTags(): Text[] {
    const text = this.placeInText(new Text(''));
    return text.marks ? [text] : [];
  }

  private placeInText(text: Text): Text {
    const start = this.position;
    this.position += outerHtml(text).length;
    for (const { what, at, length } of this.takeUpTo(this.position))
      if (!isElementError(what)) addMark(text, what, Math.max(0, at - start), length);
    return text;
  }

  private placeInElement(element: Element): void {
    const start = this.position;
    for (const { what } of this.takeUpTo(start + 1)) if (isElementError(what)) addMark(element, what);
    this.position += startTag(element).length;
    const end = endTag(element);
    if (end) setChildren(element, this.placeInNodes(element.children));
    this.position += end.length;
  }
}
