import { KINDS } from '../aspects/change-kinds.js';
import { groupBy } from '../base/group-by.js';
import { bothSides } from '../base/sides.js';
import { clipPair, oneLine, plural } from '../base/text-helpers.js';
import type { Change } from '../compare/change.js';
import { describeSubject } from '../compare/change-subject-types-and-labels.js';
import type { PageDifference } from '../compare/compare-pages.js';
import { formatUnifiedDiff } from '../compare/line-diff.js';

/** Kept low because a file's changes are printed again for each page that loads the file. */
const MAX_FILE_CHANGES = 20;
const VALUE_LENGTH = 400;

/** The page's own lines, then a hunk for each change in its response and in the files that it loads. */
export function formatPageDiff(path: string, { diff, changes }: PageDifference): string {
  const inFiles = changes.filter(({ file }) => file);
  const names = bothSides((side) => side + path);
  const served = changes.filter(({ file, kind }) => !file && KINDS[kind].foundIn);
  const lines = diff.spans.length > 0 || inFiles.length + served.length === 0 ? [formatUnifiedDiff(diff, names)] : [];
  if (served.length > 0)
    lines.push(
      `--- ${names.before}\t(as served and drawn)`,
      `+++ ${names.after}\t(as served and drawn)`,
      ...served.flatMap(formatHunk),
    );
  for (const [file, fileChanges] of groupBy(inFiles.slice(0, MAX_FILE_CHANGES), (change) => change.file ?? '')) {
    const name = `${file.startsWith('/') ? '' : '/'}${oneLine(file)}\t(loaded by ${path})`;
    lines.push(`--- before${name}`, `+++ after${name}`, ...fileChanges.flatMap(formatHunk));
  }
  const rest = inFiles.length - MAX_FILE_CHANGES;
  if (rest > 0) lines.push(`\\ ${plural(rest, 'more change')} in the files of ${path}`);
  return lines.join('\n');
}

/** A change in a file has values but no line numbers, so every hunk starts at line 1. */
function formatHunk({ subject, file, summary, before, after }: Change): string[] {
  const [oldValue, newValue] = clipPair(before ?? '', after ?? '', VALUE_LENGTH);
  const removedLines = before === null ? [] : oldValue.split('\n').map((line) => `-${line}`);
  const addedLines = after === null ? [] : newValue.split('\n').map((line) => `+${line}`);
  const range = ({ length }: string[]): string => `${Math.min(length, 1)},${length}`;
  const heading = oneLine(summary ?? (subject.type === 'file' && file ? '' : describeSubject(subject)));
  return [`@@ -${range(removedLines)} +${range(addedLines)} @@ ${heading}`.trimEnd(), ...removedLines, ...addedLines];
}
