import { type AnyNode, type ChildNode, type Document, Element, isTag, type Text } from 'domhandler';
import { TextBuilder } from '../base/text-builder.js';
import { BLOCK, INLINE_BOX, PARTS_WORDS, PREFORMATTED, RAW_TEXT } from '../html/elements.js';
import { escapeAttribute, escapeText } from '../html/escape.js';
import type { Mark } from '../html/marks.js';
import { isBlank } from '../html/nodes.js';
import { outerHtml } from '../html/serialize.js';
import type { SourceElement } from '../html/source-element.js';
import { type MarkedText, placeElementMarks, placeTextMarks, Rewriting } from './marked-text.js';

/** Indentation stops growing after 30 levels, as in the Ruby SiteDiff. */
const INDENTS = Array.from({ length: 31 }, (_, level) => '  '.repeat(level));

const BLANK_LINES = /(<(pre|textarea|listing|xmp)(?: [^>]*)?(?<!\/)>[\s\S]*?(?:<\/\2>|$))|\n[ \t\f]*(?=\n)/g;

/**
 * Prints a tree as indented XML: the normal form.
 * With `keepWordSpaces`, white space between inline elements stays, so that the text can be read back.
 */
export function print(root: Document, keepWordSpaces: boolean): MarkedText {
  const printer = new Printer(keepWordSpaces);
  for (const node of withFrame(root.children)) printer.block(node, 0);
  return { text: printer.text.toString(), marks: printer.marks };
}

/** Drops the lines of only white space that rules have left behind, but where they can be seen. */
export function dropBlankLines({ text, marks }: MarkedText): MarkedText {
  const rewriting = new Rewriting(text);
  const drop = (line: string, kept: string | undefined, _name: string | undefined, at: number): string => {
    if (!kept) rewriting.skip(at, at + line.length);
    return kept ?? '';
  };
  const rest = /\n[ \t\f]*\n/.test(text) ? text.replace(BLANK_LINES, drop) : text;
  const lead = /^[ \t]*\n/.exec(rest)?.[0].length ?? 0;
  const moved = rewriting.apply(marks);
  return {
    text: rest.slice(lead),
    marks: lead ? moved.map((mark) => ({ ...mark, at: Math.max(0, mark.at - lead) })) : moved,
  };
}

/** A piece of a page is printed inside a body, and a bare html around only a body is left out. */
function withFrame(nodes: ChildNode[]): ChildNode[] {
  const named = (node: ChildNode, ...names: string[]): node is Element => isTag(node) && names.includes(node.name);
  if (!nodes.some((node) => named(node, 'html', 'head', 'body'))) return [new Element('body', {}, nodes)];
  return nodes.flatMap((node) => {
    const isBare = named(node, 'html') && Object.keys(node.attribs).length === 0;
    return isBare && node.children.every((child) => named(child, 'body') || isEmptyText(child))
      ? node.children
      : [node];
  });
}

const isEmptyText = (node: ChildNode): boolean => node.type === 'text' && !node.data;

const isBlock = (node: AnyNode | null): boolean =>
  node?.type === 'tag' && PARTS_WORDS.has(node.name) && !INLINE_BOX.has(node.name);

type Space = 'dropped' | 'kept' | 'preformatted';

/** What a printer made of some children: in blocks at a level, or in a line. */
interface Printed {
  layout: number | Space;
  by: Printer;
  start: number;
  end: number;
  firstMark: number;
  endMark: number;
}

class Printer {
  readonly text = new TextBuilder();
  readonly marks: Mark[] = [];

  constructor(private readonly keepWordSpaces: boolean) {}

  block(node: ChildNode, level: number): void {
    if (node.type === 'text' && isBlank(node.data)) {
      this.drop(node, this.text.length);
      return;
    }
    const indent = INDENTS[Math.min(level, 30)];
    this.text.add(indent);
    if (node.type === 'tag' && this.isIndented(node)) {
      this.open(node);
      this.text.add('>\n');
      this.content(node, level + 1);
      this.text.add(indent);
      this.text.add(endTag(node.name));
    } else {
      this.inline(node, this.keepWordSpaces ? 'kept' : 'dropped');
    }
    this.text.add('\n');
  }

