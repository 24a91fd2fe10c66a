// Turns a page's edits into changes, each with the locations where it occurs.

import { contentHash } from '../base/hash.js';
import { LIMITS } from '../base/input-limits.js';
import { once } from '../base/lazy-load.js';
import { bothSides, type Pair } from '../base/sides.js';
import { type Change, type ChangeLocation, type Edit, toChange, WHOLE_PAGE } from './change.js';
import { PAGE } from './change-subject-types-and-labels.js';
import { countMoves } from './count-moved-nodes.js';
import type { WordDiff } from './word-diff-for-display.js';

/** Earlier releases made one change of all that came after this many, and users may have accepted its id. */
const FORMER_LIMIT = 2000;

export interface PageChanges {
  changes: Change[];
  /** For each change, its locations on the page. */
  spots: ChangeLocation[][];
  /** The word diffs of reworded passages, by the key that a location has as `passage`. */
  passages: Record<string, WordDiff>;
}

/**
 * Edits with the same id become one change. Past `LIMITS.changesPerPage`, the remaining edits of tags and comments
 * become a single change, whose values are the hashes of the two `texts`.
 */
export function collectChanges(edits: Iterable<Edit>, texts: Pair<string>): PageChanges {
  const byId = new Map<string, { change: Change; spots: ChangeLocation[] }>();
  const seen: { edit: Edit; spots: ChangeLocation[]; formerId?: string }[] = [];
  const passages: PageChanges['passages'] = {};
  const hashes = once(() => bothSides((side) => `page ${contentHash(texts[side])}`));
  const formerId = once(() => toChange({ kind: 'markup', subject: PAGE, ...hashes() }).id);
  let hasRest = false;

  for (const original of edits) {
    const isPastLimit =
      byId.size >= LIMITS.changesPerPage &&
      /^(?:attribute|comment|element|markup)$/.test(original.kind) &&
      !original.traits?.some((trait) => trait !== 'on-price' && trait !== 'strikes-price');
    if (isPastLimit && hasRest) continue;
    hasRest ||= isPastLimit;
    const edit: Edit = isPastLimit
      ? { kind: 'markup', subject: { type: 'rest-of-page' }, context: 'tags', ...hashes() }
      : original;
    const change = toChange(edit);
    const entry = byId.get(change.id) ?? { change, spots: [] };
    seen.push({ edit, spots: entry.spots, formerId: byId.size >= FORMER_LIMIT ? formerId() : undefined });
    byId.set(change.id, entry);
    if (edit.wording) passages[edit.wording.key] = edit.wording.prose;
  }

  const moveCounts = countMoves(seen.map(({ edit }) => edit));
  for (const [index, { edit, spots, formerId }] of seen.entries()) {
    const location = { ...(edit.spot ?? WHOLE_PAGE) };
    if (moveCounts[index] > 0) location.moved = moveCounts[index];
    if (edit.traits?.length) location.traits = edit.traits;
    if (edit.wording) location.passage = edit.wording.key;
    if (formerId) location.formerId = formerId;
    spots.push(location);
  }
  const entries = [...byId.values()];
  return { changes: entries.map(({ change }) => change), spots: entries.map(({ spots }) => spots), passages };
}
