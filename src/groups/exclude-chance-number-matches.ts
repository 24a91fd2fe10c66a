// Keeps a number out of a group that it matches by chance. A price may change by the same step as the section numbers,
// or between the same two values as the version.

import { groupBy } from '../base/group-by.js';
import type { LocatedChange } from './change-with-locations.js';
import type { TextReplacement } from './split-change-into-replacements.js';

/** A replacement such as "15.18" to "15.20" on this many pages is a version, whatever word comes before it. */
const MIN_VERSION_PAGES = 20;

export interface ChangeReplacements {
  located: LocatedChange;
  replacements: TextReplacement[];
}

/**
 * Keeps chance matches out of groups. Drops a number that merely changed by the same amount as a renumbered series, and
 * groups a number separately if the word before it differs from the usual one.
 */
export function dropCoincidences(changes: ChangeReplacements[]): ChangeReplacements[] {
  const isInSeries = createSeriesTest(changes.flatMap(({ replacements }) => replacements));
  const usualWords = findUsualWords(changes);
  const keyByPrecedingWord = (replacement: TextReplacement): TextReplacement => {
    const { key, precededBy } = replacement;
    const { word, pages } = usualWords.get(key) as WordUsage;
    if (!precededBy || precededBy.word === word || (!precededBy.isYear && pages >= MIN_VERSION_PAGES))
      return replacement;
    return { ...replacement, key: `${precededBy.word}\0${key}`, title: precededBy.title };
  };
  return changes
    .filter(({ replacements }) => replacements.every(isInSeries))
    .map(({ located, replacements }) => ({ located, replacements: replacements.map(keyByPrecedingWord) }));
}

/**
 * A number is part of a renumbering if its neighbour or its subsections change too, or if a text names it, as in
 * "Section 4.2".
 */
function createSeriesTest(replacements: TextReplacement[]): (replacement: TextReplacement) => boolean {
  const byStem = groupBy(
    replacements.flatMap(({ series }) => series ?? []),
    ({ stem, step }) => `${stem} ${step}`,
  );
  const tied = new Set<TextReplacement['series']>();
  for (const family of byStem.values()) {
    const numbers = [...groupBy(family, ({ number }) => number).values()].sort((a, b) => a[0].position - b[0].position);
    for (const [index, sameNumber] of numbers.entries()) {
      const [{ position, step }] = sameNumber;
      const hasNeighbour = [numbers[index - 1], numbers[index + 1]].some(
        (other) => other && Math.abs(other[0].position - position) <= Math.abs(step),
      );
      if (hasNeighbour || sameNumber.some(({ isNamed }) => isNamed)) for (const series of sameNumber) tied.add(series);
    }
  }
  return ({ series }) => !series || tied.has(series);
}

interface WordUsage {
  word?: string;
  pages: number;
}

/** For each substitution, the word that its number follows on the most pages. */
function findUsualWords(changes: ChangeReplacements[]): Map<string, WordUsage> {
  const uses = changes.flatMap(({ located, replacements }) =>
    replacements.map(({ key, precededBy }) => ({ key, word: precededBy?.word, pages: located.paths.length })),
  );
  return new Map(
    Array.from(
      groupBy(uses, ({ key }) => key),
      ([key, keyUses]) => {
        const counts = Array.from(
          groupBy(keyUses, ({ word }) => word),
          ([word, wordUses]) => ({ word, pages: wordUses.reduce((sum, { pages }) => sum + pages, 0) }),
        );
        return [key, counts.reduce((most, usage) => (usage.pages > most.pages ? usage : most))];
      },
    ),
  );
}
