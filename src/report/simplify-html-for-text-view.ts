import { type ChildNode, Document, Element, isTag, isText, Text } from 'domhandler';
import { setChildren } from '../html/dom-helpers.js';
import { BLOCK } from '../html/element-categories.js';
import { buttonLabel, isHidden } from '../html/visible-text.js';

const KEPT_TAGS = new Set(
  'p ul ol li table thead tbody tfoot tr td th caption blockquote pre code b strong i em sub sup br hr'.split(' '),
);

/** For the Text view: a page's words in plain tags without attributes, so that nothing can run or load in the report. */
export function buildReadableTree(root: Document): Document {
  const tree = new Document([]);
  setChildren(tree, root.children.flatMap(simplifyNode));
  return tree;
}

function simplifyNode(node: ChildNode): ChildNode[] {
  if (isText(node)) return [new Text(node.data)];
  if (!isTag(node) || isHidden(node)) return [];
  const label = buttonLabel(node);
  const children = label ? [new Text(label)] : node.children.flatMap(simplifyNode);
  if (!label && !BLOCK.has(node.name) && !KEPT_TAGS.has(node.name)) return children;

  const role = /^h[1-6]$|^title$|^dt$|^dd$/.exec(node.name)?.[0];
  const element = new Element(KEPT_TAGS.has(node.name) ? node.name : 'div', role ? { class: `as-${role}` } : {}, []);
  setChildren(element, children);
  return [element];
}
