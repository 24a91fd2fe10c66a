import { commonPrefixLength } from '../base/text-helpers.js';
import type { Change } from '../compare/change.js';
import { findSeconds } from './detect-dates-and-times.js';
import { hasLongNumber, MIN_DIGITS } from './detect-long-numbers.js';
import { isToken } from './detect-random-tokens.js';

/** Whether a change starts in a token or a time. A number may be a price, so it takes a long one to count. */
export function looksLikeNoise(change: Change): boolean {
  return startsInNoise(change, ['text', 'attribute', 'comment']);
}

/** The same for a change in a script or in data that a page loads. */
export const looksLikeNoiseInFile = (change: Change): boolean =>
  !!change.file && startsInNoise(change, ['script', 'data']);

function startsInNoise({ kind, before, after }: Change, kinds: string[]): boolean {
  if (!kinds.includes(kind) || before === null || after === null) return false;
  const start = commonPrefixLength(before, after);
  const wordAround = (text: string, characters: string): string => {
    const head = new RegExp(`[${characters}]*$`).exec(text.slice(Math.max(0, start - 64), start))?.[0];
    return `${head}${new RegExp(`^[${characters}]*`).exec(text.slice(start))?.[0]}`;
  };
  const areAll = (characters: string, test: (word: string) => boolean): boolean =>
    [before, after].every((text) => test(wordAround(text, characters)));
  return (
    areAll('\\w-', isToken) ||
    areAll('\\d:.', (word) => (word.includes(':') && !!findSeconds(word)) || hasLongNumber(word, MIN_DIGITS.inChange))
  );
}
