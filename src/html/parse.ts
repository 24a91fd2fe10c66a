import type { Document } from 'domhandler';
import type { Pair } from '../base/sides.js';
import { FollowingBuilder } from './following-builder.js';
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
  return build(withLineFeeds(markup), new TreeBuilder(syntax, false), syntax === 'xml').root;
}

export function parsePage(html: string): ParsedPage {
  return build(withLineFeeds(html), new TreeBuilder('document', true));
}

/** What the two have in common is read once, and their trees share it. So they must not be edited. */
export function parseVersions(html: Pair<string>): Pair<ParsedPage> {
  const builder = new TreeBuilder('document', true);
  const before = build(withLineFeeds(html.before), builder);
  const source = withLineFeeds(html.after);
  return { before, after: build(source, new FollowingBuilder(source, { body: builder.body, source: before.source })) };
}

const withLineFeeds = (markup: string): string => (markup.includes('\r') ? markup.replace(/\r\n?/g, '\n') : markup);

function build(source: string, builder: TreeBuilder, isXml = false): ParsedPage {
  new Scanner(source, builder, isXml).scan();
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
