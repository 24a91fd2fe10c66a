import type { Span } from '../base/sequence.js';
import { clip, excerpt } from '../base/text.js';
import { splitWords, wordDifferences } from './words.js';

/** Two versions of a text as one: what stays, what goes, what comes, what stays, and so on. */
export type Prose = string[];

const CHARACTERS_BESIDE_EDIT = 140;
const MOST_EDITED_CHARACTERS = 1500;
const MOST_EDITS = 40;
/** Two edits with so little between them read better as one. */
const SHORT_GAP = 5;

export function toProse(before: string, after: string): Prose {
  const [a, b] = [splitWords(before), splitWords(after)];
  const spans: Span[] = [];
  for (const span of wordDifferences(a, b)) {
    const last = spans.at(-1);
    const isClose =
      last && span.aStart - last.aEnd <= SHORT_GAP && a.slice(last.aEnd, span.aStart).join('').length <= SHORT_GAP;
    if (last && (isClose || spans.length === MOST_EDITS)) Object.assign(last, { aEnd: span.aEnd, bEnd: span.bEnd });
    else spans.push({ ...span });
  }
  const prose = spans.flatMap(({ aStart, aEnd, bStart, bEnd }, index) => [
    shortened(a.slice(spans[index - 1]?.aEnd ?? 0, aStart).join(''), index > 0, true),
    clip(a.slice(aStart, aEnd).join(''), MOST_EDITED_CHARACTERS),
    clip(b.slice(bStart, bEnd).join(''), MOST_EDITED_CHARACTERS),
  ]);
  return [...prose, shortened(a.slice(spans.at(-1)?.aEnd ?? 0).join(''), true, false)];
}

function shortened(text: string, keepsStart: boolean, keepsEnd: boolean): string {
  const keep = CHARACTERS_BESIDE_EDIT;
  if (text.length <= 2 * keep + 20) return text;
  const start = keepsStart ? excerpt(text, 0, keep).replace(/(?<= )\S{1,20}…$/, '…') : '';
  const end = keepsEnd ? excerpt(text, text.length - keep, text.length).replace(/^…\S{1,20}(?= )/, '…') : '';
  return start && end ? start + end.slice(1) : start || end;
}
