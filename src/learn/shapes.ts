// What a varying piece of text is, and a pattern for every value that it may take.

import { isTime, timePattern } from './times.js';
import { isTokenLike } from './tokens.js';

export interface Shape {
  name: 'time' | 'number' | 'token' | 'text';
  /** A Ruby pattern. */
  pattern: string;
}

const NUMBER = /^-?\d+(?:[.,\u00a0\u202f]\d+)*(?:e-?\d+)?$/i;

/** In prose a number may grow a thousands separator. Elsewhere a comma starts the next value. */
export function shapeOf(values: string[], isProse = false): Shape {
  if (values.every(isTime)) return { name: 'time', pattern: timePattern(values) };
  if (values.every((value) => NUMBER.test(value))) return { name: 'number', pattern: numberPattern(values, isProse) };
  const areSolid = values.every((value) => /^[\w+/=%.~-]{4,}$/.test(value));
  const neverRepeat =
    new Set(values).size === values.length && values.every(({ length }) => length >= 8 && length === values[0].length);
  const isToken =
    areSolid && (values.filter(isTokenLike).length >= values.length / 3 || (neverRepeat && values.length >= 4));
  return isToken ? { name: 'token', pattern: tokenPattern(values) } : { name: 'text', pattern: '' };
}

function numberPattern(values: string[], isProse: boolean): string {
  const has = (sign: RegExp): boolean => values.some((value) => sign.test(value));
  // A timestamp stays long, and so a rule for one leaves a page number alone.
  const digits = values.every((value) => /^\d{10}/.test(value)) ? '\\d{8,}' : '\\d+';
  const separators = `.${isProse || has(/,/) ? ',' : ''}${has(/[\u00a0\u202f]/) ? '\\u00a0\\u202f' : ''}`;
  const groups = separators === '.' && !has(/\..*\./) ? '(?:\\.\\d+)?' : `(?:[${separators}]\\d+)*`;
  return (has(/^-/) ? '-?' : '') + digits + groups + (has(/e|\.\d{6}/i) ? '(?:[Ee]-?\\d+)?' : '');
}

function tokenPattern(values: string[]): string {
  const all = values.join('');
  const signs = new Set(all.match(/[+/=%.~-]/g));
  // A few samples of base64 need not show all of its signs.
  if (/[a-z]/.test(all) && /[A-Z]/.test(all)) {
    for (const sign of /[+/]/.test(all) ? '+/=' : /[-_]/.test(all) ? '-' : '') signs.add(sign);
  }
  const shortest = Math.min(...values.map(({ length }) => length));
  const least = Math.min(8, values.every(({ length }) => length === shortest) ? shortest : Math.ceil(shortest / 2));
  const others = [...'+/=%.~-'].filter((sign) => signs.has(sign)).join('');
  return `${others ? `[\\w${others}]` : '\\w'}{${least},}`;
}
