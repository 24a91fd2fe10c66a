// Lists what differs between several fetches of a text that is not HTML, such as JSON or a script.

import { createBareValueTest } from '../writing/quote-masks-in-json.js';
import type { ValueVariation } from './find-html-variations.js';
import { findVaryingSubstrings } from './varying-substrings.js';

const listWords = (text: string): string[] => text.match(/[\p{L}\p{N}]+(?:[.,]\d+)?/gu) ?? [];

export function findTextVariations(versions: string[]): ValueVariation[] {
  const parts = findVaryingSubstrings(versions, false);
  const varyingWords = versions.map((_, fetch) => new Set(parts.flatMap(({ values }) => listWords(values[fetch]))));
  // The prices of a shuffled list differ in each place, but every fetch has them all.
  const hasOnlyMoved = (word: string): boolean => varyingWords.every((words) => words.has(word));
  const isBare = createBareValueTest(versions[0]);

  return parts.flatMap((part): ValueVariation[] => {
    const words = part.values.flatMap(listWords);
    if (words.length > 0 && words.every(hasOnlyMoved)) return [];
    return [{ kind: 'value', place: 'file', part, isBareJson: isBare(part.start ?? 0) }];
  });
}
