// Rewrites a rendered page's tree so that its text is what a visitor reads.

import { type ChildNode, type Document, Element, isTag, isText, type ParentNode, Text } from 'domhandler';
import { isBlank, setChildren } from './dom-helpers.js';

const INPUT_WITHOUT_TEXT = /^(?:hidden|password|checkbox|radio|file|image|submit|button|reset|color|range)$/i;

const isShadowRoot = (node: ChildNode): node is Element =>
  isTag(node) && node.name === 'template' && 'shadowrootmode' in node.attribs;

/** Puts each shadow root in the place of its host's children, and each field's value into the text. Edits the tree. */
export function showRenderedContent(root: Document): Document {
  rewrite(root);
  return root;
}

function rewrite(parent: ParentNode): void {
  const shadowRoot = parent.children.find(isShadowRoot);
  const children = shadowRoot
    ? fillSlots(
        shadowRoot,
        parent.children.filter((child) => child !== shadowRoot),
      )
    : parent.children;
  for (const child of children) if (isTag(child)) rewrite(child);
  setChildren(parent, children.flatMap(showFieldValue));
}

/** A host's children show only in the first slot of their name. A filled slot is renamed, so that it is filled once. */
function fillSlots(shadowRoot: Element, hostChildren: ChildNode[]): ChildNode[] {
  // The HTML does not say where a script assigned them.
  if (shadowRoot.attribs.shadowrootslotassignment === 'manual') return [...shadowRoot.children, ...hostChildren];
  let unassigned = hostChildren;
  for (const slot of findSlots(shadowRoot)) {
    const belongs = (node: ChildNode): boolean =>
      ((isTag(node) && node.attribs.slot) || '') === (slot.attribs.name ?? '');
    const assigned = unassigned.filter(belongs);
    unassigned = unassigned.filter((node) => !belongs(node));
    if (assigned.some((node) => isTag(node) || (isText(node) && !isBlank(node.data)))) setChildren(slot, assigned);
    slot.name = 'span';
  }
  return shadowRoot.children;
}

function findSlots({ children }: Element): Element[] {
  return children
    .filter(isTag)
    .flatMap((child) =>
      child.name === 'template' ? [] : [...(child.name === 'slot' ? [child] : []), ...findSlots(child)],
    );
}

function showFieldValue(node: ChildNode): ChildNode[] {
  if (!isTag(node) || 'hidden' in node.attribs) return [node];
  const { type = '', value, 'data-sitediff-value': setByScript } = node.attribs;
  const shown =
    node.name === 'input' ? (INPUT_WITHOUT_TEXT.test(type) ? undefined : (setByScript ?? value)) : setByScript;
  if (shown === undefined) return [node];
  const line = new Element('p', {}, [new Text(shown)]);
  return node.name === 'select' ? [node, line] : [line];
}
