import type { DiffSpan } from '../base/sequence-diff.js';
import { clip, excerpt } from '../base/text-helpers.js';
import { diffWords, splitWords } from './split-and-diff-words.js';

/**
 * Two versions of a text in one list: kept, removed, added, kept, and so on. For example, `['Only ', '5', '7', '
 * left']`.
 */
export type WordDiff = string[];

const CHARACTERS_BESIDE_EDIT = 140;
const MAX_EDITED_CHARACTERS = 1500;
const MAX_EDITS = 40;
/** Two edits with at most this many characters between them read better as one. */
const SHORT_GAP = 5;

export function buildWordDiff(before: string, after: string): WordDiff {
  const [a, b] = [splitWords(before), splitWords(after)];
  const spans: DiffSpan[] = [];
  for (const span of diffWords(a, b)) {
    const last = spans.at(-1);
    const isClose =
      last && span.aStart - last.aEnd <= SHORT_GAP && a.slice(last.aEnd, span.aStart).join('').length <= SHORT_GAP;
    if (last && (isClose || spans.length === MAX_EDITS)) Object.assign(last, { aEnd: span.aEnd, bEnd: span.bEnd });
    else spans.push({ ...span });
  }
  const parts = spans.flatMap(({ aStart, aEnd, bStart, bEnd }, index) => [
    shortenContext(a.slice(spans[index - 1]?.aEnd ?? 0, aStart).join(''), index > 0, true),
    clip(a.slice(aStart, aEnd).join(''), MAX_EDITED_CHARACTERS),
    clip(b.slice(bStart, bEnd).join(''), MAX_EDITED_CHARACTERS),
  ]);
  return [...parts, shortenContext(a.slice(spans.at(-1)?.aEnd ?? 0).join(''), true, false)];
}

function shortenContext(text: string, keepsStart: boolean, keepsEnd: boolean): string {
  const keep = CHARACTERS_BESIDE_EDIT;
  if (text.length <= 2 * keep + 20) return text;
  const start = keepsStart ? excerpt(text, 0, keep).replace(/(?<= )\S{1,20}…$/, '…') : '';
  const end = keepsEnd ? excerpt(text, text.length - keep, text.length).replace(/^…\S{1,20}(?= )/, '…') : '';
  return start && end ? start + end.slice(1) : start || end;
}
