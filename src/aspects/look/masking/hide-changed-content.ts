// The least that must go from both sides for the causes that lie in content to be gone.

import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { isElement } from '../../../browser/page-capture.js';
import type { Cause, DrawnPair } from '../aligned-pages.js';

/** Elements, by their positions. */
export interface Concealment {
  hidden: Set<number>;
  /** Only one side has these, and they give way to the elements in them that both have. */
  dissolved: Set<number>;
  /** These lose their own words. */
  bare: Set<number>;
}

export function concealmentOf(drawn: DrawnPair, causes: Cause[]): Pair<Concealment> {
  const boxes = new Set(causes.flatMap(({ isStyle, before, after }) => (isStyle ? [] : [...before, ...after])));
  const concealed = bothSides((): Concealment => ({ hidden: new Set(), dissolved: new Set(), bare: new Set() }));
  const wrappers = bothSides((side) => holdersOfTwins(drawn, side));
  const display = drawn.columns.get('display') ?? -1;

  const strip = (side: SideName, at: number): void => {
    if (at < 0 || concealed[side].bare.has(at)) return;
    concealed[side].bare.add(at);
    if (drawn.twins[side][at] < 0) conceal(side, at);
  };
  const conceal = (side: SideName, at: number): void => {
    const node = drawn.nodes[side][at];
    const isLone = drawn.twins[side][at] < 0;
    // An inline element would leave the spaces around it behind.
    if (!isElement(node) || (isLone && node.styles[display]?.startsWith('inline'))) strip(side, node.parent);
    if (!isElement(node)) return;
    const isWrapper = isLone && wrappers[side].has(at);
    concealed[side][isWrapper ? 'dissolved' : 'hidden'].add(at);
    if (isWrapper) concealed[side].bare.add(at);
  };
  /** What is gone from one side must go from the other, where it may lie elsewhere. */
  const follow = (side: SideName, other: SideName): void => {
    const { hidden, dissolved, bare } = concealed[side];
    for (const [at, node] of drawn.nodes[side].entries()) {
      const twin = drawn.twins[side][at];
      if (hidden.has(node.parent) && isElement(node)) hidden.add(at);
      if (twin < 0 && dissolved.has(node.parent)) conceal(side, at);
      if (twin < 0) continue;
      const isGone = isElement(node) ? hidden.has(at) : hidden.has(node.parent) || bare.has(node.parent);
      if (isGone) conceal(other, twin);
      else if (bare.has(at) && isElement(drawn.nodes[other][twin])) strip(other, twin);
    }
  };

  for (const side of SIDES)
    for (const [at, { box }] of drawn.nodes[side].entries()) if (boxes.has(box)) conceal(side, at);
  const count = (): number =>
    SIDES.flatMap((side) => Object.values(concealed[side])).reduce((sum, { size }) => sum + size, 0);
  for (let last = -1; last !== count(); ) {
    last = count();
    follow('before', 'after');
    follow('after', 'before');
  }
  return concealed;
}

/** The elements that hold, however deep, one that both sides have. */
function holdersOfTwins({ nodes, twins }: DrawnPair, side: SideName): Set<number> {
  const holders = new Set<number>();
  for (let at = nodes[side].length - 1; at > 0; at--)
    if (holders.has(at) || (twins[side][at] >= 0 && isElement(nodes[side][at]))) holders.add(nodes[side][at].parent);
  return holders;
}