  /** An element with text among its children stays on one line with everything below it. */
  private isIndented(element: Element): boolean {
    let hasContent = false;
    for (const child of element.children) {
      if (child.type === 'text') {
        if (!isBlank(child.data)) return false;
      } else if (this.keepWordSpaces && isTag(child) && !BLOCK.has(child.name) && !RAW_TEXT.has(child.name)) {
        return false;
      } else {
        hasContent = true;
      }
    }
    // In a `pre` white space can be seen, however deep it lies.
    return hasContent && !(PREFORMATTED.has(element.name) && (this.keepWordSpaces || hasLineText(element)));
  }

  private inline(node: ChildNode, outer: Space): void {
    if (node.type === 'text') {
      if (outer === 'preformatted') this.write(node, escapeText(node.data));
      else if (outer === 'kept' || !isBlank(node.data)) this.write(node, withoutBlankLines(escapeText(node.data)));
      else this.drop(node, this.text.length);
    } else if (isTag(node)) {
      const space = outer === 'preformatted' ? outer : (SPACE_INSIDE.get(node.name) ?? outer);
      const { children } = node;
      const [first] = children;
      const isEmpty =
        !first ||
        (children.length === 1 && first.type === 'text' && (space === 'dropped' ? isBlank(first.data) : !first.data));
      this.open(node);
      if (isEmpty && first) this.drop(first as Text, this.text.length);
      this.text.add(isEmpty ? '/>' : '>');
      if (isEmpty) return;
      this.content(node, space);
      this.text.add(endTag(node.name));
    } else {
      this.text.add(withoutBlankLines(outerHtml(node)));
    }
  }

  private content(element: Element, layout: Printed['layout']): void {
    const shared = (element as SourceElement).shared as { printed?: Printed } | undefined;
    if (shared?.printed?.layout === layout && shared.printed.by !== this) {
      this.copy(shared.printed);
      return;
    }
    const start = this.text.length;
    const firstMark = this.marks.length;
    if (typeof layout === 'number') for (const child of element.children) this.block(child, layout);
    else for (const child of element.children) this.inline(child, layout);
    if (shared)
      shared.printed ??= { layout, by: this, start, end: this.text.length, firstMark, endMark: this.marks.length };
  }

  private copy({ by, start, end, firstMark, endMark }: Printed): void {
    const shift = this.text.length - start;
    for (let index = firstMark; index < endMark; index++) {
      const { what, at, length } = by.marks[index];
      this.marks.push({ what, at: at + shift, length });
    }
    this.text.add(by.text.toString().slice(start, end));
  }

  private open(element: Element): void {
    if (element.marks) placeElementMarks(element, this.text.length, this.marks);
    this.text.add(openTag(element));
  }

  private write(node: Text, printed: string): void {
    if (node.marks) placeTextMarks(node, this.text.length, printed, this.marks);
    this.text.add(printed);
  }

  private drop(node: Text, at: number): void {
    // Most are indentation, which parts no words that a block does not.
    if (node.data && !isBlock(node.next ?? node.parent) && !isBlock(node.prev ?? node.parent))
      this.marks.push({ what: 'space', at, length: 0 });
    if (node.marks) placeTextMarks(node, at, '', this.marks);
  }
}

const SPACE_INSIDE = new Map<string, Space>([
  ...[...RAW_TEXT].map((name) => [name, 'kept'] as const),
  ...[...PREFORMATTED].map((name) => [name, 'preformatted'] as const),
]);

function withoutBlankLines(text: string): string {
  return text.includes('\n') ? text.replace(/\n[ \t\f]*(?=\n)/g, '') : text;
}

/** White space between tags, or a blank line. */
function hasLineText(node: ChildNode): boolean {
  if (node.type === 'text') return (node.data !== '' && isBlank(node.data)) || /\n[ \t\f]*\n/.test(node.data);
  return isTag(node) && node.children.some(hasLineText);
}

function openTag(element: Element): string {
  const { plainTag } = element as SourceElement;
  if (plainTag) return plainTag;
  const { name, attribs } = element;
  let tag = `<${name}`;
  for (const attribute in attribs) tag += ` ${attribute}="${escapeAttribute(attribs[attribute])}"`;
  return tag;
}

const MOST_END_TAGS = 500;
const endTags = new Map<string, string>();

function endTag(name: string): string {
  const known = endTags.get(name);
  if (known) return known;
  const tag = `</${name}>`;
  if (endTags.size < MOST_END_TAGS) endTags.set(name, tag);
  return tag;
}
