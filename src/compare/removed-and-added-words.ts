// Lists the words that an edit removes and adds, so that the same edit is recognised in markup and in a script.

import { diffSequences } from '../base/sequence-diff.js';

const MAX_WORDS = 400;
/** Words, and the symbols that are spelled the same in markup and in a script's strings. */
const WORD_OR_SYMBOL = /[\p{L}\p{N}]+|[-+*/%.!?#@_€£]/gu;

/** The words that an edit removed, and the words that it added. */
export type SwappedWords = [gone: string[], come: string[]];

const decodeEscapes = (text: string): string =>
  text.replace(/\\+u([\da-f]{4})|\\+[nrt]|&(?:#?\w+);/gi, (_, code) =>
    code ? String.fromCharCode(parseInt(code, 16)) : ' ',
  );

/** Escapes and entities do not count as words. Undefined if no word differs, or more than `MAX_WORDS` do. */
export function findSwappedWords(before: string, after: string): SwappedWords | undefined {
  const [a, b] = [before, after].map((text) => decodeEscapes(decodeEscapes(text)).match(WORD_OR_SYMBOL) ?? []);
  const spans = diffSequences(a, b);
  const removed = new Set(spans.flatMap(({ aStart, aEnd }) => a.slice(aStart, aEnd)));
  const added = new Set(spans.flatMap(({ bStart, bEnd }) => b.slice(bStart, bEnd)));
  return spans.length > 0 && removed.size + added.size <= MAX_WORDS ? [[...removed], [...added]] : undefined;
}
