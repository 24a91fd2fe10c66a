// Measures the room between an element and its neighbours, which a shift of the page above it leaves alone.

import { bothSides, type Pair, type SideName } from '../../../base/sides.js';
import { type Box, type DrawnNode, isElement } from '../../../browser/drawn-page-types.js';
import type { AlignedPages } from '../aligned-pages.js';

/** Browsers lay out in steps of 1/64 pixel, and round on the way. */
const TOLERANCE = 0.05;

const EDGES: Record<string, { axis: 0 | 1; isEnd: boolean }> = {
  top: { axis: 1, isEnd: false },
  right: { axis: 0, isEnd: true },
  bottom: { axis: 1, isEnd: true },
  left: { axis: 0, isEnd: false },
};

function listBoxesInFlow(drawn: AlignedPages, side: SideName, parent: DrawnNode): DrawnNode[] {
  return drawn
    .listChildren(side, parent)
    .filter(
      (child) => isElement(child) && !child.isHidden && !/absolute|fixed/.test(drawn.getStyle(child, 'position')),
    );
}

/** The distance from one edge of an element to the nearest box beyond it. A margin may pass through its parent's edge. */
function measureGap(drawn: AlignedPages, side: SideName, node: DrawnNode, edge: string): number {
  const { axis, isEnd } = EDGES[edge];
  const start = (box: Box): number => (isEnd ? -box[axis] - box[axis + 2] : box[axis]);
  const parent = drawn.getParent(side, node);
  if (!parent) return start(node.box);
  let nearest = Infinity;
  for (const { box } of listBoxesInFlow(drawn, side, parent)) {
    const gap = start(node.box) - start(box) - box[axis + 2];
    if (box !== node.box && gap > -TOLERANCE) nearest = Math.min(nearest, gap);
  }
  if (nearest < Infinity) return nearest;
  const inside = start(node.box) - start(parent.box);
  return axis === 1 && Math.abs(inside) < TOLERANCE && parent.parent >= 0
    ? measureGap(drawn, side, parent, edge)
    : inside;
}

/** A margin that has only gone from the top of one element to the bottom of the one above leaves the gap as it was. */
export function hasOtherGap(drawn: AlignedPages, nodes: Pair<DrawnNode>, edge: string): boolean {
  const isAmongText = drawn
    .listChildren('after', drawn.getParent('after', nodes.after) ?? nodes.after)
    .some((child) => !isElement(child));
  const { before, after } = bothSides((side) => measureGap(drawn, side, nodes[side], edge));
  return isAmongText || Math.abs(before - after) >= TOLERANCE;
}
