import type { Edit } from './change.js';
import type { LineDiff } from './line-diff.js';
import type { Equality } from './markup-edits.js';

/** The edits of text that has no markup: a line each where lines were rewritten one for one, else a run of lines. */
export function* lineEdits({ lines, spans }: LineDiff, same: Equality): Iterable<Edit> {
  for (const span of spans) {
    const old = lines.before.slice(span.aStart, span.aEnd);
    const now = lines.after.slice(span.bStart, span.bEnd);
    if (same(old.join('\n'), now.join('\n')) && old.length > 0 && now.length > 0) continue;
    const pairs = old.length === now.length ? old.map((line, index) => [[line], [now[index]]]) : [[old, now]];
    for (const [removed, added] of pairs) {
      const [before, after] = [removed, added].map((run) => (run.length > 0 ? run.join('\n') : null));
      const kind = before === null ? 'added' : after === null ? 'removed' : 'text';
      // A line with no word, such as a price, takes its meaning from the line above.
      const context = /\p{L}/u.test(`${before ?? ''}${after ?? ''}`) ? '' : lines.after[span.bStart - 1];
      if (before !== after) yield { kind, where: '', context, before, after };
    }
  }
}
