// Builds CSS selectors for an element of a parsed page.

import { type ChildNode, type Element, isTag } from 'domhandler';
import { isNumberedName } from '../noise/detect-numbered-ids-and-classes.js';
import { classesOf } from './dom-helpers.js';

/** Whether an element's attribute stays the same from fetch to fetch, so that a selector can rely on it. */
export type IsStableAttribute = (element: Element, attribute: string) => boolean;

const NAMING_ATTRIBUTES = ['name', 'property', 'itemprop', 'rel'];

const isPlainName = (name: string): boolean => /^-?[A-Za-z_][\w-]*$/.test(name) && !isNumberedName(name);

/** One step of a selector: the tag name with the element's id, a naming attribute, or up to two classes. */
export function buildStep(element: Element, isStable: IsStableAttribute = () => true): string {
  const { attribs } = element;
  const name = element.name.replace(/[^\w-]/g, '\\$&');
  if (name === 'html' || name === 'body') return name;
  if (attribs.id && isPlainName(attribs.id) && isStable(element, 'id') && !attribs.name) return `${name}#${attribs.id}`;
  const naming = NAMING_ATTRIBUTES.find((key) => /^[\w:.[\] -]+$/.test(attribs[key] ?? '') && isStable(element, key));
  if (naming) return `${name}[${naming}="${attribs[naming]}"]`;
  const classes = isStable(element, 'class') ? classesOf(element).filter(isPlainName).slice(0, 2) : [];
  return name + classes.map((className) => `.${className}`).join('');
}

/** Whether a step says more than a tag name. */
export const isNamedStep = (step: string): boolean => /[#.[]/.test(step);

export const isLandmark = ({ name }: Element): boolean => /^(?:head|body|main|header|footer|aside|nav)$/.test(name);

export const getParentElement = ({ parent }: ChildNode): Element | undefined =>
  parent && isTag(parent) ? parent : undefined;

interface ChainOptions {
  /** The chain climbs from the element until this holds, or else to the root. */
  isTop(element: Element): boolean;
  toStep(element: Element): string;
  /** Which steps get an `:nth-of-type()`, if they have siblings of their type. */
  positions: 'none' | 'last' | 'belowTop' | 'all';
}

/** A selector of child steps that ends at the element, such as `nav > ul.menu > li:nth-of-type(2)`. */
export function buildChain(element: Element, { isTop, toStep, positions }: ChainOptions): string {
  const steps: string[] = [];
  for (let node: Element | undefined = element; node; ) {
    const parent: Element | undefined = isTop(node) ? undefined : getParentElement(node);
    const hasPosition = { none: false, last: node === element, belowTop: !!parent, all: true }[positions];
    steps.unshift(toStep(node) + (hasPosition ? buildPosition(node) : ''));
    node = parent;
  }
  return steps.join(' > ');
}

/** The shortest chain that picks out this element alone. `count` gives a step's matches in the page. */
export function buildUniqueSelector(element: Element, count: (step: string) => number): string {
  // A root has no parent to tell it from other roots, so it needs its position too.
  const toStep = (one: Element): string => buildStep(one) + (getParentElement(one) ? '' : buildPosition(one));
  return buildChain(element, { isTop: (one) => count(buildStep(one)) === 1, toStep, positions: 'belowTop' });
}

export function buildPosition(element: Element): string {
  const sameType = element.parent?.children.filter((node) => isTag(node) && node.name === element.name) ?? [];
  return sameType.length > 1 ? `:nth-of-type(${sameType.indexOf(element) + 1})` : '';
}
