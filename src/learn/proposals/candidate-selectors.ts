// Lists the selectors that a learned rule could use for an element.

import { type Element, isTag } from 'domhandler';
import { clip } from '../../base/text-helpers.js';
import {
  buildChain,
  buildStep,
  getParentElement,
  type IsStableAttribute,
  isLandmark,
  isNamedStep,
} from '../../html/build-selector.js';
import { collapseSpace, descendants, textOf } from '../../html/dom-helpers.js';

/** Selectors that match the element, from the loosest to the one that spells out its whole position. */
export function listSelectors(element: Element, isStable: IsStableAttribute): string[] {
  const toStep = (one: Element): string => buildStep(one, isStable);
  const tops: Element[] = [];
  for (let node: Element | undefined = element; node && tops.length < 2; node = getParentElement(node))
    if (isLandmark(node) || isNamedStep(toStep(node))) tops.push(node);
  const buildChains = (...variants: ('none' | 'last' | 'belowTop')[]): string[] =>
    tops.flatMap((top) =>
      variants.map((positions) => buildChain(element, { isTop: (one) => one === top, toStep, positions })),
    );
  const fromRoot = buildChain(element, { isTop: () => false, toStep, positions: 'all' });
  return [...new Set([toStep(element), ...buildChains('none'), ...buildChains('last', 'belowTop'), fromRoot])];
}

/** Leaves out the loosest selectors: a bare `p` would catch other paragraphs on pages that were not sampled. */
export function listPreciseSelectors(element: Element, isStable: IsStableAttribute): string[] {
  const selectors = listSelectors(element, isStable);
  if (buildStep(element, isStable) !== element.name) return selectors;
  const placed = selectors.slice(1).filter((selector) => selector.includes(':nth-of-type'));
  const isOneOfSeveral = placed.some((selector) => selector.endsWith(')'));
  return selectors.length === 1 ? selectors : isOneOfSeveral ? placed : selectors.slice(1);
}

/**
 * For a visible value with no words beside it. A class such as `count` is too common, so an ancestor or id is
 * required.
 */
export function listAnchoredSelectors(element: Element, isStable: IsStableAttribute): string[] {
  const selectors = listPreciseSelectors(element, isStable);
  const placed = selectors.filter((selector) => /[ #]/.test(selector));
  return [...listColumnSelectors(element, isStable), ...(placed.length > 0 ? placed : selectors)];
}

/** Selects a table cell by the heading of its column. */
function listColumnSelectors(element: Element, isStable: IsStableAttribute): string[] {
  const cell = closest(element, 'td');
  const table = cell && closest(cell, 'table');
  if (!cell?.parent || !table) return [];
  const column = cell.parent.children.filter(isTag).indexOf(cell);
  const firstRow = descendants(table).find((node): node is Element => isTag(node) && node.name === 'tr');
  const heading = firstRow?.children.filter(isTag)[column];
  const words = heading?.name === 'th' && /\p{L}+/u.exec(collapseSpace(textOf(heading)))?.[0];
  if (!words) return [];
  const nth = `:nth-child(${column + 1})`;
  const inside = cell === element ? '' : ` ${buildStep(element, isStable)}`;
  return [`${buildStep(table, isStable)}:has(th${nth}:contains("${words}")) td${nth}${inside}`];
}

function closest(element: Element, name: string): Element | undefined {
  if (element.name === name) return element;
  const parent = getParentElement(element);
  return parent && closest(parent, name);
}

/** A short name for an element in a rule's title. A bare tag name gets its parent's id or class before it. */
export function describeElement(element: Element, isStable: IsStableAttribute): string {
  const whole = buildStep(element, isStable);
  const step = whole.length > 30 ? element.name : whole;
  const parent = getParentElement(element);
  const above = whole === element.name && parent ? buildStep(parent, isStable) : '';
  return clip(isNamedStep(above) && above.length + step.length < 28 ? `${above} ${step}` : step, 30);
}
