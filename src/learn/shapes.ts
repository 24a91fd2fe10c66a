// What a varying piece of text is, and a pattern for every value that it may take.

import { decodeOrKeep } from '../base/paths.js';
import { escapeRegex } from '../base/text.js';

export interface Shape {
  name: 'time' | 'number' | 'token' | 'text';
  /** A Ruby pattern. */
  pattern: string;
}

const GAP = String.raw`[ \u00a0\u202f]`;
const MONTH = String.raw`(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.?`;
const WEEKDAY = String.raw`(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:[a-z]*day)?\.?,? `;
const DAY = String.raw`\d{1,2}(?:st|nd|rd|th|\.)?`;
const DATE = `(?:${WEEKDAY})?(?:${[
  String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?`,
  String.raw`\d\d?[-/.](?:\d\d?|${MONTH})[-/.]\d{2,4}`,
  String.raw`${DAY} (?:of |de )?\p{L}{3,10}\.?,? (?:de )?\d{4}`,
  String.raw`${MONTH} +${DAY}(?:,? \d{4})?`,
  `${DAY} ${MONTH}`,
  String.raw`\d{4}年\d\d?月\d\d?日`,
].join('|')})`;
const ZONE = String.raw`(?:Z\b| ?(?:UTC|GMT|[A-Z]{1,3}T)\b)?(?: ?[+-]\d\d:?\d\d\b)?`;
const CLOCK = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?:${GAP}?[AaPp]\.?[Mm]\b)?${ZONE}`;
const JOINER = '(?:T|,? (?:(?:at|on|um|à|-|@) )?|:)';
const AGE = String.raw`\d+ (?:second|minute|hour|day|week|month|year)s? ago`;

/** A time of day with any date beside it. Only the seconds change while learning, but tomorrow the date will too. */
export const TIME = String.raw`(?<![\d.])(?:${DATE}${JOINER}${CLOCK}(?: \d{4}\b)?|(?:${WEEKDAY})?${CLOCK}(?:${JOINER}${DATE})?|${AGE})`;

const WHOLE_TIME = new RegExp(`^(?:${TIME})$`, 'u');
const NUMBER = /^-?\d+(?:[.,]\d+)*(?:e-?\d+)?$/i;

export function isTokenLike(text: string): boolean {
  if (!/^[\w+/=%.~-]{6,}$/.test(text)) return false;
  // Names change between letters and digits, or to capitals, a few times at most. Random strings do so all along.
  const switches = text.match(/[a-z](?=[A-Z\d])|[A-Z](?=\d)|\d(?=[A-Za-z])/g)?.length ?? 0;
  return switches >= Math.max(2, text.length / 8) || /^(?=.*\d)(?=.*[a-f])[\da-f-]{8,}$/i.test(text);
}

export function shapeOf(values: string[]): Shape {
  const isTime = (value: string): boolean =>
    WHOLE_TIME.test(value) || WHOLE_TIME.test(decodeOrKeep(value.replaceAll('+', ' ')));
  if (values.every(isTime)) return { name: 'time', pattern: timePattern(values) };
  if (values.every((value) => NUMBER.test(value))) {
    const sign = values.some((value) => value.startsWith('-')) ? '-?' : '';
    const exponent = values.some((value) => /e|\.\d{6}/i.test(value)) ? String.raw`(?:[Ee]-?\d+)?` : '';
    // A timestamp stays long, and so a rule for one leaves a page number alone.
    const digits = values.every((value) => /^\d{10}/.test(value)) ? '\\d{8,}' : '\\d+';
    return { name: 'number', pattern: String.raw`${sign}${digits}(?:[.,]\d+)*${exponent}` };
  }
  const areSolid = values.every((value) => /^[\w+/=%.~-]{4,}$/.test(value));
  const neverRepeat =
    new Set(values).size === values.length && values.every(({ length }) => length >= 8 && length === values[0].length);
  const isToken =
    areSolid && (values.filter(isTokenLike).length >= values.length / 3 || (neverRepeat && values.length >= 4));
  return isToken ? { name: 'token', pattern: tokenPattern(values) } : { name: 'text', pattern: '' };
}

function tokenPattern(values: string[]): string {
  const all = values.join('');
  const signs = new Set(all.match(/[+/=%.~-]/g));
  // A few samples of base64 need not show all of its signs.
  const isBase64 = /[a-z]/.test(all) && /[A-Z]/.test(all);
  if (isBase64) for (const sign of /[-_]/.test(all) ? '-' : '+/=-') signs.add(sign);
  const shortest = Math.min(...values.map(({ length }) => length));
  const least = Math.min(8, values.every(({ length }) => length === shortest) ? shortest : Math.ceil(shortest / 2));
  const others = [...'+/=%.~-'].filter((sign) => signs.has(sign)).join('');
  return `${others ? `[\\w${others}]` : '\\w'}{${least},}`;
}

const TIME_PARTS: [RegExp, string][] = [
  [/^%[\dA-F]{2}/i, String.raw`%\h\h`],
  [/^\d+ \w+ ago/, String.raw`\d+ \w+ ago`],
  [/^\d+:\d\d:\d\d(?:[.,]\d+)?/, String.raw`\d+:\d+:\d+(?:[.,]\d+)?`],
  [/^\d+(?:st|nd|rd|th)/, String.raw`\d+\w\w`],
  [/^\d+/, String.raw`\d+`],
  [/^[AaPp](?=\.?[Mm]\b)/, '[AaPp]'],
  [/^\p{L}{3,}/u, '[[:alpha:]]+'],
  [/^[+-](?=\d\d:?\d\d$)/, '[+-]'],
  [/^ +/, ' +'],
];

function timePattern(values: string[]): string {
  const patterns = values.map((value) => {
    let pattern = '';
    for (let rest = value; rest; ) {
      const [part, general] = TIME_PARTS.find(([part]) => part.test(rest)) ?? [/^./su, escapeRegex([...rest][0])];
      pattern += general;
      rest = rest.replace(part, '');
    }
    return pattern;
  });
  const distinct = [...new Set(patterns)].sort((a, b) => b.length - a.length);
  return distinct.length === 1 ? distinct[0] : `(?:${distinct.join('|')})`;
}
