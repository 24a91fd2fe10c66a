import type { Pair } from '../base/sides.js';
import { PARTS_WORDS } from '../html/elements.js';
import { firstMarkFrom, isFlaw } from '../html/marks.js';
import type { MarkedText } from '../sanitize/marked-text.js';
import type { Piece } from './outline.js';

/**
 * Finds blocks with the same position, text and spaces on both sides, so that the spacing check can skip them. A missed
 * block only costs time.
 */
export function findEqualBlocks(before: Piece, after: Piece, forms: Pair<MarkedText>): Set<Piece> {
  const equal = new Set<Piece>();
  const haveEqualMarks = (a: Piece, b: Piece): boolean => {
    const [old, now] = [forms.before.marks, forms.after.marks];
    const [first, end, otherFirst] = [
      firstMarkFrom(old, a.start),
      firstMarkFrom(old, a.end),
      firstMarkFrom(now, b.start),
    ];
    if (firstMarkFrom(now, b.end) - otherFirst !== end - first) return false;
    for (let x = first, y = otherFirst; x < end; x++, y++) {
      const isAlike = old[x].what === now[y].what || (isFlaw(old[x].what) && isFlaw(now[y].what));
      if (!isAlike || old[x].at - a.start !== now[y].at - b.start) return false;
    }
    return true;
  };
  const visit = (a: Piece, b: Piece): void => {
    if (!a.isElement || a.name !== b.name) return;
    if (PARTS_WORDS.has(a.name) && a.source === b.source && haveEqualMarks(a, b)) equal.add(a).add(b);
    else visitAll(a.children, b.children);
  };
  // If one side has more children, they are paired from the start up to the first difference, and then from the end.
  const visitAll = (a: Piece[], b: Piece[]): void => {
    const count = Math.min(a.length, b.length);
    let index = 0;
    for (; index < count && (a.length === b.length || a[index].source === b[index].source); index++)
      visit(a[index], b[index]);
    for (; index < count; index++) visit(a[index + a.length - count], b[index + b.length - count]);
  };
  visitAll(before.children, after.children);
  return equal;
}
