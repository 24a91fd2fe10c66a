import { alignSiblings, type Sibling } from './align.js';
import type { Edit } from './change.js';
import type { LineDiff } from './line-diff.js';
import type { Equality } from './markup-edits.js';

interface Line extends Sibling {
  above: string;
}

/** The edits of text that has no markup: each rewritten line, and each run of added or removed lines. */
export function* lineEdits({ lines, spans }: LineDiff, same: Equality): Iterable<Edit> {
  const toLines = (all: string[], start: number, end: number): Line[] =>
    all
      .slice(start, end)
      .map((content, offset) => ({ name: '#text', head: '#text', content, above: all[start + offset - 1] ?? '' }));
  for (const span of spans) {
    const [old, now] = [toLines(lines.before, span.aStart, span.aEnd), toLines(lines.after, span.bStart, span.bEnd)];
    if (old.length > 0 && now.length > 0 && same(textOf(old) ?? '', textOf(now) ?? '')) continue;
    const [removed, added]: Line[][] = [[], []];
    for (const [before, after] of alignSiblings(old, now)) {
      if (before && after) {
        yield* toEdits([removed.splice(0), []], [[], added.splice(0)], [[before], [after]]);
      } else if (before) {
        removed.push(before);
      } else if (after) {
        added.push(after);
      }
    }
    yield* toEdits([removed, []], [[], added]);
  }
}

function textOf(run: Line[]): string | null {
  return run.length > 0 ? run.map(({ content }) => content).join('\n') : null;
}

function* toEdits(...versions: [Line[], Line[]][]): Iterable<Edit> {
  for (const [old, now] of versions) {
    const [before, after] = [textOf(old), textOf(now)];
    if (before === after) continue;
    const kind = before === null ? 'added' : after === null ? 'removed' : 'text';
    // A line with no word, such as a price, takes its meaning from the line above.
    const context = /\p{L}/u.test(`${before ?? ''}${after ?? ''}`) ? '' : (now[0] ?? old[0]).above;
    yield { kind, where: '', context, before, after };
  }
}
