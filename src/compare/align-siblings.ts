import type { Counterparts } from '../base/align-sequences.js';
import { alignByKeys, keyedBy, leaveUnpaired } from '../base/align-sequences.js';
import { diffSequences } from '../base/sequence-diff.js';

/** What `alignSiblings` needs to know of a node. */
export interface Sibling {
  /** The tag name, or `#text`, `#comment` and the like. */
  readonly name: string;
  /** The start tag; the name, for other nodes. */
  readonly head: string;
  /** Attributes and content, without the node's own name. */
  readonly content: string;
}

const MAX_COMPARISONS = 10_000;
const SAMPLE_LENGTH = 1500;
const MIN_RENAME_SIMILARITY = 0.6;
const MIN_IN_STEP_SIMILARITY = 0.85;

/** The stretches of siblings that differ. Nodes with the same key count as equal. */
export function findDifferingRuns<T>(a: T[], b: T[], makeKey: (node: T) => unknown): [T[], T[]][] {
  return diffSequences(a.map(makeKey), b.map(makeKey)).map((span) => [
    a.slice(span.aStart, span.aEnd),
    b.slice(span.bStart, span.bEnd),
  ]);
}

/** Pairs each old node with its most likely new version, so that one inserted item does not shift all the others. */
export function alignSiblings<T extends Sibling>(a: T[], b: T[]): Counterparts<T>[] {
  if (a.length === 0 || b.length === 0) return leaveUnpaired(a, b);
  if (a.length === 1 && b.length === 1 && a[0].name === b[0].name) return [[a[0], b[0]]];
  if (a.length * b.length <= MAX_COMPARISONS) return alignBySimilarity(a, b);
  const alignRest = (restA: T[], restB: T[]): Counterparts<T>[] =>
    restA.length * restB.length <= MAX_COMPARISONS
      ? alignSiblings(restA, restB)
      : alignByKeys(restA, restB, [keyedBy(({ name }) => name)]);
  return alignByKeys(a, b, [keyedBy(({ head }) => head)], { alignRest });
}

function sampleWords(node: Sibling): Set<string> {
  return new Set(node.content.slice(0, SAMPLE_LENGTH).match(/[\w\u00c0-\u2e7f]+|[^\0-\u2e7f]/g));
}

function measureOverlap(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
  return a.size + b.size === 0 ? 1 : (2 * shared) / (a.size + b.size);
}

/** From 0 for no word in common to 1 for all. */
export function measureSimilarity(a: Sibling, b: Sibling): number {
  return measureOverlap(sampleWords(a), sampleWords(b));
}

function alignBySimilarity<T extends Sibling>(a: T[], b: T[]): Counterparts<T>[] {
  const [aWords, bWords] = [a.map(sampleWords), b.map(sampleWords)];
  // A list whose items all changed a little, as when their ids are renumbered, needs no search.
  const isInStep = (node: T, index: number): boolean =>
    node.name === b[index].name &&
    aWords[index].size >= 8 &&
    measureOverlap(aWords[index], bWords[index]) >= MIN_IN_STEP_SIMILARITY;
  if (a.length === b.length && a.every(isInStep)) return a.map((node, index) => [node, b[index]]);

  const score = (x: number, y: number): number => {
    const isSameName = a[x].name === b[y].name;
    if (!isSameName && (a[x].name[0] === '#' || b[y].name[0] === '#')) return -1;
    const similarity = measureOverlap(aWords[x], bWords[y]);
    if (!isSameName) return similarity >= MIN_RENAME_SIMILARITY ? 4 * similarity * similarity : -1;
    // Squared, so that one close match outweighs several loose ones.
    return 0.25 + (a[x].head === b[y].head ? 0.25 : 0) + 4 * similarity * similarity;
  };

  // best[x][y] is the highest total for a[x..] and b[y..].
  const best = Array.from({ length: a.length + 1 }, () => new Float64Array(b.length + 1));
  for (let x = a.length - 1; x >= 0; x--) {
    for (let y = b.length - 1; y >= 0; y--) {
      best[x][y] = Math.max(best[x + 1][y], best[x][y + 1], best[x + 1][y + 1] + score(x, y));
    }
  }
  const pairs: Counterparts<T>[] = [];
  let [x, y] = [0, 0];
  while (x < a.length && y < b.length) {
    if (best[x][y] === best[x + 1][y + 1] + score(x, y)) pairs.push([a[x++], b[y++]]);
    else if (best[x][y] === best[x + 1][y]) pairs.push([a[x++], undefined]);
    else pairs.push([undefined, b[y++]]);
  }
  return [...pairs, ...leaveUnpaired(a.slice(x), b.slice(y))];
}
