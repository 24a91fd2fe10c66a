// Says what kind of value stands in a place, from the values that were seen there.

import { isDate, isTime, isUrlEncodedTime } from './detect-dates-and-times.js';
import { isHex, isToken, TOKEN_THRESHOLDS } from './detect-random-tokens.js';
import { isAge, isPast, isSpan } from './detect-relative-times.js';

/** Each kind also names the mask that a rule leaves in a value's place, such as `[time]`. */
export type ValueKind = 'time' | 'age' | 'number' | 'token' | 'text';

export const MASK = String.raw`\[(?:time|age|number|token|text|random)\]`;

/** In JSON, the mask of a number has quotes. */
const WHOLE_MASK = new RegExp(`^\\s*("?)${MASK}\\1\\s*$`);

export const isMask = (text: string): boolean => WHOLE_MASK.test(text);

export interface Classification {
  kind: ValueKind;
  /** The distinct values of that kind. The others, such as a `NaN` among numbers, are no evidence for a rule. */
  values: string[];
}

interface ValueThreshold {
  /** The share of the values that must be of a kind. */
  minShare: number;
  /** The same for tokens, of which some happen to read like words. */
  minTokenShare: number;
  /** Whether a date without a time of day is a time, or is text. */
  acceptsDates: boolean;
  /**
   * Whether the values were seen to change by themselves. That is evidence enough for loose spellings, such as `-1e5`,
   * a URL-encoded time or a token with dots. Without it, `jquery-3.7a1` must be taken for a name.
   */
  isKnownToVary: boolean;
}

export const VALUE_THRESHOLDS = {
  /** For `learn`. A date that differs between fetches a second apart is random content, and not today's date. */
  repeatedFetches: { minShare: 1 / 2, minTokenShare: 1 / 3, acceptsDates: false, isKnownToVary: true },
  /** For `rule`, which has only a value before and a value after. */
  oneChange: { minShare: 1, minTokenShare: 1, acceptsDates: true, isKnownToVary: false },
} satisfies Record<string, ValueThreshold>;

export const NUMBER = String.raw`\p{Nd}+(?:[.,\u00a0\u202f]\p{Nd}+)*`;
const PLAIN_NUMBER = new RegExp(`^${NUMBER}$`, 'u');
const LOOSE_NUMBER = /^-?\p{Nd}+(?:[.,\u00a0\u202f\u066b\u066c]\p{Nd}+)*(?:e-?\d+)?$/iu;

/** A name with a version or a number in it has a dot or two words in a row, which a token seldom has. */
const NAME = /\.|(?:^|[/_-])[a-z]*[g-z][a-z]*[/_-][a-z]{3,}(?:$|[/_-])/;

/** This many values of one length that never repeat are tokens, however they read. */
const MIN_UNREPEATED = 4;

export function classifyValues(all: string[], threshold: ValueThreshold): Classification {
  const { minShare, minTokenShare, acceptsDates, isKnownToVary } = threshold;
  // In repeated fetches, a mask is a value that an earlier rule has dealt with.
  const values = [...new Set(all)].filter((value) => !(isKnownToVary && isMask(value)));
  const ifEnough = (kind: ValueKind, fitting: string[], share = minShare): Classification | undefined =>
    fitting.length > 0 && fitting.length >= share * values.length ? { kind, values: fitting } : undefined;
  const times = values.filter(
    (value) => isTime(value) || (acceptsDates && isDate(value)) || (isKnownToVary && isUrlEncodedTime(value)),
  );
  const isLooseAge = (value: string): boolean => isPast(value) || isSpan(value);
  const numbers = values.filter((value) => (isKnownToVary ? LOOSE_NUMBER : PLAIN_NUMBER).test(value));
  return (
    ifEnough('time', times) ??
    ifEnough('age', values.filter(isKnownToVary && values.some(isAge) ? isLooseAge : isAge)) ??
    ifEnough('number', numbers, 1) ??
    ifEnough('token', pickTokens(values, values.length === all.length, threshold), minTokenShare) ??
    ifEnough('number', numbers) ?? { kind: 'text', values }
  );
}

/**
 * Picks the values that look like random tokens. If all have the same length, a looser test applies, as equal length is
 * itself a sign of a generator.
 */
function pickTokens(values: string[], neverRepeat: boolean, { isKnownToVary }: ValueThreshold): string[] {
  const tokens = values.filter((value) => isToken(value));
  const allAre = (test: (value: string) => boolean): boolean =>
    values.every((value) => value.length === values[0].length && test(value));
  if (isKnownToVary) {
    const areMany = neverRepeat && values.length >= MIN_UNREPEATED;
    return areMany && allAre((value) => isToken(value, TOKEN_THRESHOLDS.neverRepeated)) ? values : tokens;
  }
  const areShortWords = values[0].length < 16 && !/\d/.test(values.join(''));
  if (areShortWords || values.some((value) => NAME.test(value))) return [];
  return allAre(tokens.length > 0 ? (value) => /^[\w-]+$/.test(value) : isHex) ? values : tokens;
}
