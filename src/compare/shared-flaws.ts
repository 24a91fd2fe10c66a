// Finds the flaws of a page in its outline, and sets aside those that both sides have.

import { groupBy } from '../base/group-by.js';
import { bothSides, type SideName } from '../base/sides.js';
import { type Flaw, isFlaw, isOfElement } from '../html/marks.js';
import { lastStartingBefore, type Piece } from './outline.js';
import type { OutlinedPair } from './outlined-pair.js';

export interface PlacedFlaw {
  flaw: Flaw;
  side: SideName;
  at: number;
  length: number;
  /** The element that has the flaw, or in which it stands. */
  owner: Piece;
}

export function placedFlaws(pair: OutlinedPair, side: SideName): PlacedFlaw[] {
  const outline = pair.outlines()[side];
  return pair.forms[side].marks.flatMap(({ what: flaw, at, length }) => {
    if (!isFlaw(flaw)) return [];
    let owner = outline.lastStartingBefore(at);
    // A pattern may have made something else of the element.
    if (isOfElement(flaw)) return owner.name === flaw.name ? [{ flaw, side, at, length, owner }] : [];
    while (owner.parent && (!owner.isElement || owner.end <= at)) owner = owner.parent;
    return [{ flaw, side, at, length, owner }];
  });
}

/** Two flaws with one key are the same flaw. One with no key is left for a later way to tell. */
type KeyMaker = (flaw: PlacedFlaw) => string | false | undefined;

export function withoutShared(flaws: PlacedFlaw[], pair: OutlinedPair): PlacedFlaw[] {
  if (pair.forms.before.text === pair.forms.after.text)
    return withoutEqual(flaws, ({ at, length }) => `${at} ${length}`);

  /** The same for a piece and for its counterpart. */
  const nameOf = (piece: Piece, side: SideName): string | undefined =>
    (side === 'before' ? piece : pair.counterpartOf(piece))?.start.toString();
  const isUntouched = (piece: Piece): boolean => pair.counterpartOf(piece)?.source === piece.source;

  const beside =
    (step: 0 | 1): KeyMaker =>
    ({ flaw, side, owner, at, length }) => {
      if (isOfElement(flaw)) return nameOf(owner, side);
      const position = lastStartingBefore(owner.children, at + Math.min(length, 1));
      const holder = owner.children[position];
      if (holder && holder.end > at && isUntouched(holder))
        return `${nameOf(holder, side)} ${at - holder.start} ${length}`;
      const neighbour = owner.children[position + step];
      return neighbour ? nameOf(neighbour, side) : nameOf(owner, side)?.concat(' edge');
    };
  // What has moved to another part of the page has no counterpart, or a wrong one.
  const moved: KeyMaker = ({ flaw, side, owner, at }) => {
    if (isOfElement(flaw) ? isUntouched(owner) : pair.counterpartOf(owner)?.head === owner.head) return false;
    const following = pair.forms[side].text.slice(at, Math.min(at + 200, owner.end));
    return owner.head + following.replace(/\s+/g, '').slice(0, 60);
  };
  return [beside(0), beside(1), moved].reduce(withoutEqual, flaws);
}

function withoutEqual(flaws: PlacedFlaw[], keyOf: KeyMaker): PlacedFlaw[] {
  const groups = groupBy(flaws, (one) => {
    const key = keyOf(one);
    return key ? `${one.flaw.kind} ${one.flaw.name} ${key}` : one;
  });
  const shared = new Set<PlacedFlaw>();
  for (const alike of groups.values()) {
    const { before, after } = bothSides((side) => alike.filter((one) => one.side === side));
    for (let index = 0; index < Math.min(before.length, after.length); index++)
      shared.add(before[index]).add(after[index]);
  }
  return flaws.filter((one) => !shared.has(one));
}
