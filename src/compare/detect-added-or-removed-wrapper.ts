// Recognises a tag that was added or removed around content that stays, such as a new `<div>` around a form.

import { measureSimilarity } from './align-siblings.js';
import type { Edit } from './change.js';
import type { ChangeSubject } from './change-subject-types-and-labels.js';
import { describeNodeAsSelector } from './describe-edited-element.js';
import type { NormalFormNode } from './sanitized-html-tree.js';

const MAX_WRAPPER_CANDIDATES = 20;

/** Finds the candidate whose children stand unwrapped among `others`, the other side's nodes in the same place. */
export function findWrapper(candidates: NormalFormNode[], others: NormalFormNode[]): NormalFormNode | undefined {
  if (candidates.length > MAX_WRAPPER_CANDIDATES || others.length === 0) return undefined;
  if (candidates.every(({ head }, index) => head === others[index]?.head)) return undefined;
  const heads = new Map(others.map((node) => [node.head, node]));
  return candidates.find((candidate) => {
    if (!candidate.isElement || !candidate.isClosed || heads.has(candidate.head)) return false;
    const innerHeads = new Set(candidate.children.map((child) => child.head));
    // If one of `others` has such children too, the candidate is that element with a new name or new attributes.
    if (others.some((other) => other.children.some((child) => child.isElement && innerHeads.has(child.head))))
      return false;
    return candidate.children.some((child) => {
      const outside = heads.get(child.head);
      return outside && (child.isElement ? measureSimilarity(outside, child) >= 0.6 : outside.source === child.source);
    });
  });
}

export function createWrapperEdit(wrapper: NormalFormNode, kind: 'added' | 'removed', parent: NormalFormNode): Edit {
  const inside = wrapper.children.map((child) => (child.isElement ? `${child.head}…</${child.name}>` : child.source));
  const markup = `${wrapper.head}${inside.join('')}</${wrapper.name}>`;
  const [before, after] = kind === 'added' ? [null, markup] : [markup, null];
  const subject: ChangeSubject = {
    type: 'wrapper',
    tag: parent.isElement ? parent.name : '',
    selector: describeNodeAsSelector(parent),
  };
  return { kind, subject, context: 'wrapper', before, after };
}
