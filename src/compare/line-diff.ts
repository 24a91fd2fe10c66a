import { type DiffSpan, diffSequences } from '../base/sequence-diff.js';
import type { Pair } from '../base/sides.js';

export interface LineDiff {
  lines: Pair<string[]>;
  spans: DiffSpan[];
}

export const CONTEXT_LINES = 3;

/** What `diff -w` compares. */
export function withoutSpaces(text: string): string {
  return text.replace(/[ \t\r\f\v]+/g, '');
}

export function diffLines(texts: Pair<string>, ignoreWhitespace: boolean): LineDiff {
  const lines = { before: texts.before.split('\n'), after: texts.after.split('\n') };
  // A last line break is only shown when one side lacks it.
  if (lines.before.at(-1) === '' && lines.after.at(-1) === '') {
    lines.before.pop();
    lines.after.pop();
  }
  const keys = (list: string[]): string[] => (ignoreWhitespace ? list.map(withoutSpaces) : list);
  return { lines, spans: diffSequences(keys(lines.before), keys(lines.after)) };
}

export function formatUnifiedDiff({ lines, spans }: LineDiff, names: Pair<string>): string {
  const out = [`--- ${names.before}`, `+++ ${names.after}`];
  const addLines = (prefix: string, from: string[], start: number, end: number): void => {
    for (let index = start; index < end; index++) out.push(prefix + from[index]);
  };
  const range = (start: number, end: number): string => `${end > start ? start + 1 : start},${end - start}`;
  for (const hunk of groupIntoHunks(spans)) {
    const [first, last] = [hunk[0], hunk[hunk.length - 1]];
    const lead = Math.min(CONTEXT_LINES, first.aStart);
    const tail = Math.min(CONTEXT_LINES, lines.before.length - last.aEnd);
    out.push(`@@ -${range(first.aStart - lead, last.aEnd + tail)} +${range(first.bStart - lead, last.bEnd + tail)} @@`);
    let position = first.aStart - lead;
    for (const span of hunk) {
      addLines(' ', lines.before, position, span.aStart);
      addLines('-', lines.before, span.aStart, span.aEnd);
      addLines('+', lines.after, span.bStart, span.bEnd);
      position = span.aEnd;
    }
    addLines(' ', lines.before, position, position + tail);
  }
  return out.join('\n');
}

function groupIntoHunks(spans: DiffSpan[]): DiffSpan[][] {
  const hunks: DiffSpan[][] = [];
  spans.forEach((span, index) => {
    if (index > 0 && span.aStart - spans[index - 1].aEnd <= 2 * CONTEXT_LINES) hunks[hunks.length - 1].push(span);
    else hunks.push([span]);
  });
  return hunks;
}
