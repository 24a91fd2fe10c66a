import { likeness } from './align.js';
import type { Edit } from './change.js';
import { describe } from './edit-context.js';
import type { Piece } from './outline.js';
import type { Subject } from './subject.js';

const MOST_WRAPPER_CANDIDATES = 20;

/** An element that holds what the other side has in its place. */
export function findWrapper(candidates: Piece[], others: Piece[]): Piece | undefined {
  if (candidates.length > MOST_WRAPPER_CANDIDATES || others.length === 0) return undefined;
  if (candidates.every(({ head }, index) => head === others[index]?.head)) return undefined;
  const heads = new Map(others.map((piece) => [piece.head, piece]));
  return candidates.find((candidate) => {
    if (!candidate.isElement || !candidate.isClosed || heads.has(candidate.head)) return false;
    const innerHeads = new Set(candidate.children.map((child) => child.head));
    // The same element with other attributes or another name would hold the same children.
    if (others.some((other) => other.children.some((child) => child.isElement && innerHeads.has(child.head))))
      return false;
    return candidate.children.some((child) => {
      const outside = heads.get(child.head);
      return outside && (child.isElement ? likeness(outside, child) >= 0.6 : outside.source === child.source);
    });
  });
}

export function wrapperEdit(wrapper: Piece, kind: 'added' | 'removed', parent: Piece): Edit {
  const inside = wrapper.children.map((child) => (child.isElement ? `${child.head}…</${child.name}>` : child.source));
  const markup = `${wrapper.head}${inside.join('')}</${wrapper.name}>`;
  const [before, after] = kind === 'added' ? [null, markup] : [markup, null];
  const subject: Subject = { type: 'wrapper', tag: parent.isElement ? parent.name : '', selector: describe(parent) };
  return { kind, subject, context: 'wrapper', before, after };
}
