// A rule with a selector rewrites an element's HTML, which is parsed back. The marks go the same way beside it.

import { type ChildNode, Document, type Element, isTag, isText, Text } from 'domhandler';
import { differences } from '../base/sequence.js';
import { addMark, isOfElement, type Mark } from '../html/marks.js';
import { setChildren } from '../html/nodes.js';
import { parse } from '../html/parse.js';
import { endTag, innerHtml, outerHtml, startTag } from '../html/serialize.js';
import { placeElementMarks, placeTextMarks, Rewriting } from './marked-text.js';

/** The nodes that take an element's place, once `rewriting` has turned its HTML into `html`. */
export function rewrittenNodes(element: Element, html: string, rewriting: Rewriting): ChildNode[] {
  const marks: Mark[] = [];
  collectMarks(element, 0, marks);
  const moved = rewriting.apply(marks);
  const { children } = parse(html, 'fragment');
  if (moved.length === 0) return children;
  return new MarkPlacer(reprinting(html, innerHtml(new Document(children))).apply(moved)).among(children);
}

/** A rule may write a tag in another way than we print it. */
function reprinting(written: string, printed: string): Rewriting {
  const rewriting = new Rewriting(written);
  if (written === printed) return rewriting;
  const [old, now] = [written, printed].map((html) => html.split(/(?=<)|(?<=>)/));
  let [index, at] = [0, 0];
  const replace = (count: number, replacement: string): void => {
    const found = old.slice(index, index + count).join('');
    rewriting.replace(at, found, replacement);
    [index, at] = [index + count, at + found.length];
  };
  for (const { aStart, aEnd, bStart, bEnd } of differences(old, now)) {
    while (index < aStart) at += old[index++].length;
    if (aEnd - aStart === bEnd - bStart) for (const token of now.slice(bStart, bEnd)) replace(1, token);
    else replace(aEnd - aStart, now.slice(bStart, bEnd).join(''));
  }
  return rewriting;
}

/** Returns where the node's HTML ends. */
function collectMarks(node: ChildNode, start: number, into: Mark[]): number {
  if (!isTag(node)) {
    const html = outerHtml(node);
    if (isText(node)) placeTextMarks(node, start, html, into);
    return start + html.length;
  }
  placeElementMarks(node, start, into);
  let end = start + startTag(node).length;
  for (const child of node.children) end = collectMarks(child, end, into);
  return end + endTag(node).length;
}

class MarkPlacer {
  private position = 0;
  private next = 0;

  constructor(private readonly marks: Mark[]) {}

  among(nodes: ChildNode[]): ChildNode[] {
    const placed = nodes.flatMap((node) => {
      if (isText(node)) return [this.inText(node)];
      const between = this.between();
      if (isTag(node)) this.inElement(node);
      else this.position += outerHtml(node).length;
      return [...between, node];
    });
    return [...placed, ...this.between()];
  }

  private takeUpTo(end: number): Mark[] {
    const first = this.next;
    while (this.next < this.marks.length && this.marks[this.next].at <= end) this.next++;
    return this.marks.slice(first, this.next);
  }

  private between(): Text[] {
    const text = this.inText(new Text(''));
    return text.marks ? [text] : [];
  }

  private inText(text: Text): Text {
    const start = this.position;
    this.position += outerHtml(text).length;
    for (const { what, at, length } of this.takeUpTo(this.position))
      if (!isOfElement(what)) addMark(text, what, Math.max(0, at - start), length);
    return text;
  }

  private inElement(element: Element): void {
    const start = this.position;
    for (const { what } of this.takeUpTo(start + 1)) if (isOfElement(what)) addMark(element, what);
    this.position += startTag(element).length;
    const end = endTag(element);
    if (end) setChildren(element, this.among(element.children));
    this.position += end.length;
  }
}
