// A price may change by the same step as the section numbers, or between the same two values as the version.

import { groupBy } from '../base/group-by.js';
import type { Member } from './member.js';
import type { Replacement } from './replacements.js';

/** A pair such as "15.18" and "15.20" on so many pages is a version, whatever word it follows. */
const PAGES_OF_A_VERSION = 20;

export interface Reading {
  member: Member;
  replacements: Replacement[];
}

/** Leaves out the changes with a number that nothing but its step or its values ties to the others. */
export function withoutCoincidences(readings: Reading[]): Reading[] {
  const isInSeries = seriesTest(readings.flatMap(({ replacements }) => replacements));
  const usualUses = usualUsesOf(readings);
  const byItsWord = (one: Replacement): Replacement => {
    const { key, follows } = one;
    const { word, pages } = usualUses.get(key) as Use;
    if (!follows || follows.word === word || (!follows.isYear && pages >= PAGES_OF_A_VERSION)) return one;
    return { ...one, key: `${follows.word}\0${key}`, title: follows.title };
  };
  return readings
    .filter(({ replacements }) => replacements.every(isInSeries))
    .map(({ member, replacements }) => ({ member, replacements: replacements.map(byItsWord) }));
}

/** A part is renumbered along with its neighbour or its own parts, or is named elsewhere, as in "Section 4.2". */
function seriesTest(all: Replacement[]): (one: Replacement) => boolean {
  const byStem = groupBy(
    all.flatMap(({ series }) => series ?? []),
    ({ stem, step }) => `${stem} ${step}`,
  );
  const tied = new Set<Replacement['series']>();
  for (const family of byStem.values()) {
    const numbers = [...groupBy(family, ({ number }) => number).values()].sort((a, b) => a[0].position - b[0].position);
    for (const [index, alike] of numbers.entries()) {
      const [{ position, step }] = alike;
      const hasNeighbour = [numbers[index - 1], numbers[index + 1]].some(
        (other) => other && Math.abs(other[0].position - position) <= Math.abs(step),
      );
      if (hasNeighbour || alike.some(({ isNamed }) => isNamed)) for (const series of alike) tied.add(series);
    }
  }
  return ({ series }) => !series || tied.has(series);
}

interface Use {
  word?: string;
  pages: number;
}

/** For each substitution, the word that its number follows on the most pages. */
function usualUsesOf(readings: Reading[]): Map<string, Use> {
  const uses = readings.flatMap(({ member, replacements }) =>
    replacements.map(({ key, follows }) => ({ key, word: follows?.word, pages: member.paths.length })),
  );
  return new Map(
    Array.from(
      groupBy(uses, ({ key }) => key),
      ([key, own]) => {
        const counts = Array.from(
          groupBy(own, ({ word }) => word),
          ([word, alike]) => ({ word, pages: alike.reduce((sum, { pages }) => sum + pages, 0) }),
        );
        return [key, counts.reduce((most, one) => (one.pages > most.pages ? one : most))];
      },
    ),
  );
}
