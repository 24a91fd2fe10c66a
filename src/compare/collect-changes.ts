import { contentHash } from '../base/hash.js';
import { LIMITS } from '../base/limits.js';
import { once } from '../base/on-demand.js';
import { bothSides, type Pair } from '../base/sides.js';
import { type Change, type Edit, type Spot, toChange, WHOLE_PAGE } from './change.js';
import { countMoves } from './moves.js';
import type { Prose } from './prose.js';
import { PAGE } from './subject.js';

/** Earlier releases made one change of all that came after this many, and users may have accepted its id. */
const FORMER_LIMIT = 2000;

export interface PageChanges {
  changes: Change[];
  /** For each change, the places on the page where it occurs. */
  spots: Spot[][];
  /** The passages that the spots name. */
  passages: Record<string, Prose>;
}

/** Edits with one id are one change. Past the limit, the edits of tags and comments are one that stands for the two `texts`. */
export function collectChanges(edits: Iterable<Edit>, texts: Pair<string>): PageChanges {
  const byId = new Map<string, { change: Change; spots: Spot[] }>();
  const seen: { edit: Edit; spots: Spot[]; formerId?: string }[] = [];
  const passages: PageChanges['passages'] = {};
  const hashes = once(() => bothSides((side) => `page ${contentHash(texts[side])}`));
  const formerId = once(() => toChange({ kind: 'markup', subject: PAGE, ...hashes() }).id);
  let hasRest = false;

  for (const next of edits) {
    const isSwallowed =
      byId.size >= LIMITS.changesPerPage &&
      /^(?:attribute|comment|element|markup)$/.test(next.kind) &&
      !next.traits?.length;
    if (isSwallowed && hasRest) continue;
    hasRest ||= isSwallowed;
    const edit: Edit = isSwallowed
      ? { kind: 'markup', subject: { type: 'rest-of-page' }, context: 'tags', ...hashes() }
      : next;
    const change = toChange(edit);
    const entry = byId.get(change.id) ?? { change, spots: [] };
    seen.push({ edit, spots: entry.spots, formerId: byId.size >= FORMER_LIMIT ? formerId() : undefined });
    byId.set(change.id, entry);
    if (edit.wording) passages[edit.wording.key] = edit.wording.prose;
  }

  const moves = countMoves(seen.map(({ edit }) => edit));
  for (const [index, { edit, spots, formerId }] of seen.entries()) {
    const spot = { ...(edit.spot ?? WHOLE_PAGE) };
    if (moves[index] > 0) spot.moved = moves[index];
    if (edit.traits?.length) spot.traits = edit.traits;
    if (edit.wording) spot.passage = edit.wording.key;
    if (formerId) spot.formerId = formerId;
    spots.push(spot);
  }
  const entries = [...byId.values()];
  return { changes: entries.map(({ change }) => change), spots: entries.map(({ spots }) => spots), passages };
}
