import { differences } from '../base/sequence.js';

const MOST_WORDS = 400;
/** The signs are those that markup and a script's strings spell alike. */
const WORD_OR_SIGN = /[\p{L}\p{N}]+|[-+*/%.!?#@_€£]/gu;

/** The words that went and those that came. */
export type Swapped = [gone: string[], come: string[]];

const spelledOut = (text: string): string =>
  text.replace(/\\+u([\da-f]{4})|\\+[nrt]|&(?:#?\w+);/gi, (_, code) =>
    code ? String.fromCharCode(parseInt(code, 16)) : ' ',
  );

/** Whether they stand in markup or in a script's strings. Undefined if no word differs, or too many. */
export function swappedWords(before: string, after: string): Swapped | undefined {
  const [a, b] = [before, after].map((text) => spelledOut(spelledOut(text)).match(WORD_OR_SIGN) ?? []);
  const spans = differences(a, b);
  const gone = new Set(spans.flatMap(({ aStart, aEnd }) => a.slice(aStart, aEnd)));
  const come = new Set(spans.flatMap(({ bStart, bEnd }) => b.slice(bStart, bEnd)));
  return spans.length > 0 && gone.size + come.size <= MOST_WORDS ? [[...gone], [...come]] : undefined;
}
