import { once } from '../base/lazy-load.js';
import { alignSiblings, type Sibling } from './align-siblings.js';
import type { ChangeLocation, Edit } from './change.js';
import { PAGE } from './change-subject-types-and-labels.js';
import type { TextEquality } from './diff-html-trees.js';
import type { LineDiff } from './line-diff.js';
import { fingerprint, toLabel } from './locate-change.js';

const MAX_SHORT_LINE_LENGTH = 40;

interface TextLine extends Sibling {
  above: string;
  index: number;
}

/** The edits of text that has no markup: each rewritten line, and each run of added or removed lines. */
export function* findLineEdits({ lines, spans }: LineDiff, areEqual: TextEquality): Iterable<Edit> {
  const toLines = (all: string[], start: number, end: number): TextLine[] =>
    all.slice(start, end).map((content, offset) => ({
      name: '#text',
      head: '#text',
      content,
      above: all[start + offset - 1] ?? '',
      index: start + offset,
    }));
  const locateLine = createLineLocator(lines.before);
  for (const span of spans) {
    const [old, now] = [toLines(lines.before, span.aStart, span.aEnd), toLines(lines.after, span.bStart, span.bEnd)];
    if (old.length > 0 && now.length > 0 && areEqual(joinLines(old) ?? '', joinLines(now) ?? '')) continue;
    const [removed, added]: TextLine[][] = [[], []];
    const locateRun = (run: TextLine[], next: number): ChangeLocation =>
      locateLine(run[0]?.index ?? next, run.length === 0);
    for (const [before, after] of alignSiblings(old, now)) {
      if (before && after) {
        yield* toEdits(
          (run) => locateRun(run, before.index),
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
    yield* toEdits((run) => locateRun(run, span.aEnd), [removed, []], [[], added]);
  }
}

/**
 * A long line needs no label. A short line, or a gap where lines were added, is labelled with the last line above that
 * has a letter.
 */
function createLineLocator(lines: string[]): (index: number, isGap: boolean) => ChangeLocation {
  let words = '';
  const labels = [...lines, ''].map((line) => {
    const label = words;
    if (/\p{L}/u.test(line)) words = line;
    return label;
  });
  const counts = new Map<string, number>();
  const countOrdinals = (isGap: boolean): number[] =>
    labels.map((_, index) => {
      const key = `${isGap}\0${getLabel(index, isGap)}\0${isGap ? '' : lines[index]}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
      return counts.get(key) as number;
    });
  const getLabel = (index: number, isGap: boolean): string =>
    isGap || (lines[index] ?? '').length <= MAX_SHORT_LINE_LENGTH ? toLabel(labels[index]) : '';
  const [lineOrdinals, gapOrdinals] = [once(() => countOrdinals(false)), once(() => countOrdinals(true))];
  return (index, isGap) => {
    const detail = fingerprint((isGap ? gapOrdinals : lineOrdinals)()[index]);
    return { section: '', item: getLabel(index, isGap), element: 'line', node: '', detail };
  };
}

function joinLines(run: TextLine[]): string | null {
  return run.length > 0 ? run.map(({ content }) => content).join('\n') : null;
}

function* toEdits(
  locateRun: (old: TextLine[]) => ChangeLocation,
  ...versions: [TextLine[], TextLine[]][]
): Iterable<Edit> {
  for (const [old, now] of versions) {
    const [before, after] = [joinLines(old), joinLines(now)];
    if (before === after) continue;
    const kind = before === null ? 'added' : after === null ? 'removed' : 'text';
    // A line with no word, such as a price, takes its meaning from the line above.
    const context = /\p{L}/u.test(`${before ?? ''}${after ?? ''}`) ? '' : (now[0] ?? old[0]).above;
    const removedNodes = after === null ? old.map(({ content }) => content) : undefined;
    yield { kind, subject: PAGE, context, before, after, spot: locateRun(old), removedNodes, traits: ['leads'] };
  }
}
