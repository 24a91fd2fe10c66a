// A time of day with any date beside it. Only the seconds change while learning, but tomorrow the date will too.

import { decodeOrKeep } from '../base/paths.js';
import { escapeRegex } from '../base/text.js';

const any = (...alternatives: string[]): string => `(?:${alternatives.join('|')})`;

const MONTH = String.raw`(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.?`;
const WEEKDAY = `${any(
  '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:[a-z]*day)?',
  '[A-Za-zåøöä]{2,7}(?:tag|woch|dag)',
  '(?:lun|mar|mercre|jeu|vendre|same)di|dimanche',
  'lunes|martes|miércoles|jueves|viernes|s[áa]ba[dt]o|domingo|[a-z]{4,7}dì|domenica|[a-zç]{5,7}-feira',
)}\\.?,? (?:den )?`;
const DAY = String.raw`\d{1,2}(?:st|nd|rd|th|\.)?`;
const DATE = `(?:${WEEKDAY})?${any(
  String.raw`\d{4}(?:[-/]|\. ?)\d\d?(?:[-/]|\. ?)\d\d?\.?`,
  String.raw`\d\d?(?:[-/]|\. ?)(?:\d\d?|${MONTH})(?:[-/]|\. ?)\d{2,4}`,
  String.raw`${DAY} (?:of |de )?\p{L}{3,12}\.?,? (?:de )?\d{4}`,
  String.raw`${MONTH} +${DAY}(?:,? \d{4})?`,
  `${DAY} ${MONTH}`,
  String.raw`\d{4}年\d\d?月\d\d?日`,
)}`;
const ZONE = String.raw`(?:Z\b| ?(?:UTC|GMT|[A-Z]{1,3}T)\b)?(?: ?[+-]\d\d:?\d\d\b)?`;
const CLOCK = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s?[AaPp]\.?[Mm]\b)?${ZONE}`;
/** Such as "T", ", ", " at ", " a las " or " | ". */
const JOINER = String.raw`(?:[T:_-]|,?\s(?:[-–|@·] )?(?:\p{L}{1,3}\.? ){0,2})`;

export const TIME = String.raw`(?<!\d|\d\.)${any(
  String.raw`${DATE}${JOINER}(?:${CLOCK}(?: \d{4}\b)?|\d\d?[.-]\d\d[.-]\d\d(?!\d))`,
  `(?:${WEEKDAY})?${CLOCK}(?:${JOINER}${DATE})?`,
  String.raw`\d{8}[T_-]\d{6}Z?(?![\da-f])`,
)}`;

const WHOLE_TIME = new RegExp(`^${TIME}$`, 'u');

export function isTime(value: string): boolean {
  return WHOLE_TIME.test(value) || WHOLE_TIME.test(decodeOrKeep(value.replaceAll('+', ' ')));
}

/** What a piece of a time looks like, and a pattern for all that it can become. */
const PIECES: [RegExp, string][] = [
  [/^%[\dA-F]{2}/i, String.raw`%\h\h`],
  [/^\d+:\d\d:\d\d(?:[.,]\d+)?/, String.raw`\d+:\d+:\d+(?:[.,]\d+)?`],
  [/^\d+(?:st|nd|rd|th)/, String.raw`\d+\w\w`],
  // A date that was lost reads as 1970.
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

/** A Ruby pattern for any time that is written as these are. */
export function timePattern(values: string[]): string {
  const patterns = values.map((value) => {
    let pattern = '';
    for (let rest = value; rest; ) {
      const [piece, general] = PIECES.find(([piece]) => piece.test(rest)) ?? [/^./su, escapeRegex([...rest][0])];
      pattern += general;
      rest = rest.replace(piece, '');
    }
    return pattern;
  });
  const distinct = [...new Set(patterns)].sort((a, b) => b.length - a.length);
  return distinct.length === 1 ? distinct[0] : any(...distinct);
}
