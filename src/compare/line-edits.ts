import { once } from '../base/on-demand.js';
import { alignSiblings, type Sibling } from './align.js';
import type { Edit, Spot } from './change.js';
import type { LineDiff } from './line-diff.js';
import type { Equality } from './markup-edits.js';
import { fingerprint, toLabel } from './spots.js';
import { PAGE } from './subject.js';

const SHORT_LINE = 40;

interface Line extends Sibling {
  above: string;
  index: number;
}

/** The edits of text that has no markup: each rewritten line, and each run of added or removed lines. */
export function* lineEdits({ lines, spans }: LineDiff, same: Equality): Iterable<Edit> {
  const toLines = (all: string[], start: number, end: number): Line[] =>
    all.slice(start, end).map((content, offset) => ({
      name: '#text',
      head: '#text',
      content,
      above: all[start + offset - 1] ?? '',
      index: start + offset,
    }));
  const spotAt = lineLocator(lines.before);
  for (const span of spans) {
    const [old, now] = [toLines(lines.before, span.aStart, span.aEnd), toLines(lines.after, span.bStart, span.bEnd)];
    if (old.length > 0 && now.length > 0 && same(textOf(old) ?? '', textOf(now) ?? '')) continue;
    const [removed, added]: Line[][] = [[], []];
    const spotOf = (run: Line[], next: number): Spot => spotAt(run[0]?.index ?? next, run.length === 0);
    for (const [before, after] of alignSiblings(old, now)) {
      if (before && after) {
        yield* toEdits(
          (run) => spotOf(run, before.index),
          [removed.splice(0), []],
          [[], added.splice(0)],
          [[before], [after]],
        );
      } else if (before) {
        removed.push(before);
      } else if (after) {
        added.push(after);
      }
    }
    yield* toEdits((run) => spotOf(run, span.aEnd), [removed, []], [[], added]);
  }
}

/** A sentence is known by itself. A short line, or a gap for new ones, is known by the last words above it. */
function lineLocator(lines: string[]): (index: number, isGap: boolean) => Spot {
  let words = '';
  const labels = [...lines, ''].map((line) => {
    const label = words;
    if (/\p{L}/u.test(line)) words = line;
    return label;
  });
  const counts = new Map<string, number>();
  const ordinals = (isGap: boolean): number[] =>
    labels.map((_, index) => {
      const key = `${isGap}\0${labelAt(index, isGap)}\0${isGap ? '' : lines[index]}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
      return counts.get(key) as number;
    });
  const labelAt = (index: number, isGap: boolean): string =>
    isGap || (lines[index] ?? '').length <= SHORT_LINE ? toLabel(labels[index]) : '';
  const [ofLines, ofGaps] = [once(() => ordinals(false)), once(() => ordinals(true))];
  return (index, isGap) => {
    const detail = fingerprint((isGap ? ofGaps : ofLines)()[index]);
    return { section: '', item: labelAt(index, isGap), element: 'line', node: '', detail };
  };
}

function textOf(run: Line[]): string | null {
  return run.length > 0 ? run.map(({ content }) => content).join('\n') : null;
}

function* toEdits(spotOf: (old: Line[]) => Spot, ...versions: [Line[], Line[]][]): Iterable<Edit> {
  for (const [old, now] of versions) {
    const [before, after] = [textOf(old), textOf(now)];
    if (before === after) continue;
    const kind = before === null ? 'added' : after === null ? 'removed' : 'text';
    // A line with no word, such as a price, takes its meaning from the line above.
    const context = /\p{L}/u.test(`${before ?? ''}${after ?? ''}`) ? '' : (now[0] ?? old[0]).above;
    const removedNodes = after === null ? old.map(({ content }) => content) : undefined;
    yield { kind, subject: PAGE, context, before, after, spot: spotOf(old), removedNodes, traits: ['leads'] };
  }
}
