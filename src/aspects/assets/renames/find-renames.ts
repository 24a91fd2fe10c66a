// Finds generated names that a rebuild has merely replaced. A rename is one to one, and neither build contains the
// other's name, so builds that differ only by renames work alike. A wrong guess can only add changes.

import { walkDiff } from '../../../base/align-sequences.js';
import { diffSequences } from '../../../base/sequence-diff.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import { findHashPair } from '../../../noise/generated-names.js';
import type { Renames } from './apply-renames.js';

/** Two words that stand in the same place, and the hashes in which they differ. */
export interface RenameCandidate {
  old: string;
  now: string;
  hashes: [string, string];
}

export interface RenameSearch {
  candidates: RenameCandidate[];
  /** Whether the before side uses the word as a name. */
  isName(word: string): boolean;
  has: Pair<(word: string) => boolean>;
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

/** A comment cannot hold two dashes, so a name may be spelled with underscores there. */
const toCommentForm = (name: string): string => name.replaceAll('-', '_');

const keyOf = ({ hashes }: RenameCandidate): string => toCommentForm(hashes.join(' '));

export function findRenames({ candidates, isName, has }: RenameSearch): Renames {
  const tallies = new Map<string, { candidate: RenameCandidate; count: number }>();
  for (const candidate of candidates) {
    const key = `${candidate.old} ${candidate.now}`;
    tallies.set(key, { candidate, count: (tallies.get(key)?.count ?? 0) + 1 });
  }
  const distinct = [...tallies.values()].sort((a, b) => b.count - a.count).map(({ candidate }) => candidate);
  const named = new Set(distinct.filter(({ old, hashes }) => isName(old) || isName(hashes[0])).map(keyOf));

  const renames = new Map<string, string>();
  const taken = new Map<string, string>();
  const add = (old: string, now: string): void => {
    const rival = renames.get(now);
    if (rival !== undefined && rival !== old && toCommentForm(rival) === toCommentForm(old)) {
      renames.set(`<!--${now}-->`, `<!--${toCommentForm(old)}-->`).set(now, old.includes('-') ? old : rival);
    } else if (rival === undefined && (taken.get(old) ?? toCommentForm(now)) === toCommentForm(now)) {
      renames.set(now, old);
      taken.set(old, toCommentForm(now));
    }
  };
  const kept = distinct.filter((candidate) => {
    const { old, now, hashes } = candidate;
    return named.has(keyOf(candidate)) && ![old, hashes[0]].some(has.after) && ![now, hashes[1]].some(has.before);
  });
  for (const { old, now } of kept) add(old, now);
  // A table in a script may hold the hash without the rest of the name.
  for (const { old, now, hashes } of kept) if (renames.get(now) === old) add(...hashes);
  return Object.fromEntries(renames);
}
