// Checks how a browser would parse a page, with parse5, which builds the same tree as browsers. parse5 is slower than
// our parser, so it runs only for markup errors and doctypes in which two pages differ.

import type { DefaultTreeAdapterMap } from 'parse5';
import { lazyRequire } from '../base/lazy-load.js';
import { collapseSpace } from './dom-helpers.js';
import { BLOCK, INVISIBLE } from './element-categories.js';
import type { MarkupError } from './error-and-whitespace-marks.js';

const parse5 = lazyRequire<typeof import('parse5')>('parse5');

type Parse5Node = DefaultTreeAdapterMap['node'];

/** The trial parses of one page may read and build about a dozen times the page, and at least this many characters. */
const MIN_BUDGET = 8e6;

const MODE_NAMES = { 'no-quirks': 'standards', 'limited-quirks': 'almost standards', quirks: 'quirks' };

export function renderingMode(doctype: string | undefined): string {
  return MODE_NAMES[parse5().parse(doctype ?? '').mode];
}

/** The markup errors whose repair would change a browser's tree or, with `wordsOnly`, the visible words. */
export function findSignificantErrors(source: string, errors: MarkupError[], wordsOnly: boolean): Set<MarkupError> {
  if (errors.length === 0) return new Set();
  let budget = Math.max(MIN_BUDGET, 24 * source.length);
  const parseAndSerialize = (html: string): string => {
    const serialized = collapseSpace(serializeTree(parse5().parse(html), wordsOnly));
    // Tags that are left open can make the tree far larger than the page, and a node costs more than its name.
    budget -= html.length + serialized.length + 30 * serialized.split('\0/').length;
    return serialized;
  };
  const original = parseAndSerialize(source);

  // Bisecting finds the one lost `</a>` among a thousand omitted `</li>` in a few parses.
  const findCulprits = (suspects: MarkupError[]): MarkupError[] => {
    if (budget <= 0) return suspects;
    if (parseAndSerialize(repairErrors(source, suspects)) === original) return [];
    if (suspects.length === 1) return suspects;
    const splitIndex = findSplitIndex(suspects);
    const found = [...findCulprits(suspects.slice(0, splitIndex)), ...findCulprits(suspects.slice(splitIndex))];
    return found.length > 0 ? found : suspects;
  };
  return new Set(findCulprits(errors.toSorted((a, b) => errorCategory(a).localeCompare(errorCategory(b), 'en'))));
}

/** The visible text of a page, without spaces, once the given markup errors are repaired. */
export function readTextAfterRepair(source: string, errors: MarkupError[]): string {
  return collapseSpace(serializeTree(parse5().parse(repairErrors(source, errors)), true)).replaceAll(' ', '');
}

const errorCategory = ({ kind, name }: MarkupError): string => `${kind} ${name}`;

/**
 * Where to split a sorted list: between two categories if there are several, as the errors of one category are usually
 * all harmless.
 */
function findSplitIndex(errors: MarkupError[]): number {
  const middle = errors.length >> 1;
  const hasMiddleCategory = (error: MarkupError): boolean => errorCategory(error) === errorCategory(errors[middle]);
  const splitIndex = errors.findIndex(hasMiddleCategory) || errors.findLastIndex(hasMiddleCategory) + 1;
  return splitIndex < errors.length ? splitIndex : middle;
}

function repairErrors(source: string, errors: MarkupError[]): string {
  let html = '';
  let copied = 0;
  for (const error of errors.toSorted((a, b) => a.start - b.start || a.order - b.order)) {
    html += source.slice(copied, error.start) + error.repair;
    copied = error.end;
  }
  return html + source.slice(copied);
}

/** Serializes a parse5 tree for comparison. White space between tags is ignored. */
function serializeTree(node: Parse5Node, wordsOnly: boolean): string {
  if ('value' in node) return wordsOnly ? node.value : collapseSpace(node.value);
  if ('data' in node) return wordsOnly ? '' : '\0!';
  if (!('childNodes' in node)) return '';
  const name = node.nodeName;
  const attributes = 'attrs' in node ? node.attrs : [];
  if (wordsOnly && (INVISIBLE.has(name) || attributes.some((attribute) => attribute.name === 'hidden'))) return '';

  let children = 'content' in node ? node.content.childNodes : node.childNodes;
  // With scripts on, a browser reads `<noscript>` as text, in which an omitted optional end tag would count as a
  // change.
  if (name === 'noscript' && children[0] && 'value' in children[0])
    children = parse5().parseFragment(children[0].value).childNodes;
  let content = '';
  for (const child of children) content += serializeTree(child, wordsOnly);
  if (name === 'iframe' || name === 'noframes') content = content.replace(/<\/(?:p|li|dd|dt|td|th|tr)>/gi, '');
  if (wordsOnly) return BLOCK.has(name) ? ` ${content} ` : content;
  return `\0${name}${attributes.length}\0${content}\0/`;
}
