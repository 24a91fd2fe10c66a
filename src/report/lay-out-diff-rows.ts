import type { DiffSpan } from '../base/sequence-diff.js';
import { CONTEXT_LINES, type LineDiff } from '../compare/line-diff.js';
import {
  type HighlightedText,
  highlightChangedWords,
  shortenUnchanged,
  showInvisibles,
  splitLines,
} from './highlight-words.js';

export interface DiffRow {
  /** Line numbers; 0 for the side that lacks the line. */
  before: number;
  after: number;
  text: HighlightedText;
}

export type DiffBlock =
  | { kind: 'same' | 'change'; rows: DiffRow[] }
  /** Collapsed unchanged lines. To keep the report small, a long fold has no rows, and links to the whole page. */
  | { kind: 'fold'; count: number; rows: DiffRow[]; line: number }
  /** Stands for the rest of a diff that is too long to show. */
  | { kind: 'cut'; count: number; line: number };

const CHARACTERS_BESIDE_MARK = 160;
/** For all folds of a page together. */
const MAX_FOLDED_CHARACTERS = 2000;
const MAX_CHANGED_LINES = 4000;

/** Lays a diff out for reading. Unless `isWhole`, unchanged lines are folded and very long lines are shortened. */
export function layOutDiff({ lines, spans }: LineDiff, isWhole: boolean): DiffBlock[] {
  const blocks: DiffBlock[] = [];
  const toRow = (before: number, after: number, marked: HighlightedText): DiffRow => {
    const isCut = !isWhole && (marked.length > 1 || (before > 0 && after > 0));
    return { before, after, text: showInvisibles(isCut ? shortenUnchanged(marked, CHARACTERS_BESIDE_MARK) : marked) };
  };
  const buildUnchangedRows = (a: number, b: number, count: number): DiffRow[] =>
    Array.from({ length: count }, (_, offset) => toRow(a + offset + 1, b + offset + 1, [lines.after[b + offset]]));

  let foldBudget = MAX_FOLDED_CHARACTERS;
  const addUnchanged = (a: number, b: number, count: number, keepsFirst: boolean, keepsLast: boolean): void => {
    const head = keepsFirst ? CONTEXT_LINES : 0;
    const tail = keepsLast ? CONTEXT_LINES : 0;
    const hidden = count - head - tail;
    if (isWhole || hidden < 3) {
      blocks.push({ kind: 'same', rows: buildUnchangedRows(a, b, count) });
      return;
    }
    let size = 0;
    for (let line = 0; line < hidden && size <= foldBudget; line++) size += lines.after[b + head + line].length + 1;
    const rows = size <= foldBudget ? buildUnchangedRows(a + head, b + head, hidden) : [];
    if (rows.length > 0) foldBudget -= size;
    blocks.push(
      { kind: 'same', rows: buildUnchangedRows(a, b, head) },
      { kind: 'fold', count: hidden, rows, line: b + head + 1 },
      { kind: 'same', rows: buildUnchangedRows(a + count - tail, b + count - tail, tail) },
    );
  };

  const buildChangedRows = (span: DiffSpan): DiffRow[] => {
    const old = lines.before.slice(span.aStart, span.aEnd);
    const now = lines.after.slice(span.bStart, span.bEnd);
    const marks = old.length > 0 && now.length > 0 ? highlightChangedWords(old.join('\n'), now.join('\n')) : undefined;
    const marked = (sideLines: string[], side: 'before' | 'after'): HighlightedText[] =>
      marks ? splitLines(marks[side]) : sideLines.map((line) => [line]);
    return [
      ...marked(old, 'before').map((text, offset) => toRow(span.aStart + offset + 1, 0, text)),
      ...marked(now, 'after').map((text, offset) => toRow(0, span.bStart + offset + 1, text)),
    ];
  };

  let [a, b] = [0, 0];
  let linesLeft = isWhole ? Infinity : MAX_CHANGED_LINES;
  for (const span of spans) {
    addUnchanged(a, b, span.aStart - a, span !== spans[0], true);
    [a, b] = [Math.min(span.aEnd, span.aStart + linesLeft), Math.min(span.bEnd, span.bStart + linesLeft)];
    blocks.push({ kind: 'change', rows: buildChangedRows({ ...span, aEnd: a, bEnd: b }) });
    linesLeft -= Math.max(a - span.aStart, b - span.bStart);
    if (linesLeft <= 0 && (span !== spans.at(-1) || a < span.aEnd || b < span.bEnd)) {
      blocks.push({ kind: 'cut', count: Math.max(lines.before.length - a, lines.after.length - b), line: b + 1 });
      break;
    }
  }
  if (blocks.at(-1)?.kind !== 'cut') addUnchanged(a, b, lines.before.length - a, true, false);
  return blocks.filter((block) => block.kind !== 'same' || block.rows.length > 0);
}
