import { type AnyNode, type Element, isComment, isDirective, isTag, isText } from 'domhandler';
import { childrenOf, parentName } from './dom-helpers.js';
import { BOOLEAN_ATTRIBUTES, RAW_TEXT, VOID } from './element-categories.js';
import type { SourceElement } from './element-with-lazy-attributes.js';
import { escapeText } from './escape.js';

/** HTML to write in place of some nodes. */
type HtmlOverrides = ReadonlyMap<AnyNode, string>;

/** A node as HTML: `<br>`, bare `disabled`, raw script text. This is what a rule with a selector sees. */
export function outerHtml(node: AnyNode, overrides?: HtmlOverrides): string {
  const override = overrides?.get(node);
  if (override !== undefined) return override;
  if (isText(node)) return RAW_TEXT.has(parentName(node)) ? node.data : escapeText(node.data);
  if (isComment(node)) return `<!--${node.data}-->`;
  if (isDirective(node)) return `<${node.data}>`;
  if (!isTag(node)) return innerHtml(node, overrides);
  return startTag(node) + innerHtml(node, overrides) + endTag(node);
}

export function endTag({ name, children }: Element): string {
  return VOID.has(name) && children.length === 0 ? '' : `</${name}>`;
}

export function innerHtml(node: AnyNode, overrides?: HtmlOverrides): string {
  let html = '';
  for (const child of childrenOf(node)) html += outerHtml(child, overrides);
  return html;
}

export function startTag(element: Element): string {
  let html = `<${element.name}`;
  for (const name in element.attribs) {
    const value = element.attribs[name];
    const isBare = value ? value === name && BOOLEAN_ATTRIBUTES.has(name) : isValueless(element, name);
    html += isBare ? ` ${name}` : ` ${name}=${quote(escapeText(value))}`;
  }
  return `${html}>`;
}

function isValueless(element: Element, name: string): boolean {
  return (element as SourceElement).valueless?.includes(name) ?? false;
}

function quote(value: string): string {
  if (!value.includes('"')) return `"${value}"`;
  return value.includes("'") ? `"${value.replaceAll('"', '&quot;')}"` : `'${value}'`;
}
