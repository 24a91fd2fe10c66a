// Small helpers for reading and editing domhandler's tree.
import { type AnyNode, type ChildNode, type Element, isTag, isText, type ParentNode } from 'domhandler';
import { joinMarks } from './error-and-whitespace-marks.js';

/** Whether a text is only HTML white space. A no-break space does not count as white space. */
export function isBlank(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code !== 32 && code !== 10 && code !== 9 && code !== 13 && code !== 12) return false;
  }
  return true;
}

export function collapseSpace(text: string): string {
  return text.replace(/[ \t\n\r\f]+/g, ' ').replace(/^ | $/g, '');
}

export function classesOf(element: Element): string[] {
  return collapseSpace(element.attribs.class ?? '')
    .split(' ')
    .filter(Boolean);
}

export function childrenOf(node: AnyNode): ChildNode[] {
  return 'children' in node ? node.children : [];
}

export function parentName(node: AnyNode): string {
  return node.parent && isTag(node.parent) ? node.parent.name : '';
}

export function append(parent: ParentNode, node: ChildNode): void {
  const { children } = parent;
  const last = children.length > 0 ? children[children.length - 1] : null;
  if (last && node.type === 'text' && last.type === 'text') {
    if (last.marks || node.marks) joinMarks(last, node);
    last.data += node.data;
    return;
  }
  node.parent = parent;
  node.prev = last;
  node.next = null;
  // Most elements have one child, and V8 reserves seventeen slots on a push to an empty array.
  if (!last) {
    parent.children = [node];
    return;
  }
  last.next = node;
  children.push(node);
}

/** Neighbouring texts are joined, as they would be if the result were parsed again. */
export function setChildren(parent: ParentNode, nodes: readonly ChildNode[]): void {
  parent.children = [];
  for (const node of nodes) append(parent, node);
}

/** Replaces many nodes with one pass over each parent. A replacement may itself hold nodes to replace. */
export function replaceNodes<T extends ChildNode>(nodes: T[], getReplacement: (node: T) => ChildNode[]): void {
  const replaced = new Set<ChildNode>(nodes);
  const expand = (node: ChildNode): ChildNode[] =>
    replaced.has(node) ? getReplacement(node as T).flatMap(expand) : [node];
  const parents = new Set(nodes.map((node) => node.parent));
  for (const parent of parents) {
    if (parent && !replaced.has(parent)) setChildren(parent, parent.children.flatMap(expand));
  }
}

export function descendants(root: AnyNode, found: ChildNode[] = []): ChildNode[] {
  for (const child of childrenOf(root)) {
    found.push(child);
    descendants(child, found);
  }
  return found;
}

export function rootOf(node: AnyNode): AnyNode {
  return node.parent ? rootOf(node.parent) : node;
}

export function hasAncestor(node: AnyNode, test: (ancestor: Element) => boolean): boolean {
  for (let ancestor = node.parent; ancestor; ancestor = ancestor.parent)
    if (isTag(ancestor) && test(ancestor)) return true;
  return false;
}

export function outermost(elements: Element[]): Element[] {
  const all = new Set(elements);
  return elements.filter((element) => !hasAncestor(element, (ancestor) => all.has(ancestor)));
}

export function textOf(node: AnyNode): string {
  return isText(node) ? node.data : childrenOf(node).map(textOf).join('');
}
