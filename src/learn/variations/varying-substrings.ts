import { diffSequences } from '../../base/sequence-diff.js';
import { commonPrefixLength } from '../../base/text-helpers.js';
import { type Classification, classifyValues, VALUE_THRESHOLDS } from '../../noise/classify-values.js';
import { ANY_TIME } from '../../noise/detect-dates-and-times.js';
import { isToken } from '../../noise/detect-random-tokens.js';
import { splitFetchedText, splitNumberLists } from '../../noise/split-text-for-diffing.js';

/** A piece of a text that differs between fetches. */
export interface VaryingSubstring {
  /** The stable text before the substring, back to the start or to the previous varying substring. */
  left: string;
  right: string;
  /** Where the substring starts in the first fetch. Absent for a whole text. */
  start?: number;
  isFirst: boolean;
  isLast: boolean;
  /** The substring in each fetch. */
  values: string[];
}

/** The kind of a value, from what repeated fetches had in its place. */
export const classifyFetched = (values: string[]): Classification =>
  classifyValues(values, VALUE_THRESHOLDS.repeatedFetches);

/** The substrings in which the versions of a text differ. */
export function findVaryingSubstrings(versions: string[], isProse: boolean): VaryingSubstring[] {
  const [first, ...others] = versions
    .map(splitFetchedText)
    .map((fields) => (isProse ? fields : splitNumberLists(fields)));
  const edits = others.map((fields) => ({ fields, spans: diffSequences(first, fields) }));
  const ranges: [number, number][] = [];
  for (const { aStart, aEnd } of edits.flatMap(({ spans }) => spans).sort((a, b) => a.aStart - b.aStart)) {
    const last = ranges.at(-1);
    // Words with only a space between them are one phrase; two numbers or tokens are two things.
    const joinsPhrase =
      last && aStart === last[1] + 1 && first[last[1]] === ' ' && !/\d/.test(first[last[1] - 1] + first[aStart]);
    if (last && (aStart <= last[1] || joinsPhrase)) last[1] = Math.max(last[1], aEnd);
    else ranges.push([aStart, aEnd]);
  }

  const offsets = [0];
  for (const { length } of first) offsets.push((offsets.at(-1) as number) + length);
  const parts = ranges.map(([start, end], index): VaryingSubstring => {
    const values = edits.map(({ fields, spans }) => {
      const shift = (isBehind: (aStart: number) => boolean): number =>
        spans.reduce(
          (sum, span) => sum + (isBehind(span.aStart) ? span.bEnd - span.bStart - (span.aEnd - span.aStart) : 0),
          0,
        );
      return fields.slice(start + shift((at) => at < start), end + shift((at) => at <= end)).join('');
    });
    return {
      left: first.slice(ranges[index - 1]?.[1] ?? 0, start).join(''),
      right: first.slice(end, ranges[index + 1]?.[0]).join(''),
      start: offsets[start],
      isFirst: index === 0,
      isLast: index === ranges.length - 1,
      values: [first.slice(start, end).join(''), ...values],
    };
  });
  return parts.map(trimStableEnds);
}

const reversed = (text: string): string => [...text].reverse().join('');

export function findCommonPrefix(texts: string[]): string {
  return texts.reduce((shared, text) => shared.slice(0, commonPrefixLength(shared, text)));
}

export function findCommonSuffix(texts: string[]): string {
  return reversed(findCommonPrefix(texts.map(reversed)));
}

/** Trims what all values share: `form-` of `form-8f3a…`, `/img/` and `.png` of a URL, and the unit of `12ms`. */
function trimStableEnds(part: VaryingSubstring): VaryingSubstring {
  const { values } = part;
  const { kind } = classifyFetched(values);
  if (kind === 'time' || kind === 'age' || kind === 'number') return part;
  const cut = (start: string, end: string): VaryingSubstring => ({
    ...part,
    start: (part.start ?? 0) + start.length,
    left: part.left + start,
    right: end + part.right,
    values: values.map((value) => value.slice(start.length, Math.max(start.length, value.length - end.length))),
  });
  const [start, end] = [findCommonPrefix(values), findCommonSuffix(values)];
  // A time inside a longer word, as in a file name.
  const [time] = values[0].matchAll(ANY_TIME);
  const dated = time && cut(start.slice(0, time.index), values[0].slice(time.index + time[0].length));
  if (
    dated &&
    end.endsWith(dated.right.slice(0, dated.right.length - part.right.length)) &&
    classifyFetched(dated.values).kind === 'time'
  )
    return dated;
  const number = cut(start.replace(/\d[\d.,]*$/, ''), end.replace(/^[\d.,]*\d/, ''));
  if (classifyFetched(number.values).kind === 'number') return number;
  // A token made from the clock starts the same for a while, so a shared start that looks random stays in the value.
  const tokenStart = start
    .replace(/[^/._+-]*$/, '')
    .replace(/(?<![^/._-])(?:(?:[\da-f]{4,}|[\w+]{16,})[._-])+$/i, (run) =>
      /\d/.test(run) || isToken(run) ? '' : run,
    );
  const word = /^[a-z]*[g-z]/i.exec(start.slice(tokenStart.length))?.[0] ?? '';
  const isWordThenHex = values.every((value) => /^[\da-f]{8}/i.test(value.slice(tokenStart.length + word.length)));
  const tokenEnd = end.replace(/^[^/._-]*/, '').replace(/^(?:-[\da-f]{4,})+/i, (run) => (/\d/.test(run) ? '' : run));
  return cut(tokenStart + (isWordThenHex ? word : ''), tokenEnd);
}
