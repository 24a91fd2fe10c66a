import { type AnyNode, type ChildNode, type Document, Element, isTag, type Text } from 'domhandler';
import { TextBuilder } from '../base/string-builder.js';
import { isBlank } from '../html/dom-helpers.js';
import { BLOCK, INLINE_BOX, PREFORMATTED, RAW_TEXT, SEPARATES_WORDS } from '../html/element-categories.js';
import type { SourceElement } from '../html/element-with-lazy-attributes.js';
import type { SourceMark } from '../html/error-and-whitespace-marks.js';
import { escapeAttribute, escapeText } from '../html/escape.js';
import { outerHtml } from '../html/serialize.js';
import { type MarkedText, placeElementMarks, placeTextMarks, ReplacementLog } from './track-error-and-space-offsets.js';

/** Indentation stops growing after 30 levels, as in the Ruby SiteDiff. */
const INDENTS = Array.from({ length: 31 }, (_, level) => '  '.repeat(level));

const BLANK_LINES = /(<(pre|textarea|listing|xmp)(?: [^>]*)?(?<!\/)>[\s\S]*?(?:<\/\2>|$))|\n[ \t\f]*(?=\n)/g;

/**
 * Prints a tree as indented XML: the normal form.
 * With `keepWordSpaces`, white space between inline elements stays, so that the text can be read back.
 */
export function print(root: Document, keepWordSpaces: boolean): MarkedText {
  const printer = new Printer(keepWordSpaces);
  for (const node of normalizeSkeleton(root.children)) printer.printBlock(node, 0);
  return { text: printer.text.toString(), marks: printer.marks };
}

/** Drops the blank lines that rules have left behind, except in `<pre>` and the like, where a visitor sees them. */
export function dropBlankLines({ text, marks }: MarkedText): MarkedText {
  const replacements = new ReplacementLog(text);
  const drop = (line: string, kept: string | undefined, _name: string | undefined, at: number): string => {
    if (!kept) replacements.skip(at, at + line.length);
    return kept ?? '';
  };
  const rest = /\n[ \t\f]*\n/.test(text) ? text.replace(BLANK_LINES, drop) : text;
  const leadingLength = /^[ \t]*\n/.exec(rest)?.[0].length ?? 0;
  const moved = replacements.apply(marks);
  return {
    text: rest.slice(leadingLength),
    marks: leadingLength ? moved.map((mark) => ({ ...mark, at: Math.max(0, mark.at - leadingLength) })) : moved,
  };
}

/** A fragment is printed inside a `<body>`, and an `<html>` with no attributes and only a body is left out. */
function normalizeSkeleton(nodes: ChildNode[]): ChildNode[] {
  const isNamed = (node: ChildNode, ...names: string[]): node is Element => isTag(node) && names.includes(node.name);
  if (!nodes.some((node) => isNamed(node, 'html', 'head', 'body'))) return [new Element('body', {}, nodes)];
  return nodes.flatMap((node) => {
    const isBare = isNamed(node, 'html') && Object.keys(node.attribs).length === 0;
    return isBare && node.children.every((child) => isNamed(child, 'body') || isEmptyText(child))
      ? node.children
      : [node];
  });
}

const isEmptyText = (node: ChildNode): boolean => node.type === 'text' && !node.data;

const isBlock = (node: AnyNode | null): boolean =>
  node?.type === 'tag' && SEPARATES_WORDS.has(node.name) && !INLINE_BOX.has(node.name);

type WhitespaceMode = 'dropped' | 'kept' | 'preformatted';

/** Where an element's children stand in a printer's output, so that the other version of the page can copy them. */
interface PrintedRange {
  /** The level of indentation or, for children on one line, how their white space is treated. */
  layout: number | WhitespaceMode;
  printer: Printer;
  start: number;
  end: number;
  firstMark: number;
  endMark: number;
}

class Printer {
  readonly text = new TextBuilder();
  readonly marks: SourceMark[] = [];

  constructor(private readonly keepWordSpaces: boolean) {}

