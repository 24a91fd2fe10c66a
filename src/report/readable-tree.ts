import { type ChildNode, Document, Element, isTag, isText, Text } from 'domhandler';
import { BLOCK } from '../html/elements.js';
import { setChildren } from '../html/nodes.js';
import { buttonLabel, isHidden } from '../html/visible-text.js';

const KEPT = new Set(
  'p ul ol li table thead tbody tfoot tr td th caption blockquote pre code b strong i em sub sup br hr'.split(' '),
);

/** A page's words in plain tags with no attributes, so that nothing of the page can run or load in the report. */
export function readableTree(root: Document): Document {
  const tree = new Document([]);
  setChildren(tree, root.children.flatMap(readable));
  return tree;
}

function readable(node: ChildNode): ChildNode[] {
  if (isText(node)) return [new Text(node.data)];
  if (!isTag(node) || isHidden(node)) return [];
  const label = buttonLabel(node);
  const children = label ? [new Text(label)] : node.children.flatMap(readable);
  if (!label && !BLOCK.has(node.name) && !KEPT.has(node.name)) return children;

  const role = /^h[1-6]$|^title$|^dt$|^dd$/.exec(node.name)?.[0];
  const element = new Element(KEPT.has(node.name) ? node.name : 'div', role ? { class: `as-${role}` } : {}, []);
  setChildren(element, children);
  return [element];
}
