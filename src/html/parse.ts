import type { Document } from 'domhandler';
import type { Flaw } from './marks.js';
import { Scanner } from './scanner.js';
import type { Attributes, SourceElement } from './source-element.js';
import { type Syntax, TreeBuilder } from './tree-builder.js';

export interface ParsedPage {
  /** With its flaws marked. */
  root: Document;
  /** The text in which the flaws have their positions. */
  source: string;
  /** Only one that a browser heeds, with no content before it. */
  doctype?: string;
  /** The flaws that leave open an element whose content is not shown. */
  swallowers: Flaw[];
}

export function parse(markup: string, syntax: Syntax = 'document'): Document {
  return build(markup, syntax, false).root;
}

export function parsePage(html: string): ParsedPage {
  return build(html, 'document', true);
}

function build(markup: string, syntax: Syntax, marksFlaws: boolean): ParsedPage {
  const source = markup.includes('\r') ? markup.replace(/\r\n?/g, '\n') : markup;
  const builder = new TreeBuilder(syntax, marksFlaws);
  new Scanner(source, builder, syntax === 'xml').scan();
  builder.finish(source.length);
  return { root: builder.root, source, doctype: builder.firstDoctype, swallowers: builder.swallowers };
}

/** Calls back for each start tag with one of the names, and builds no tree. */
export function scanTags(html: string, names: string[], found: (name: string, attributes: Attributes) => void): void {
  const startTag = (element: SourceElement): void => {
    if (names.includes(element.name)) found(element.name, element.attribs);
  };
  new Scanner(html, { startTag }, false).scan(names);
}

/** Whether markup is a whole page or a piece of one. */
export function guessSyntax(markup: string): Syntax {
  return /<(?:!doctype\s+html|html|head|body)[\s>]/i.test(markup) ? 'document' : 'fragment';
}
