// Finds words that may have been renamed. Looks are no proof: a video's id and an API key look like hashes too.

import { walkDiff } from '../../../base/align-sequences.js';
import { diffSequences } from '../../../base/sequence-diff.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import { findHashPair } from '../../../noise/detect-build-hashes-in-names.js';

/** Two words that stand in the same place, and the hashes in which they differ. */
export interface RenameCandidate {
  old: string;
  now: string;
  hashes: [string, string];
}

/** `words` are those of two versions of a text, in their order. */
export function findRenameCandidates(words: Pair<string[]>): RenameCandidate[] {
  const known = bothSides((side) => new Set(words[side]));
  const masked = (sideWords: string[], other: Set<string>): string[] =>
    sideWords.map((word) => (other.has(word) ? word : ''));
  const [a, b] = [masked(words.before, known.after), masked(words.after, known.before)];
  const candidates: RenameCandidate[] = [];
  walkDiff(diffSequences(a, b), a.length, (x, y) => {
    const [old, now] = [words.before[x], words.after[y]];
    const hashes = old === now ? undefined : findHashPair(old, now);
    if (hashes) candidates.push({ old, now, hashes });
  });
  return candidates;
}

/** The candidates in which no word has two partners. The most frequent pairing wins. */
export function selectOneToOne(candidates: RenameCandidate[]): RenameCandidate[] {
  const tallies = new Map<string, { candidate: RenameCandidate; count: number }>();
  for (const candidate of candidates) {
    const key = `${candidate.old} ${candidate.now}`;
    tallies.set(key, { candidate, count: (tallies.get(key)?.count ?? 0) + 1 });
  }
  const taken = new Set<string>();
  return [...tallies.values()]
    .sort((a, b) => b.count - a.count)
    .map(({ candidate }) => candidate)
    .filter(({ old, now }) => !taken.has(old) && !taken.has(now) && taken.add(old).add(now));
}
