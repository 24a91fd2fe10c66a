import { type DiffSpan, diffSequences } from '../base/sequence-diff.js';

const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const LETTER = String.raw`[[\p{L}\p{N}\p{M}_]--[${UNSPACED}]]`;
const SPACE = String.raw`[ \t\n\r\f]+`;

// The segmenter takes quadratic time, so it is given runs of at most 200 characters.
const ANY_WORD = new RegExp(
  String.raw`([${UNSPACED}]{1,200}\p{M}*)|${LETTER}+(?:(?:['’]|(?<=\d)[.,](?=\d))${LETTER}+)*|${SPACE}|\p{RI}{2}|.(?:[\p{M}\p{EMod}]|\u200d.)*`,
  'gsv',
);

/** `ANY_WORD` for ASCII text, many times as fast. */
const ASCII_WORD = new RegExp(String.raw`\w+(?:(?:'|(?<=\d)[.,](?=\d))\w+)*|${SPACE}|.`, 'gs');

let segmenter: Intl.Segmenter | undefined;

/** Splits text into words, runs of white space and single characters, also in languages written without spaces. */
export function splitWords(text: string): string[] {
  if (!/[^\0-\x7f]/.test(text)) return text.match(ASCII_WORD) ?? [];
  const words: string[] = [];
  for (const [word, unspaced] of text.matchAll(ANY_WORD)) {
    if (unspaced) {
      segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
      for (const { segment } of segmenter.segment(unspaced)) words.push(segment);
    } else {
      words.push(word);
    }
  }
  return words;
}

/** Like `diffSequences`, but two edits with only a space between them are merged. */
export function diffWords(a: string[], b: string[]): DiffSpan[] {
  const spans: DiffSpan[] = [];
  for (const span of diffSequences(a, b)) {
    const last = spans.at(-1);
    if (last && span.aStart - last.aEnd === 1 && a[last.aEnd] === ' ')
      Object.assign(last, { aEnd: span.aEnd, bEnd: span.bEnd });
    else spans.push(span);
  }
  return spans;
}
