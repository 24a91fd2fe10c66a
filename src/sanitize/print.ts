import { type ChildNode, type Document, Element, isTag } from 'domhandler';
import { BLOCK, PREFORMATTED, RAW_TEXT } from '../html/elements.js';
import { escapeAttribute, escapeText } from '../html/escape.js';
import { isBlank } from '../html/nodes.js';
import { outerHtml } from '../html/serialize.js';

/** Indentation stops growing after 30 levels, as in the Ruby SiteDiff. */
const INDENTS = Array.from({ length: 31 }, (_, level) => '  '.repeat(level));

const BLANK_LINES = /(<(pre|textarea|listing|xmp)(?: [^>]*)?(?<!\/)>[\s\S]*?(?:<\/\2>|$))|\n[ \t\f]*(?=\n)/g;

/**
 * Prints a tree as indented XML: the normal form.
 * With `keepWordSpaces`, white space between inline elements stays, so that the text can be read back.
 */
export function print(root: Document, keepWordSpaces: boolean): string {
  const printer = new Printer(keepWordSpaces);
  for (const node of withFrame(root.children)) printer.block(node, 0);
  return printer.text;
}

/** Drops lines of only white space, but where they can be seen. */
export function dropBlankLines(text: string): string {
  return (/\n[ \t\f]*\n/.test(text) ? text.replace(BLANK_LINES, '$1') : text).replace(/^[ \t]*\n/, '');
}

/** A piece of a page is printed inside a body, and a bare html around only a body is left out. */
function withFrame(nodes: ChildNode[]): ChildNode[] {
  const named = (node: ChildNode, ...names: string[]): node is Element => isTag(node) && names.includes(node.name);
  if (!nodes.some((node) => named(node, 'html', 'head', 'body'))) return [new Element('body', {}, nodes)];
  return nodes.flatMap((node) => {
    const isBare = named(node, 'html') && Object.keys(node.attribs).length === 0;
    return isBare && node.children.every((child) => named(child, 'body')) ? node.children : [node];
  });
}

class Printer {
  text = '';

  constructor(private readonly keepWordSpaces: boolean) {}

  block(node: ChildNode, level: number): void {
    if (node.type === 'text' && isBlank(node.data)) return;
    const indent = INDENTS[Math.min(level, 30)];
    if (isTag(node) && this.isIndented(node)) {
      this.text += `${indent}${openTag(node)}>\n`;
      for (const child of node.children) this.block(child, level + 1);
      this.text += `${indent}</${node.name}>\n`;
    } else {
      this.text += `${indent}${this.inline(node, this.keepWordSpaces)}\n`;
    }
  }

  /** An element with text among its children stays on one line with everything below it. */
  private isIndented(element: Element): boolean {
    if (this.keepWordSpaces && PREFORMATTED.has(element.name)) return false;
    let hasContent = false;
    for (const child of element.children) {
      if (child.type === 'text') {
        if (!isBlank(child.data) || keepsSpace(element.name)) return false;
      } else if (this.keepWordSpaces && isTag(child) && !BLOCK.has(child.name) && !RAW_TEXT.has(child.name)) {
        return false;
      } else {
        hasContent = true;
      }
    }
    // White space deeper inside a `pre` can be seen too.
    return hasContent && !(PREFORMATTED.has(element.name) && hasBlankText(element));
  }

  private inline(node: ChildNode, keepSpace: boolean): string {
    if (node.type === 'text') return keepSpace || !isBlank(node.data) ? escapeText(node.data) : '';
    if (!isTag(node)) return outerHtml(node);
    const keepInside = keepSpace || keepsSpace(node.name);
    let content = '';
    for (const child of node.children) content += this.inline(child, keepInside);
    return content ? `${openTag(node)}>${content}</${node.name}>` : `${openTag(node)}/>`;
  }
}

function keepsSpace(name: string): boolean {
  return PREFORMATTED.has(name) || RAW_TEXT.has(name);
}

function hasBlankText(node: ChildNode): boolean {
  return node.type === 'text' ? isBlank(node.data) : isTag(node) && node.children.some(hasBlankText);
}

function openTag({ name, attribs }: Element): string {
  let tag = `<${name}`;
  for (const attribute in attribs) tag += ` ${attribute}="${escapeAttribute(attribs[attribute])}"`;
  return tag;
}
