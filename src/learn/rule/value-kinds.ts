// The kinds of value that change by themselves, and patterns for them and for plain text.

import { escapeRegex } from '../../base/text.js';
import { ANY_AGE, agePattern, isAge } from '../ages.js';
import { MASK } from '../learned-rule.js';
import { withAnyTokens } from '../secrets.js';
import { patternOf } from '../shapes.js';
import { TIME, timePattern } from '../times.js';
import { isTokenLike, tokenPattern } from '../tokens.js';
import { unicodeEscape } from './written-rule.js';

/** Each is also the name of the mask that takes a value's place. */
export type ValueKind = 'time' | 'age' | 'number' | 'token' | 'text';

const MONTH = String.raw`(?:Jan(?:uary?)?|Feb(?:ruary?)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)\b\.?`;
const DAY = String.raw`\d\d?(?:st|nd|rd|th|\.)?`;
const YEAR = String.raw`(?:19|20)\d\d`;
const DATE = String.raw`(?<![\p{L}\d]|\d\.)(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:[a-z]*day)?,? )?(?:${[
  String.raw`${YEAR}(?:-\d\d?-|/\d\d?/|\.\d\d\.)\d\d?`,
  String.raw`\d\d?[-/.]\d\d?[-/.]${YEAR}`,
  String.raw`${DAY} (?:of |de )?\p{L}{3,12}\.?,? (?:de )?${YEAR}`,
  `${MONTH} (?:${DAY},? )?${YEAR}`,
  String.raw`${MONTH} \d\d?(?:st|nd|rd|th)?`,
  `${DAY} ${MONTH}`,
  String.raw`${YEAR}年\d\d?月\d\d?日`,
].join('|')})(?!\d)`;

const ANY_TIME = new RegExp(`${TIME}|${DATE}`, 'gu');
const WHOLE_TIME = new RegExp(`^(?:${TIME}|${DATE})$`, 'u');
const NUMBER = String.raw`\p{Nd}+(?:[.,\u00a0\u202f]\p{Nd}+)*`;
const WHOLE_NUMBER = new RegExp(`^${NUMBER}$`, 'u');

export const WORDS_AND_NUMBERS = new RegExp(String.raw`${NUMBER}|[\p{L}\p{M}]+|\s+|.`, 'gsu');

/** A time, a date or an age is one field, as all of it will change some day. So is a run of what URLs are made of. */
export function fieldsOf(text: string): string[] {
  const plain = new RegExp(String.raw`(?:${NUMBER}|[\p{L}\p{M}_+/%.~-])+(?:={1,2}(?![\w"'=]))?|\s+|.`, 'gsu');
  const ages = [...text.matchAll(ANY_AGE)].filter(([age]) => isAge(age));
  const fields: string[][] = [];
  let done = 0;
  for (const { 0: whole, index } of [...text.matchAll(ANY_TIME), ...ages].sort((a, b) => a.index - b.index)) {
    if (index < done) continue;
    fields.push(text.slice(done, index).match(plain) ?? [], [whole]);
    done = index + whole.length;
  }
  return [...fields, text.slice(done).match(plain) ?? []].flat();
}

export function kindOf(values: string[]): ValueKind {
  if (values.every((value) => WHOLE_TIME.test(value))) return 'time';
  if (values.every(isAge)) return 'age';
  if (values.every((value) => WHOLE_NUMBER.test(value))) return 'number';
  return areTokens(values) ? 'token' : 'text';
}

function areTokens(values: string[]): boolean {
  const [first] = values;
  // A name with a version or a number in it has a word or a full stop, which a generated one seldom has.
  const isName = (value: string): boolean => /\.|(?:^|[/_-])[a-z]*[g-z][a-z]*[/_-][a-z]{3,}(?:$|[/_-])/.test(value);
  if (values.some(isName) || (first.length < 16 && !/\d/.test(values.join('')))) return false;
  if (values.every(isTokenLike)) return true;
  const isAlike = values.every((value) => value.length === first.length && /^[\w-]{6,}$/.test(value));
  return isAlike && (values.some(isTokenLike) || values.every((value) => /^(?=.*\d)[\da-f]+$/.test(value)));
}

export function patternForKind(kind: Exclude<ValueKind, 'text'>, values: string[], isProse: boolean): string {
  if (kind === 'number') return patternOf('number', values, isProse || values.some((value) => /\./.test(value)));
  return { time: timePattern, age: agePattern, token: tokenPattern }[kind](values);
}

const LATER_MASK = new RegExp(String.raw`${MASK}|\[site\]`);

/** A pattern for the text, however its lines are broken. A mask stands for what a later rule has yet to replace. */
export function literal(text: string, space = String.raw`\s+`): string {
  const plain = (piece: string): string =>
    escapeRegex(piece)
      .replace(/[ \t\n\r\f]+/g, () => space)
      .replace(/[\p{Cc}\p{Cf}\p{Z}]/gu, (sign) => (sign.length === 1 ? unicodeEscape(sign) : sign));
  return text
    .split(LATER_MASK)
    .map((piece) => withAnyTokens(piece, plain))
    .join('[^<>]{1,200}?');
}

/** A pattern for the text with any other times, ages, numbers and tokens in it. */
export function withAnyValues(text: string): string {
  const patternFor = (field: string, otherwise: (field: string) => string): string => {
    const kind = kindOf([field]);
    return kind === 'text' ? otherwise(field) : patternForKind(kind, [field], true);
  };
  const inPieces = (field: string): string =>
    field.replace(new RegExp(String.raw`${NUMBER}(?![\p{L}\d])|[\p{L}\d]+|\s+|.`, 'gsu'), (piece) =>
      patternFor(piece, literal),
    );
  return text
    .split(LATER_MASK)
    .map((piece) =>
      fieldsOf(piece)
        .map((field) => patternFor(field, inPieces))
        .join(''),
    )
    .join('[^<>]{1,200}?');
}
