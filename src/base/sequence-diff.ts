// The one diff of two sequences, used for lines, words and sibling nodes.

import { diffArrays } from 'diff/lib/diff/array.js';
import { countLeading } from './binary-search.js';

/** `a[aStart..aEnd)` became `b[bStart..bEnd)`. Either may be empty. */
export interface DiffSpan {
  aStart: number;
  aEnd: number;
  bStart: number;
  bEnd: number;
}

/** Up to this many items the shortest edit is searched for directly. */
const MAX_DIRECT_SEARCH_ITEMS = 80;
const MAX_EDITS = 300;
const MAX_ANCHOR_ROUNDS = 12;

/**
 * Finds where two sequences differ, in near linear time. The shortest-edit search is quadratic, so common ends are
 * trimmed first, and items that each side has once serve as anchors. Past `MAX_EDITS`, a whole stretch counts as
 * replaced, which can make a diff longer but never wrong.
 */
export function diffSequences<T>(a: readonly T[], b: readonly T[]): DiffSpan[] {
  const spans: DiffSpan[] = [];
  const solve = (whole: DiffSpan, round: number): void => {
    const span = trimCommonEnds(a, b, whole);
    const [aLength, bLength] = [span.aEnd - span.aStart, span.bEnd - span.bStart];
    if (aLength === 0 && bLength === 0) return;
    if (aLength === 0 || bLength === 0 || aLength + bLength === 2) {
      spans.push(span);
      return;
    }
    const inPlace = aLength === bLength ? findInPlaceReplacements(a, b, span) : undefined;
    if (inPlace) {
      for (const found of inPlace) spans.push(found);
      return;
    }
    const anchors =
      aLength + bLength > MAX_DIRECT_SEARCH_ITEMS && round < MAX_ANCHOR_ROUNDS ? findUniqueAnchors(a, b, span) : [];
    if (anchors.length > 0) forEachGap(anchors, span, (gap) => solve(gap, round + 1));
    else forEachGap(matchByShortestEdit(a, b, span), span, (gap) => spans.push(gap));
  };
  solve({ aStart: 0, aEnd: a.length, bStart: 0, bEnd: b.length }, 0);
  return spans;
}

/** Positions in `a` and `b` that hold equal items. */
type MatchedIndexes = [number, number];

function trimCommonEnds<T>(a: readonly T[], b: readonly T[], { aStart, aEnd, bStart, bEnd }: DiffSpan): DiffSpan {
  while (aStart < aEnd && bStart < bEnd && a[aStart] === b[bStart]) {
    aStart++;
    bStart++;
  }
  while (aStart < aEnd && bStart < bEnd && a[aEnd - 1] === b[bEnd - 1]) {
    aEnd--;
    bEnd--;
  }
  return { aStart, aEnd, bStart, bEnd };
}

/** The commonest edit of all: single items were replaced, and nothing moved. */
function findInPlaceReplacements<T>(a: readonly T[], b: readonly T[], span: DiffSpan): DiffSpan[] | undefined {
  const spans: DiffSpan[] = [];
  for (let x = span.aStart, y = span.bStart; x < span.aEnd; x++, y++) {
    if (a[x] === b[y]) continue;
    // Differences that lie close together may come from a shift.
    if (spans.length > 0 && x - spans[spans.length - 1].aEnd < 3) return undefined;
    spans.push({ aStart: x, aEnd: x + 1, bStart: y, bEnd: y + 1 });
  }
  return spans;
}

function forEachGap(matches: MatchedIndexes[], span: DiffSpan, visit: (gap: DiffSpan) => void): void {
  let { aStart, bStart } = span;
  for (const [aEnd, bEnd] of [...matches, [span.aEnd, span.bEnd]]) {
    if (aEnd > aStart || bEnd > bStart) visit({ aStart, aEnd, bStart, bEnd });
    aStart = aEnd + 1;
    bStart = bEnd + 1;
  }
}

function findUniqueAnchors<T>(a: readonly T[], b: readonly T[], span: DiffSpan): MatchedIndexes[] {
  const [UNSEEN, REPEATED] = [-1, -2];
  const seen = new Map<T, MatchedIndexes>();
  for (let index = span.aStart; index < span.aEnd; index++) {
    const match = seen.get(a[index]);
    if (match) match[1] = REPEATED;
    else seen.set(a[index], [index, UNSEEN]);
  }
  for (let index = span.bStart; index < span.bEnd; index++) {
    const match = seen.get(b[index]);
    if (match) match[1] = match[1] === UNSEEN ? index : REPEATED;
  }
  return findLongestIncreasingRun([...seen.values()].filter((match) => match[1] >= 0));
}

/** The longest run of matches that keeps its order in `b` too. */
function findLongestIncreasingRun(matches: MatchedIndexes[]): MatchedIndexes[] {
  const ends: number[] = [];
  const previous = matches.map(([, position], index) => {
    const low = countLeading(ends.length, (at) => matches[ends[at]][1] < position);
    ends[low] = index;
    return low > 0 ? ends[low - 1] : -1;
  });
  const run: MatchedIndexes[] = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]) run.push(matches[index]);
  return run.reverse();
}

function matchByShortestEdit<T>(a: readonly T[], b: readonly T[], span: DiffSpan): MatchedIndexes[] {
  // An item that only one side has can match nothing, so the search skips such items to stay under `MAX_EDITS`.
  const findSharedIndexes = (items: T[], start: number, other: T[]): number[] => {
    const present = new Set(other);
    return items.flatMap((item, offset) => (present.has(item) ? [start + offset] : []));
  };
  const [aItems, bItems] = [a.slice(span.aStart, span.aEnd), b.slice(span.bStart, span.bEnd)];
  const inA = findSharedIndexes(aItems, span.aStart, bItems);
  const inB = findSharedIndexes(bItems, span.bStart, aItems);
  if (inA.length === 0 || Math.abs(inA.length - inB.length) > MAX_EDITS) return [];

  const steps = diffArrays(inA, inB, { comparator: (x, y) => a[x] === b[y], maxEditLength: MAX_EDITS }) ?? [];
  const matches: MatchedIndexes[] = [];
  let [x, y] = [0, 0];
  for (const { added, removed, count } of steps) {
    if (!added && !removed) for (let step = 0; step < count; step++) matches.push([inA[x + step], inB[y + step]]);
    if (!added) x += count;
    if (!removed) y += count;
  }
  return matches;
}
