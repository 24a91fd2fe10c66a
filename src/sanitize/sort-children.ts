import { type ChildNode, type Element, isTag, isText, type Text } from 'domhandler';
import { byCodeUnits } from '../base/text.js';
import { seam } from '../html/marks.js';
import { collapseSpace, isBlank, setChildren, textOf } from '../html/nodes.js';
import { outerHtml } from '../html/serialize.js';

/** Items sort by their words first, so that a token decides last. */
function contentKey(node: ChildNode): string {
  const words = collapseSpace(textOf(node));
  return `${isTag(node) ? node.name : ''} ${words}\0${outerHtml(node).replace(/>\s+</g, '><')}`;
}

/** Scripts run and styles cascade in their order. Each of the two kinds has one key, so that it keeps its order. */
export function headKey(node: ChildNode): string {
  if (!isTag(node)) return contentKey(node);
  const { name, attribs } = node;
  if (name === 'script' && !/^\s*application\/(?:ld\+)?json\s*$/i.test(attribs.type ?? '')) return 'script';
  return bearsOnStyles(node) ? 'style' : contentKey(node);
}

function bearsOnStyles({ name, attribs, children }: Element): boolean {
  if (name === 'noscript') return children.filter(isTag).some(bearsOnStyles);
  return (
    name === 'style' || name === 'base' || (name === 'link' && /(?:^|\s)stylesheet(?:\s|$)/i.test(attribs.rel ?? ''))
  );
}

/** Texts with words stay where they are, as they part the items. */
export function sortChildren(element: Element, keyOf = contentKey): void {
  const items = element.children
    .filter((node) => !isText(node))
    .map((node) => ({ node, key: keyOf(node) }))
    .sort((a, b) => byCodeUnits(a.key, b.key));
  const hasWords = element.children.some((node) => isText(node) && !isBlank(node.data));
  let next = 0;
  const slots = element.children.flatMap((node): ChildNode[] => {
    if (isText(node)) return [hasWords ? node : emptied(node)];
    return hasWords ? [items[next++].node] : [items[next++].node, seam()];
  });
  setChildren(element, slots);
}

/** It stays for its marks. */
function emptied(text: Text): Text {
  text.data = '';
  return text;
}
