// Builds a Ruby pattern for every value that is written like the values seen.

import { escapeRegex } from '../../base/text-helpers.js';
import type { ValueKind } from '../../noise/classify-values.js';
import { listAgePatterns } from '../../noise/detect-relative-times.js';
import { NO_VALUE } from '../detect-error-messages.js';
import { anyOf } from './escape-text-for-regex.js';

/** In prose a number may gain a thousands separator; elsewhere a comma starts the next value. */
export function buildValuePattern(kind: Exclude<ValueKind, 'text'>, values: string[], isProse: boolean): string {
  if (kind === 'number') return buildNumberPattern(values, isProse);
  if (kind === 'age') return `(?i:${anyOf(listAgePatterns(values))})`;
  return kind === 'time' ? buildTimePattern(values) : buildTokenPattern(values);
}

function buildNumberPattern(values: string[], isProse: boolean): string {
  const has = (character: RegExp): boolean => values.some((value) => character.test(value));
  // Ruby's \d knows no Arabic or Indian digits.
  if (has(/(?!\d)\p{Nd}/u)) return String.raw`[[:digit:]]+(?:[.,\u066b\u066c][[:digit:]]+)*`;
  // A timestamp or a random id stays long, and so a rule for one leaves a page number and a 0 alone.
  const fewest = values.reduce((least, value) => Math.min(least, value.search(/\D|$/)), Infinity);
  const digits = fewest >= 10 ? '\\d{8,}' : fewest >= 7 ? `\\d{${fewest - 4},}` : '\\d+';
  const separators = `.${isProse || has(/,/) ? ',' : ''}${has(/[\u00a0\u202f]/) ? '\\u00a0\\u202f' : ''}`;
  const groups = separators === '.' && !has(/\..*\./) ? '(?:\\.\\d+)?' : `(?:[${separators}]\\d+)*`;
  return (has(/^-/) ? '-?' : '') + digits + groups + (has(/e|\.\d{6}/i) ? '(?:[Ee]-?\\d+)?' : '');
}

/** What a piece of a time looks like, and a pattern for all that it can become. */
const TIME_PIECES: [RegExp, string][] = [
  [/^%[\dA-F]{2}/i, String.raw`%\h\h`],
  [/^\d+:\d\d:\d\d(?:[.,]\d+)?/, String.raw`\d+:\d+:\d+(?:[.,]\d+)?`],
  [/^\d+(?:st|nd|rd|th)/, String.raw`\d+\w\w`],
  // A lost date is printed as 1970, which must not match.
  [/^20\d\d(?!\d)/, String.raw`20\d\d`],
  [/^\d+/, String.raw`\d+`],
  [/^[AaPp](?=\.?[Mm]\b)/, '[AaPp]'],
  [/^오[전후]/, '오[전후]'],
  [/^(?:\p{L}+-feira|domingo|sábado)/u, '[[:alpha:]-]+'],
  [/^\p{L}{3,}\./u, String.raw`[[:alpha:]]+\.?`],
  [/^\p{L}{3,}/u, '[[:alpha:]]+'],
  [/^[+-](?=\d\d:?\d\d$)/, '[+-]'],
  [/^ +/, ' +'],
];

function buildTimePattern(values: string[]): string {
  const patterns = values.map((value) => {
    let pattern = '';
    for (let rest = value; rest; ) {
      const [piece, general] = TIME_PIECES.find(([piece]) => piece.test(rest)) ?? [/^./su, escapeRegex([...rest][0])];
      pattern += general;
      rest = rest.replace(piece, '');
    }
    return pattern;
  });
  return anyOf(patterns.sort((a, b) => b.length - a.length));
}

/** Matches tokens of the same alphabet and about the same length. */
function buildTokenPattern(values: string[]): string {
  const lengths = values.map(({ length }) => length).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1];
  // A value far from the usual length is truncated, or is another kind of token.
  const tokens = values.filter(({ length }) => length >= 0.6 * usual && length <= 1.6 * usual);
  const own = [...new Set(tokens.map(({ length }) => length))];
  const [shortest, longest] = [Math.min(...own), Math.max(...own)];
  // If the length varies, later tokens may be shorter or longer than any that was seen.
  const slack = Math.max(2, longest - shortest);
  const count = shortest === longest ? shortest : `${Math.max(4, shortest - slack)},${longest + slack}`;
  const token = `[${inferAlphabet(tokens.join(''))}]{${count}}`;
  const lookalikes = NO_VALUE.split('|').filter((word) => new RegExp(`^${token}$`).test(word));
  // An id that was never set is all zeros.
  if (shortest >= 16 && !/[g-z]/i.test(tokens.join(''))) lookalikes.push('[0-]{16}');
  return `${lookalikes.length > 0 ? `(?!${lookalikes.join('|')})` : ''}${token}(?![0-9A-Za-z])`;
}

function inferAlphabet(all: string): string {
  const [hasSmall, hasCapitals] = [/[a-z]/.test(all), /[A-Z]/.test(all)];
  const isHex = !/[g-z]/i.test(all);
  // A few samples of base64 need not show all of its characters.
  const unseen = !hasSmall || !hasCapitals ? '' : /[+/]/.test(all) ? '+/=' : /[-_]/.test(all) ? '-_' : '';
  return [
    /\d/.test(all) || all.length < 100 ? '0-9' : '',
    hasSmall ? (isHex ? 'a-f' : 'a-z') : '',
    hasCapitals ? (isHex ? 'A-F' : 'A-Z') : '',
    ...[...'_+/=%.~-'].filter((character) => all.includes(character) || unseen.includes(character)),
  ].join('');
}
