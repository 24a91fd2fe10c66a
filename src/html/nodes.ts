import { type AnyNode, type ChildNode, type Element, isTag, isText, type ParentNode } from 'domhandler';
import { joinMarks } from './marks.js';

/** HTML's white space. A no-break space is a character like any other. */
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
  // Most elements have one child, and a push to an empty array makes room for seventeen.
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
export function replaceNodes<T extends ChildNode>(nodes: T[], replacementOf: (node: T) => ChildNode[]): void {
  const doomed = new Set<ChildNode>(nodes);
  const expand = (node: ChildNode): ChildNode[] =>
    doomed.has(node) ? replacementOf(node as T).flatMap(expand) : [node];
  const parents = new Set(nodes.map((node) => node.parent));
  for (const parent of parents) {
    if (parent && !doomed.has(parent)) setChildren(parent, parent.children.flatMap(expand));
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
  for (let above = node.parent; above; above = above.parent) if (isTag(above) && test(above)) return true;
  return false;
}

export function outermost(elements: Element[]): Element[] {
  const all = new Set(elements);
  return elements.filter((element) => !hasAncestor(element, (ancestor) => all.has(ancestor)));
}

export function textOf(node: AnyNode): string {
  return isText(node) ? node.data : childrenOf(node).map(textOf).join('');
}
