import { type ChildNode, type Element, isTag, isText, type Text } from 'domhandler';
import { byCodeUnits } from '../base/text-helpers.js';
import { collapseSpace, isBlank, setChildren, textOf } from '../html/dom-helpers.js';
import { createSeam } from '../html/error-and-whitespace-marks.js';
import { outerHtml } from '../html/serialize.js';

/** Nodes sort by their text before their markup, so that a random token in an attribute only breaks ties. */
function contentKey(node: ChildNode): string {
  const words = collapseSpace(textOf(node));
  return `${isTag(node) ? node.name : ''} ${words}\0${outerHtml(node).replace(/>\s+</g, '><')}`;
}

/**
 * The order of scripts and of styles matters. All scripts share one key and all styles another, so sorting keeps their
 * order.
 */
export function headKey(node: ChildNode): string {
  if (!isTag(node)) return contentKey(node);
  const { name, attribs } = node;
  if (name === 'script' && !/^\s*application\/(?:ld\+)?json\s*$/i.test(attribs.type ?? '')) return 'script';
  return affectsStyles(node) ? 'style' : contentKey(node);
}

function affectsStyles({ name, attribs, children }: Element): boolean {
  if (name === 'noscript') return children.filter(isTag).some(affectsStyles);
  return (
    name === 'style' || name === 'base' || (name === 'link' && /(?:^|\s)stylesheet(?:\s|$)/i.test(attribs.rel ?? ''))
  );
}

/**
 * Sorts an element's children. Text nodes with words stay where they are, as they separate the items, like the commas
 * in a list of links.
 */
export function sortChildren(element: Element, sortKey = contentKey): void {
  const items = element.children
    .filter((node) => !isText(node))
    .map((node) => ({ node, key: sortKey(node) }))
    .sort((a, b) => byCodeUnits(a.key, b.key));
  const hasWords = element.children.some((node) => isText(node) && !isBlank(node.data));
  let nextItem = 0;
  const slots = element.children.flatMap((node): ChildNode[] => {
    if (isText(node)) return [hasWords ? node : clearText(node)];
    return hasWords ? [items[nextItem++].node] : [items[nextItem++].node, createSeam()];
  });
  setChildren(element, slots);
}

/** Empties a text node instead of removing it, so that its marks survive. */
function clearText(text: Text): Text {
  text.data = '';
  return text;
}
