// Chooses the fewest elements to hide on both sides so that known content changes leave the screenshots.

import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { isElement } from '../../../browser/drawn-page-types.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';

/** Elements, by their positions. */
export interface ContentMask {
  hidden: Set<number>;
  /** Wrappers that only one side has. They get `display: contents`, so their matched children still show. */
  unwrapped: Set<number>;
  /** Elements whose own text is removed. */
  bare: Set<number>;
}

export function buildContentMasks(drawn: AlignedPages, causes: VisualCause[]): Pair<ContentMask> {
  const boxes = new Set(causes.flatMap(({ isStyle, before, after }) => (isStyle ? [] : [...before, ...after])));
  const masks = bothSides((): ContentMask => ({ hidden: new Set(), unwrapped: new Set(), bare: new Set() }));
  const wrappers = bothSides((side) => findAncestorsOfMatches(drawn, side));
  const display = drawn.columns.get('display') ?? -1;

  const removeText = (side: SideName, at: number): void => {
    if (at < 0 || masks[side].bare.has(at)) return;
    masks[side].bare.add(at);
    if (drawn.counterparts[side][at] < 0) hide(side, at);
  };
  const hide = (side: SideName, at: number): void => {
    const node = drawn.nodes[side][at];
    const isUnmatched = drawn.counterparts[side][at] < 0;
    // An inline element would leave the spaces around it behind.
    if (!isElement(node) || (isUnmatched && node.styles[display]?.startsWith('inline'))) removeText(side, node.parent);
    if (!isElement(node)) return;
    const isWrapper = isUnmatched && wrappers[side].has(at);
    masks[side][isWrapper ? 'unwrapped' : 'hidden'].add(at);
    if (isWrapper) masks[side].bare.add(at);
  };
  /** A node hidden on one side must be hidden on the other too, where it may have another parent. */
  const mirror = (side: SideName, other: SideName): void => {
    const { hidden, unwrapped, bare } = masks[side];
    for (const [at, node] of drawn.nodes[side].entries()) {
      const counterpart = drawn.counterparts[side][at];
      if (hidden.has(node.parent) && isElement(node)) hidden.add(at);
      if (counterpart < 0 && unwrapped.has(node.parent)) hide(side, at);
      if (counterpart < 0) continue;
      const isGone = isElement(node) ? hidden.has(at) : hidden.has(node.parent) || bare.has(node.parent);
      if (isGone) hide(other, counterpart);
      else if (bare.has(at) && isElement(drawn.nodes[other][counterpart])) removeText(other, counterpart);
    }
  };

  for (const side of SIDES) for (const [at, { box }] of drawn.nodes[side].entries()) if (boxes.has(box)) hide(side, at);
  const count = (): number =>
    SIDES.flatMap((side) => Object.values(masks[side])).reduce((sum, { size }) => sum + size, 0);
  for (let last = -1; last !== count(); ) {
    last = count();
    mirror('before', 'after');
    mirror('after', 'before');
  }
  return masks;
}

/** The elements that hold, however deep, one that both sides have. */
function findAncestorsOfMatches({ nodes, counterparts }: AlignedPages, side: SideName): Set<number> {
  const ancestors = new Set<number>();
  for (let at = nodes[side].length - 1; at > 0; at--)
    if (ancestors.has(at) || (counterparts[side][at] >= 0 && isElement(nodes[side][at])))
      ancestors.add(nodes[side][at].parent);
  return ancestors;
}
