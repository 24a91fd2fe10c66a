import { type Element, isTag } from 'domhandler';
import { classesOf } from './nodes.js';

/** Whether a name or value can be relied on to stay the same from page to page and fetch to fetch. */
export type Steadiness = (element: Element, attribute: string) => boolean;

const NAMING_ATTRIBUTES = ['name', 'property', 'itemprop', 'rel'];

/** Names with a number of their own, such as `post-17`, differ from page to page. */
const isPlainName = (name: string): boolean =>
  /^-?[A-Za-z_][\w-]*$/.test(name) && !/\d{2}|[-_]\d+$|\d[a-z]\d/i.test(name);

/** The element's name with what marks it out: its id, a naming attribute, or its classes. */
export function stepFor(element: Element, isSteady: Steadiness = () => true): string {
  const { attribs } = element;
  const name = element.name.replace(/[^\w-]/g, '\\$&');
  if (name === 'html' || name === 'body') return name;
  if (attribs.id && isPlainName(attribs.id) && isSteady(element, 'id') && !attribs.name) return `${name}#${attribs.id}`;
  const naming = NAMING_ATTRIBUTES.find((key) => /^[\w:.[\] -]+$/.test(attribs[key] ?? '') && isSteady(element, key));
  if (naming) return `${name}[${naming}="${attribs[naming]}"]`;
  const classes = isSteady(element, 'class') ? classesOf(element).filter(isPlainName).slice(0, 2) : [];
  return name + classes.map((className) => `.${className}`).join('');
}

/** Selectors that match the element, from the loosest to the one that spells out its whole position. */
export function selectorsFor(element: Element, isSteady?: Steadiness): string[] {
  const line: Element[] = [];
  for (let node: Element['parent'] = element; node && isTag(node); node = node.parent) line.unshift(node);
  const steps = line.map((node) => stepFor(node, isSteady));
  const placed = line.map((node, index) => steps[index] + positionOf(node));
  const isMarked = (index: number): boolean =>
    /[#.[]/.test(steps[index]) || /^(?:head|body|main|header|footer|aside|nav)$/.test(steps[index]);
  const starts = line
    .map((_, index) => index)
    .filter(isMarked)
    .reverse();
  const last = line.length - 1;
  const from = (start: number, placeFrom: number): string =>
    line
      .slice(start)
      .map((_, offset) => (start + offset >= placeFrom ? placed : steps)[start + offset])
      .join(' > ');
  return [
    ...new Set([
      steps[last],
      ...starts.slice(0, 2).map((start) => from(start, Infinity)),
      ...starts.slice(0, 2).flatMap((start) => [from(start, last), from(start, start + 1)]),
      from(0, 0),
    ]),
  ];
}

/** The shortest chain of steps that picks out this element alone. `count` gives a step's matches in the page. */
export function uniqueSelectorFor(element: Element, count: (step: string) => number): string {
  const step = stepFor(element);
  const { parent } = element;
  if (!parent || !isTag(parent) || count(step) === 1)
    return step + (parent && !isTag(parent) ? positionOf(element) : '');
  return `${uniqueSelectorFor(parent, count)} > ${step}${positionOf(element)}`;
}

export function positionOf(element: Element): string {
  const twins = element.parent?.children.filter((node) => isTag(node) && node.name === element.name) ?? [];
  return twins.length > 1 ? `:nth-of-type(${twins.indexOf(element) + 1})` : '';
}
