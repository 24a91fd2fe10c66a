// Splits a text into fields for diffing. A time or an age is one field, because all of it will change some day.

import { MASK, NUMBER } from './classify-values.js';
import { ANY_TIME_OR_DATE, TIME } from './detect-dates-and-times.js';
import { findAges } from './detect-relative-times.js';

/** A mask; a time; a number with its commas; a run of what tokens, words and URL paths are made of; or one character. */
const FETCHED_FIELD = new RegExp(
  String.raw`${MASK}|${TIME}|\d{1,3}(?:[,\u00a0\u202f]\d{3})+(?:\.\d+)?(?!\w)|[\p{L}\p{N}_+/%.~-]+(?:={1,2}(?![\w+/%"'.~-]|$)|={1,2}(?=["']?(?:$|[\s;,)}&])))?|\s+|.`,
  'gsu',
);

/** A run of numbers and of what tokens, words and URL paths are made of; or one character. */
const CHANGED_FIELD = new RegExp(String.raw`(?:${NUMBER}|[\p{L}\p{M}_+/%.~-])+(?:={1,2}(?![\w"'=]))?|\s+|.`, 'gsu');

/** For a text of which there are repeated fetches. */
export const splitFetchedText = (text: string): string[] => splitAround(text, findAges(text), FETCHED_FIELD);

/** For one side of a change. Dates are fields too, even in the middle of a URL. */
export const splitChangedText = (text: string): string[] =>
  splitAround(text, [...text.matchAll(ANY_TIME_OR_DATE), ...findAges(text)], CHANGED_FIELD);

/** In code, `[50,273]` and `f(50,273)` hold two numbers. Read as one, a rule for the second would hide the first. */
export function splitNumberLists(fields: string[]): string[] {
  return fields.flatMap((field, index) => {
    if (!field.includes(',') || !/^[\d.,-]+$/.test(field)) return field;
    const previous = fields[index - 1]?.trim() || fields[index - 2];
    return /^[[(,]$/.test(previous ?? '') ? field.split(/(,)/).filter(Boolean) : field;
  });
}

function splitAround(text: string, keptWhole: RegExpExecArray[], field: RegExp): string[] {
  const fields: string[][] = [];
  let done = 0;
  for (const { 0: whole, index } of keptWhole.sort((a, b) => a.index - b.index)) {
    if (index < done) continue;
    fields.push(text.slice(done, index).match(field) ?? [], [whole]);
    done = index + whole.length;
  }
  return [...fields, text.slice(done).match(field) ?? []].flat();
}
