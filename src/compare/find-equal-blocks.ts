import type { Pair } from '../base/sides.js';
import { SEPARATES_WORDS } from '../html/element-categories.js';
import { findFirstMarkIndex, isMarkupError } from '../html/error-and-whitespace-marks.js';
import type { MarkedText } from '../sanitize/track-error-and-space-offsets.js';
import type { NormalFormNode } from './sanitized-html-tree.js';

/**
 * Finds blocks with the same position, text and spaces on both sides, so that the spacing check can skip them. A missed
 * block only costs time.
 */
export function findEqualBlocks(
  before: NormalFormNode,
  after: NormalFormNode,
  forms: Pair<MarkedText>,
): Set<NormalFormNode> {
  const equal = new Set<NormalFormNode>();
  const haveEqualMarks = (a: NormalFormNode, b: NormalFormNode): boolean => {
    const [old, now] = [forms.before.marks, forms.after.marks];
    const [first, end, otherFirst] = [
      findFirstMarkIndex(old, a.start),
      findFirstMarkIndex(old, a.end),
      findFirstMarkIndex(now, b.start),
    ];
    if (findFirstMarkIndex(now, b.end) - otherFirst !== end - first) return false;
    for (let x = first, y = otherFirst; x < end; x++, y++) {
      const isAlike = old[x].what === now[y].what || (isMarkupError(old[x].what) && isMarkupError(now[y].what));
      if (!isAlike || old[x].at - a.start !== now[y].at - b.start) return false;
    }
    return true;
  };
  const visit = (a: NormalFormNode, b: NormalFormNode): void => {
    if (!a.isElement || a.name !== b.name) return;
    if (SEPARATES_WORDS.has(a.name) && a.source === b.source && haveEqualMarks(a, b)) equal.add(a).add(b);
    else visitAll(a.children, b.children);
  };
  // If one side has more children, they are paired from the start up to the first difference, and then from the end.
  const visitAll = (a: NormalFormNode[], b: NormalFormNode[]): void => {
    const count = Math.min(a.length, b.length);
    let index = 0;
    for (; index < count && (a.length === b.length || a[index].source === b[index].source); index++)
      visit(a[index], b[index]);
    for (; index < count; index++) visit(a[index + a.length - count], b[index + b.length - count]);
  };
  visitAll(before.children, after.children);
  return equal;
}