  printBlock(node: ChildNode, level: number): void {
    if (node.type === 'text' && isBlank(node.data)) {
      this.dropWhitespace(node, this.text.length);
      return;
    }
    const indent = INDENTS[Math.min(level, 30)];
    this.text.add(indent);
    if (node.type === 'tag' && this.isIndented(node)) {
      this.printOpenTag(node);
      this.text.add('>\n');
      this.printChildren(node, level + 1);
      this.text.add(indent);
      this.text.add(endTag(node.name));
    } else {
      this.printInline(node, this.keepWordSpaces ? 'kept' : 'dropped');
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
    return hasContent && !(PREFORMATTED.has(element.name) && (this.keepWordSpaces || hasLayoutWhitespace(element)));
  }

  private printInline(node: ChildNode, outerMode: WhitespaceMode): void {
    if (node.type === 'text') {
      if (outerMode === 'preformatted') this.printText(node, escapeText(node.data));
      else if (outerMode === 'kept' || !isBlank(node.data))
        this.printText(node, withoutBlankLines(escapeText(node.data)));
      else this.dropWhitespace(node, this.text.length);
    } else if (isTag(node)) {
      const mode = outerMode === 'preformatted' ? outerMode : (WHITESPACE_MODES.get(node.name) ?? outerMode);
      const { children } = node;
      const [first] = children;
      const isEmpty =
        !first ||
        (children.length === 1 && first.type === 'text' && (mode === 'dropped' ? isBlank(first.data) : !first.data));
      this.printOpenTag(node);
      if (isEmpty && first) this.dropWhitespace(first as Text, this.text.length);
      this.text.add(isEmpty ? '/>' : '>');
      if (isEmpty) return;
      this.printChildren(node, mode);
      this.text.add(endTag(node.name));
    } else {
      this.text.add(withoutBlankLines(outerHtml(node)));
    }
  }

  private printChildren(element: Element, layout: PrintedRange['layout']): void {
    const shared = (element as SourceElement).shared as { printed?: PrintedRange } | undefined;
    if (shared?.printed?.layout === layout && shared.printed.printer !== this) {
      this.copy(shared.printed);
      return;
    }
    const start = this.text.length;
    const firstMark = this.marks.length;
    if (typeof layout === 'number') for (const child of element.children) this.printBlock(child, layout);
    else for (const child of element.children) this.printInline(child, layout);
    if (shared)
      shared.printed ??= { layout, printer: this, start, end: this.text.length, firstMark, endMark: this.marks.length };
  }

  private copy({ printer, start, end, firstMark, endMark }: PrintedRange): void {
    const shift = this.text.length - start;
    for (let index = firstMark; index < endMark; index++) {
      const { what, at, length } = printer.marks[index];
      this.marks.push({ what, at: at + shift, length });
    }
    this.text.add(printer.text.toString().slice(start, end));
  }

  private printOpenTag(element: Element): void {
    if (element.marks) placeElementMarks(element, this.text.length, this.marks);
    this.text.add(openTag(element));
  }

  private printText(node: Text, printed: string): void {
    if (node.marks) placeTextMarks(node, this.text.length, printed, this.marks);
    this.text.add(printed);
  }

  private dropWhitespace(node: Text, at: number): void {
    // White space beside a block is only indentation and needs no mark, as the block separates the words anyway.
    if (node.data && !isBlock(node.next ?? node.parent) && !isBlock(node.prev ?? node.parent))
      this.marks.push({ what: 'space', at, length: 0 });
    if (node.marks) placeTextMarks(node, at, '', this.marks);
  }
}

const WHITESPACE_MODES = new Map<string, WhitespaceMode>([
  ...[...RAW_TEXT].map((name) => [name, 'kept'] as const),
  ...[...PREFORMATTED].map((name) => [name, 'preformatted'] as const),
]);

function withoutBlankLines(text: string): string {
  return text.includes('\n') ? text.replace(/\n[ \t\f]*(?=\n)/g, '') : text;
}

/** Whether a node holds white space between tags, or a blank line. */
function hasLayoutWhitespace(node: ChildNode): boolean {
  if (node.type === 'text') return (node.data !== '' && isBlank(node.data)) || /\n[ \t\f]*\n/.test(node.data);
  return isTag(node) && node.children.some(hasLayoutWhitespace);
}

function openTag(element: Element): string {
  const { plainTag } = element as SourceElement;
  if (plainTag) return plainTag;
  const { name, attribs } = element;
  let tag = `<${name}`;
  for (const attribute in attribs) tag += ` ${attribute}="${escapeAttribute(attribs[attribute])}"`;
  return tag;
}

const MAX_CACHED_END_TAGS = 500;
const endTagCache = new Map<string, string>();

function endTag(name: string): string {
  const cached = endTagCache.get(name);
  if (cached) return cached;
  const tag = `</${name}>`;
  if (endTagCache.size < MAX_CACHED_END_TAGS) endTagCache.set(name, tag);
  return tag;
}
