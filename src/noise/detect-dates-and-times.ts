// Recognises times of day and dates, in the ways that sites commonly write them.

import { decodeOrKeep } from '../base/url-paths.js';

const any = (...alternatives: string[]): string => `(?:${alternatives.join('|')})`;

const MONTH = String.raw`(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.?`;
const ENGLISH_WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:[a-z]*day)?';
const WEEKDAY = `${any(
  ENGLISH_WEEKDAY,
  '[A-Za-zåøöä]{2,7}(?:tag|woch|dag)',
  '(?:lun|mar|mercre|jeu|vendre|same)di|dimanche',
  'lunes|martes|miércoles|jueves|viernes|s[áa]ba[dt]o|domingo|[a-z]{4,7}dì|domenica|[a-zç]{5,7}-feira',
)}\\.?,? (?:den )?`;
const DAY = String.raw`\d{1,2}(?:st|nd|rd|th|\.)?`;
const DAY_AND_ANY_MONTH = String.raw`${DAY} (?:of |de )?\p{L}{3,12}\.?,? (?:de )?`;
/** Next to a time of day, even a loosely written date is surely one. */
const DATE = `(?:${WEEKDAY})?${any(
  String.raw`\d{4}(?:[-/]|\. ?)\d\d?(?:[-/]|\. ?)\d\d?\.?`,
  String.raw`\d\d?(?:[-/]|\. ?)(?:\d\d?|${MONTH})(?:[-/]|\. ?)\d{2,4}`,
  String.raw`${DAY_AND_ANY_MONTH}\d{4}`,
  String.raw`${MONTH} +${DAY}(?:,? \d{4})?`,
  `${DAY} ${MONTH}`,
  String.raw`\d{4}年\d\d?月\d\d?日`,
)}`;
const ZONE = String.raw`(?:Z\b| ?(?:UTC|GMT|[A-Z]{1,3}T)\b)?(?: ?[+-]\d\d:?\d\d\b)?`;
const CLOCK = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s?[AaPp]\.?[Mm]\b)?${ZONE}`;
/** Such as "T", ", ", " at ", " a las " or " | ". */
const JOINER = String.raw`(?:[T:_-]|,?\s(?:[-–|@·] )?(?:\p{L}{1,3}\.? ){0,2})`;

/** A time of day with any date beside it. Only its seconds change while learning, but tomorrow the date will too. */
export const TIME = String.raw`(?<!\d|\d\.)${any(
  String.raw`${DATE}${JOINER}(?:${CLOCK}(?: \d{4}\b)?|\d\d?[.-]\d\d[.-]\d\d(?!\d))`,
  `(?:${WEEKDAY})?${CLOCK}(?:${JOINER}${DATE})?`,
  String.raw`\d{8}[T_-]\d{6}Z?(?![\da-f])`,
)}`;

const MONTH_NAME = String.raw`(?:Jan(?:uary?)?|Feb(?:ruary?)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)\b\.?`;
const YEAR = String.raw`(?:19|20)\d\d`;
/** A date on its own needs a real year or month, or `1.2.34` and "3 Markets" would be dates. */
const DATE_ALONE = String.raw`(?<![\p{L}\d]|\d\.)(?:${ENGLISH_WEEKDAY},? )?${any(
  String.raw`${YEAR}(?:-\d\d?-|/\d\d?/|\.\d\d\.)\d\d?`,
  String.raw`\d\d?[-/.]\d\d?[-/.]${YEAR}`,
  `${DAY_AND_ANY_MONTH}${YEAR}`,
  `${MONTH_NAME} (?:${DAY},? )?${YEAR}`,
  String.raw`${MONTH_NAME} \d\d?(?:st|nd|rd|th)?`,
  `${DAY} ${MONTH_NAME}`,
  String.raw`${YEAR}年\d\d?月\d\d?日`,
)}(?!\d)`;

export const ANY_TIME = new RegExp(TIME, 'gu');
export const ANY_TIME_OR_DATE = new RegExp(`${TIME}|${DATE_ALONE}`, 'gu');
const WHOLE_TIME = new RegExp(`^${TIME}$`, 'u');
const WHOLE_DATE = new RegExp(`^${DATE_ALONE}$`, 'u');

export const isTime = (text: string): boolean => WHOLE_TIME.test(text);

export const isUrlEncodedTime = (text: string): boolean => isTime(decodeOrKeep(text.replaceAll('+', ' ')));

/** A date with no time of day, such as `2025-05-12`. */
export const isDate = (text: string): boolean => WHOLE_DATE.test(text);

/**
 * Seconds show that a clock wrote a time, while `10:30` may be an opening hour. A time with no colon, such as
 * `2025-05-12 10.30.15` or `20250512T103015`, is only recognised with its seconds.
 */
export function findSeconds(time: string): string | undefined {
  const text = decodeOrKeep(time);
  const seconds = /\d:\d\d/.test(text) ? /(?<!\d)\d\d?:\d\d:(\d\d(?:[.,]\d+)?)/ : /\d\d[.-]?\d\d[.-]?(\d\d)Z?$/;
  return seconds.exec(text.replace(/(?<=\d{4}):(?=\d\d:)/, ' '))?.[1];
}

/** Whether a clock wrote these times. The `10:00:00` in an event's `datetime` is a person's choice. */
export function areClockTimes(times: string[]): boolean {
  const seconds = times.map(findSeconds);
  return !seconds.includes(undefined) && seconds.some((one) => /[1-9]/.test(one as string));
}
