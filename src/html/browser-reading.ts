// Asks parse5, which builds the tree that browsers build. It is slower than our parser, so it is asked only about
// flaws and doctypes in which two pages differ.

import type { DefaultTreeAdapterMap } from 'parse5';
import { onDemand } from '../base/on-demand.js';
import { BLOCK, INVISIBLE } from './elements.js';
import type { Flaw } from './marks.js';
import { collapseSpace } from './nodes.js';

const parse5 = onDemand<typeof import('parse5')>('parse5');

type Node = DefaultTreeAdapterMap['node'];

/** The characters that all trials on a page may read and build: about a dozen times the page, and at least this many. */
const LEAST_BUDGET = 8e6;

const MODES = { 'no-quirks': 'standards', 'limited-quirks': 'almost standards', quirks: 'quirks' };

export function renderingMode(doctype: string | undefined): string {
  return MODES[parse5().parse(doctype ?? '').mode];
}

/** The flaws without which a browser would read the page otherwise: its tree, or with `wordsOnly` its words. */
export function flawsThatMatter(source: string, flaws: Flaw[], wordsOnly: boolean): Set<Flaw> {
  if (flaws.length === 0) return new Set();
  let budget = Math.max(LEAST_BUDGET, 24 * source.length);
  const read = (html: string): string => {
    const reading = collapseSpace(spelledOut(parse5().parse(html), wordsOnly));
    // Tags that are left open can make the tree far larger than the page, and a node costs more than its name.
    budget -= html.length + reading.length + 30 * reading.split('\0/').length;
    return reading;
  };
  const asItIs = read(source);

  // Halving finds the one lost `</a>` among a thousand omitted `</li>` in a few trials.
  const culpritsAmong = (suspects: Flaw[]): Flaw[] => {
    if (budget <= 0) return suspects;
    if (read(mended(source, suspects)) === asItIs) return [];
    if (suspects.length === 1) return suspects;
    const cut = middleOf(suspects);
    const found = [...culpritsAmong(suspects.slice(0, cut)), ...culpritsAmong(suspects.slice(cut))];
    return found.length > 0 ? found : suspects;
  };
  return new Set(culpritsAmong(flaws.toSorted((a, b) => sortOf(a).localeCompare(sortOf(b), 'en'))));
}

/** What a visitor reads of a page with these flaws mended, without its spaces. */
export function wordsOfPage(source: string, flaws: Flaw[]): string {
  return collapseSpace(spelledOut(parse5().parse(mended(source, flaws)), true)).replaceAll(' ', '');
}

const sortOf = ({ kind, name }: Flaw): string => `${kind} ${name}`;

/** Between two sorts of flaw if there are several, as those of one sort are usually all harmless. */
function middleOf(flaws: Flaw[]): number {
  const middle = flaws.length >> 1;
  const isOfMiddleSort = (flaw: Flaw): boolean => sortOf(flaw) === sortOf(flaws[middle]);
  const cut = flaws.findIndex(isOfMiddleSort) || flaws.findLastIndex(isOfMiddleSort) + 1;
  return cut < flaws.length ? cut : middle;
}

function mended(source: string, flaws: Flaw[]): string {
  let html = '';
  let copied = 0;
  for (const { start, end, mended } of flaws.toSorted((a, b) => a.start - b.start || a.order - b.order)) {
    html += source.slice(copied, start) + mended;
    copied = end;
  }
  return html + source.slice(copied);
}

/** Where white space falls between tags is no matter here. */
function spelledOut(node: Node, wordsOnly: boolean): string {
  if ('value' in node) return wordsOnly ? node.value : collapseSpace(node.value);
  if ('data' in node) return wordsOnly ? '' : '\0!';
  if (!('childNodes' in node)) return '';
  const name = node.nodeName;
  const attributes = 'attrs' in node ? node.attrs : [];
  if (wordsOnly && (INVISIBLE.has(name) || attributes.some((attribute) => attribute.name === 'hidden'))) return '';

  let children = 'content' in node ? node.content.childNodes : node.childNodes;
  // A browser with scripts takes this for text, in which an optional end tag would count.
  if (name === 'noscript' && children[0] && 'value' in children[0])
    children = parse5().parseFragment(children[0].value).childNodes;
  let inside = '';
  for (const child of children) inside += spelledOut(child, wordsOnly);
  if (name === 'iframe' || name === 'noframes') inside = inside.replace(/<\/(?:p|li|dd|dt|td|th|tr)>/gi, '');
  if (wordsOnly) return BLOCK.has(name) ? ` ${inside} ` : inside;
  return `\0${name}${attributes.length}\0${inside}\0/`;
}
