// What a varying piece of text is, and a pattern for every value that it may take.

import { agePattern, isAge, isPast, isSpan } from './ages.js';
import { isMask } from './learned-rule.js';
import { isTime, timePattern } from './times.js';
import { isTokenLike, tokenPattern } from './tokens.js';

export type ShapeName = 'time' | 'age' | 'number' | 'token' | 'text';

export interface Shape {
  name: ShapeName;
  /** The values that have it. The others, such as a `NaN` among numbers, are no evidence for a rule. */
  values: string[];
  /** On some page a value went and came back. */
  takesTurns?: boolean;
}

const NUMBER = /^-?\p{Nd}+(?:[.,\u00a0\u202f\u066b\u066c]\p{Nd}+)*(?:e-?\d+)?$/iu;

export function shapeOf(all: string[]): Shape {
  const values = [...new Set(all)].filter((value) => !isMask(value));
  const ifMost = (name: ShapeName, fitting: string[], share = 1 / 2): Shape | undefined =>
    fitting.length > 0 && fitting.length >= share * values.length ? { name, values: fitting } : undefined;
  const numbers = values.filter((value) => NUMBER.test(value));
  const neverRepeat =
    values.length === all.length &&
    values.length >= 4 &&
    values.every((value) => /^[\w+/=%.~-]{8,}$/.test(value) && value.length === values[0].length);
  return (
    ifMost('time', values.filter(isTime)) ??
    ifMost('age', values.some(isAge) ? values.filter((value) => isPast(value) || isSpan(value)) : []) ??
    ifMost('number', numbers, 1) ??
    ifMost('token', neverRepeat ? values : values.filter(isTokenLike), 1 / 3) ??
    ifMost('number', numbers) ?? { name: 'text', values }
  );
}

/** A Ruby pattern. In prose a number may grow a thousands separator; elsewhere a comma starts the next value. */
export function patternOf(name: Exclude<ShapeName, 'text'>, values: string[], isProse: boolean): string {
  if (name === 'number') return numberPattern(values, isProse);
  return { time: timePattern, age: agePattern, token: tokenPattern }[name](values);
}

function numberPattern(values: string[], isProse: boolean): string {
  const has = (sign: RegExp): boolean => values.some((value) => sign.test(value));
  // Ruby's \d knows no Arabic or Indian digits.
  if (has(/(?!\d)\p{Nd}/u)) return String.raw`[[:digit:]]+(?:[.,\u066b\u066c][[:digit:]]+)*`;
  // A timestamp or a random id stays long, and so a rule for one leaves a page number and a 0 alone.
  const fewest = values.reduce((least, value) => Math.min(least, value.search(/\D|$/)), Infinity);
  const digits = fewest >= 10 ? '\\d{8,}' : fewest >= 7 ? `\\d{${fewest - 4},}` : '\\d+';
  const separators = `.${isProse || has(/,/) ? ',' : ''}${has(/[\u00a0\u202f]/) ? '\\u00a0\\u202f' : ''}`;
  const groups = separators === '.' && !has(/\..*\./) ? '(?:\\.\\d+)?' : `(?:[${separators}]\\d+)*`;
  return (has(/^-/) ? '-?' : '') + digits + groups + (has(/e|\.\d{6}/i) ? '(?:[Ee]-?\\d+)?' : '');
}
