import type { Document } from 'domhandler';
import type { Pair } from '../base/sides.js';
import type { Attributes, SourceElement } from './element-with-lazy-attributes.js';
import type { MarkupError } from './error-and-whitespace-marks.js';
import { IncrementalTreeBuilder } from './incremental-tree-builder.js';
import { Scanner } from './tokenizer.js';
import { type Syntax, TreeBuilder } from './tree-builder.js';

export interface ParsedPage {
  /** The tree, with its markup errors marked. */
  root: Document;
  /** The text that the positions of the markup errors refer to. */
  source: string;
  /** The doctype, if no content comes before it. Browsers ignore a later one. */
  doctype?: string;
  /** The markup errors that leave a hidden element open, such as a `<template>` with no end tag. */
  contentHidingErrors: MarkupError[];
}

export function parse(markup: string, syntax: Syntax = 'document'): Document {
  return build(normalizeLineEnds(markup), new TreeBuilder(syntax, false), syntax === 'xml').root;
}

export function parsePage(html: string): ParsedPage {
  return build(normalizeLineEnds(html), new TreeBuilder('document', true));
}

/** Parses two versions of a page. Their common parts are parsed once and shared, so neither tree may be edited. */
export function parseVersions(html: Pair<string>): Pair<ParsedPage> {
  const builder = new TreeBuilder('document', true);
  const before = build(normalizeLineEnds(html.before), builder);
  const source = normalizeLineEnds(html.after);
  return {
    before,
    after: build(source, new IncrementalTreeBuilder(source, { body: builder.body, source: before.source })),
  };
}

const normalizeLineEnds = (markup: string): string => (markup.includes('\r') ? markup.replace(/\r\n?/g, '\n') : markup);

function build(source: string, builder: TreeBuilder, isXml = false): ParsedPage {
  new Scanner(source, builder, isXml).scan();
  builder.finish(source.length);
  return {
    root: builder.root,
    source,
    doctype: builder.firstDoctype,
    contentHidingErrors: builder.contentHidingErrors,
  };
}

/** Calls back for each start tag with one of the names, and builds no tree. */
export function scanTags(html: string, names: string[], onTag: (name: string, attributes: Attributes) => void): void {
  const startTag = (element: SourceElement): void => {
    if (names.includes(element.name)) onTag(element.name, element.attribs);
  };
  new Scanner(html, { startTag }, false).scan(names);
}

/** Whether markup is a whole page or a piece of one. */
export function guessSyntax(markup: string): Syntax {
  return /<(?:!doctype\s+html|html|head|body)[\s>]/i.test(markup) ? 'document' : 'fragment';
}
