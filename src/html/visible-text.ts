import { type AnyNode, type Element, isTag, isText } from 'domhandler';
import { childrenOf, collapseSpace } from './dom-helpers.js';
import { BLOCK, INVISIBLE } from './element-categories.js';

export function isHidden(element: Element): boolean {
  return INVISIBLE.has(element.name) || (element.attribs.hidden ?? 'until-found') !== 'until-found';
}

/** The words on an `<input>` that is drawn as a button. */
export function buttonLabel({ name, attribs }: Element): string | undefined {
  return name === 'input' && /^(?:submit|button|reset)$/i.test(attribs.type ?? '') ? attribs.value : undefined;
}

/** What a visitor reads, a block a line: the title, the text of the body and the labels of buttons. */
export function visibleLines(root: AnyNode): string[] {
  const lines = [''];
  const visit = (node: AnyNode): void => {
    if (isText(node)) lines[lines.length - 1] += node.data;
    if (isTag(node) && isHidden(node)) return;
    const label = isTag(node) ? buttonLabel(node) : undefined;
    if (label) lines.push(label, '');
    const isBlock = isTag(node) && BLOCK.has(node.name);
    if (isBlock) lines.push('');
    childrenOf(node).forEach(visit);
    if (isBlock) lines.push('');
  };
  visit(root);
  return lines.map(collapseSpace).filter(Boolean);
}
