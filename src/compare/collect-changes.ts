import { contentHash } from '../base/hash.js';
import { LIMITS } from '../base/limits.js';
import { bothSides, type Pair } from '../base/sides.js';
import { type Change, type Edit, type Spot, toChange, WHOLE_PAGE } from './change.js';
import { countMoves } from './moves.js';

export interface PageChanges {
  changes: Change[];
  /** For each change, the places on the page where it occurs. */
  spots: Spot[][];
}

/** Edits with one id are one change. Past the limit, the rest is one change that stands for the two `texts`. */
export function collectChanges(edits: Iterable<Edit>, texts: Pair<string>): PageChanges {
  const byId = new Map<string, { change: Change; spots: Spot[] }>();
  const seen: { edit: Edit; spots: Spot[] }[] = [];
  for (const next of edits) {
    const isPastLimit = byId.size >= LIMITS.changesPerPage;
    const edit = isPastLimit ? restOf(texts) : next;
    const change = toChange(edit);
    const entry = byId.get(change.id) ?? { change, spots: [] };
    byId.set(change.id, entry);
    seen.push({ edit, spots: entry.spots });
    if (isPastLimit) break;
  }
  const moves = countMoves(seen.map(({ edit }) => edit));
  for (const [index, { edit, spots }] of seen.entries()) {
    const spot = edit.spot ?? WHOLE_PAGE;
    spots.push(moves[index] > 0 ? { ...spot, moved: moves[index] } : spot);
  }
  const entries = [...byId.values()];
  return { changes: entries.map(({ change }) => change), spots: entries.map(({ spots }) => spots) };
}

function restOf(texts: Pair<string>): Edit {
  return { kind: 'markup', where: 'the rest of the page', ...bothSides((side) => `page ${contentHash(texts[side])}`) };
}
