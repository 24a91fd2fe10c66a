import { bothSides } from '../base/sides.js';
import type { Edit } from './change.js';
import type { PageDifference } from './compare-pages.js';
import { diffLines } from './line-diff.js';
import { collectChanges } from './merge-edits-into-changes.js';

/** Adds edits from outside a page's text, such as a changed header, in front of the page's own changes. */
export function prependEdits(difference: PageDifference | undefined, edits: Edit[]): PageDifference | undefined {
  if (edits.length === 0) return difference;
  const emptyTexts = bothSides(() => '');
  const { changes, spots } = collectChanges(edits, emptyTexts);
  return {
    ...(difference ?? { diff: diffLines(emptyTexts, false), isHtml: false, passages: {} }),
    changes: [...changes, ...(difference?.changes ?? [])],
    spots: [...spots, ...(difference?.spots ?? [])],
  };
}
